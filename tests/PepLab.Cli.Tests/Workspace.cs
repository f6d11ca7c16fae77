using System.Diagnostics;
using System.Text.Json.Nodes;

namespace PepLab.Cli.Tests;

/// <summary>A scratch folder with an awkward name, and the command run in this process or as a process of its own.</summary>
internal sealed class Workspace : IDisposable
{
    private static readonly string Program = Path.Combine(AppContext.BaseDirectory, "peplab.dll");
    private static readonly string Host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";

    private readonly string root = Directory.CreateTempSubdirectory("peplab résumé ").FullName;

    public string this[string name] => Path.Combine(root, name);

    public static (int Exit, string Output, string Errors) Text(params string[] arguments)
    {
        using StringWriter output = new(), errors = new();
        return (Shell.Run(arguments, output, errors), output.ToString(), errors.ToString());
    }

    public static (int Exit, JsonNode Json) Json(params string[] arguments)
    {
        var (exit, output, _) = Text([.. arguments, "--json"]);
        return (exit, JsonNode.Parse(output)!);
    }

    /// <summary>Skips the calling test unless all these programs are installed.</summary>
    public static void Require(params string[] programs) => Skip.IfNot(
        !OperatingSystem.IsWindows()
            && programs.All(name => Environment.GetEnvironmentVariable("PATH")!.Split(':').Any(folder => File.Exists(Path.Combine(folder, name)))),
        $"Needs {string.Join(" and ", programs)}.");

    public string Write(string name, string text)
    {
        File.WriteAllText(this[name], text);
        return this[name];
    }

    public Process StartPepLab(params string[] arguments) => Process.Start(Describe(Host, [Program, .. arguments]))!;

    public (int Exit, string Output) RunPepLab(params string[] arguments) => RunProgram(Host, [Program, .. arguments]);

    /// <summary>Runs another program in the folder, with peplab on its path.</summary>
    public (int Exit, string Output) RunProgram(string program, params string[] arguments)
    {
        if (!OperatingSystem.IsWindows())
        {
            Directory.CreateDirectory(this[".bin"]);
            File.SetUnixFileMode(Write(".bin/peplab", "#!/bin/sh\nexec \"$PEPLAB_HOST\" \"$PEPLAB_DLL\" \"$@\"\n"), (UnixFileMode)0b111_000_000);
        }
        ProcessStartInfo start = Describe(program, arguments);
        start.Environment["PATH"] = $"{this[".bin"]}{Path.PathSeparator}{start.Environment["PATH"]}";
        (start.Environment["PEPLAB_HOST"], start.Environment["PEPLAB_DLL"], start.Environment["HOME"]) = (Host, Program, this[".bin"]);
        (int exit, string output, string errors) = Patience.Run(start);
        Console.Error.Write(errors);
        return (exit, output);
    }

    public void Dispose() => Directory.Delete(root, recursive: true);

    private ProcessStartInfo Describe(string program, string[] arguments) =>
        new(program, arguments) { WorkingDirectory = root, RedirectStandardOutput = true };
}
