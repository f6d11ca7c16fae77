using System.Diagnostics;

namespace PepLab.Cli.Crosschecks;

/// <summary>Kills a process group if this process dies without the chance to do so, as by SIGKILL or SIGQUIT.</summary>
/// <remarks>
/// It is a shell in a session of its own, which a signal to this process's group does not reach. It waits for the end
/// of a pipe that only this process holds open.
/// </remarks>
internal sealed class Watchdog : IDisposable
{
    private const string Script = """read -r group || exit; read -r _; kill -s KILL -- "-$group" 2>/dev/null""";

    private readonly Process shell;

    public Watchdog(string setsid) =>
        shell = Process.Start(
            new ProcessStartInfo(setsid, ["/bin/sh", "-c", Script]) { RedirectStandardInput = true })!;

    public void Watch(int group) => shell.StandardInput.WriteLine(group);

    public void Dispose()
    {
        shell.Kill();
        shell.Dispose();
    }
}
