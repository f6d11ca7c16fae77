using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;

namespace PepLab.Cli.Crosschecks;

/// <summary>
/// A program with pipes to its input and output. Disposing of it ends it, and all that it has started.
/// </summary>
/// <remarks>
/// What a crashed program has started is no longer among its descendants, but it is still in its process group.
/// .NET cannot start a group, so setsid does, where it is installed. It replaces itself by the program, whose id is
/// then the group's.
/// </remarks>
internal sealed class ChildProcess : IDisposable
{
    private const int KillSignal = 9;
    private const UnixFileMode Executable =
        UnixFileMode.UserExecute | UnixFileMode.GroupExecute | UnixFileMode.OtherExecute;

    private static readonly string? GroupStarter =
        OperatingSystem.IsLinux() ? Array.Find(["/usr/bin/setsid", "/bin/setsid"], File.Exists) : null;

    private readonly Process process;
    private readonly Watchdog? watchdog;
    private readonly CancellationTokenRegistration onCancel;
    private readonly Lock turn = new();
    private bool isEnded;

    /// <exception cref="InputException">The program cannot be started.</exception>
    public ChildProcess(IReadOnlyList<string> words, CancellationToken cancellation)
    {
        string[] line = [.. new[] { GroupStarter }.OfType<string>(), Locate(words[0]), .. words.Skip(1)];
        process = new()
        {
            StartInfo = new(line[0], line[1..]) { RedirectStandardInput = true, RedirectStandardOutput = true },
            EnableRaisingEvents = true,
        };
        // A process that outlives the program would hold the pipe open, and a crash would look like a hang.
        process.Exited += (_, _) => End();
        watchdog = GroupStarter is null ? null : new(GroupStarter);
        try
        {
            process.Start();
        }
        catch (Win32Exception error)
        {
            watchdog?.Dispose();
            throw new InputException(
                $"Cannot start {words[0]}: {Marshal.GetPInvokeErrorMessage(error.NativeErrorCode)}.", error);
        }
        watchdog?.Watch(process.Id);
        (Input, Output) = (process.StandardInput.BaseStream, process.StandardOutput.BaseStream);
        onCancel = cancellation.Register(End);
    }

    public Stream Input { get; }

    public Stream Output { get; }

    /// <summary>The exit code; null if the program is still running after this long.</summary>
    public int? WaitForExit(TimeSpan patience) => process.WaitForExit(patience) ? process.ExitCode : null;

    public void End()
    {
        lock (turn)
        {
            if (isEnded)
            {
                return;
            }
            isEnded = true;
            try
            {
                process.Kill(entireProcessTree: true);
            }
            catch (Exception error) when (error is Win32Exception or InvalidOperationException or AggregateException)
            {
                // It has ended by itself in the meantime, or a part of it runs as another user.
            }
            if (GroupStarter is not null)
            {
                _ = Signal(-process.Id, KillSignal);
            }
        }
    }

    public void Dispose()
    {
        onCancel.Dispose();
        End();
        watchdog?.Dispose();
        process.WaitForExit(TimeSpan.FromSeconds(1));
        Input.Dispose();
        Output.Dispose();
        process.Dispose();
    }

    /// <summary>
    /// Finds the program as a shell does. .NET would first look beside peplab and in the current folder.
    /// </summary>
    private static string Locate(string name)
    {
        if (OperatingSystem.IsWindows())
        {
            return name;
        }
        bool isPath = name.Contains('/');
        string[] folders = isPath ? [""] : (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        string[] files = [.. folders.Select(folder => Path.GetFullPath(Path.Combine(folder, name))).Where(File.Exists)];
        string cause =
            files.Length > 0 ? "the file is not executable. Name its interpreter, as in \"python3 solver.py\""
            : isPath ? "no such file"
            : File.Exists(name) ? $"no such program is on the PATH. For the file in this folder, write ./{name}"
            : "no such program is on the PATH";
        return Array.Find(files, file => !OperatingSystem.IsWindows() && (File.GetUnixFileMode(file) & Executable) != 0)
            ?? throw new InputException($"Cannot start {name}: {cause}.");
    }

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int Signal(int processOrMinusGroup, int signal);
}
