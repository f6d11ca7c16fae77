using System.Diagnostics;

namespace PepLab.TestSupport;

/// <summary>Waits that end, so that a fault fails its test and does not hang the run.</summary>
internal static class Patience
{
    /// <summary>Far more than anything takes, even on a busy machine.</summary>
    public static readonly TimeSpan Limit = TimeSpan.FromMinutes(5);

    /// <summary>Runs a program to its end. One that takes too long is killed, with all that it has started.</summary>
    /// <exception cref="TimeoutException">It took too long.</exception>
    public static (int Exit, string Output, string Errors) Run(ProcessStartInfo start, TimeSpan? limit = null)
    {
        (start.RedirectStandardOutput, start.RedirectStandardError) = (true, true);
        using Process process = Process.Start(start)!;
        Task<string> output = Read(process.StandardOutput), errors = Read(process.StandardError);
        TimeSpan wait = limit ?? Limit;
        if (!process.WaitForExit(wait) || !Task.WaitAll([output, errors], wait))
        {
            process.Kill(entireProcessTree: true);
            throw new TimeoutException($"{start.FileName} {string.Join(' ', start.ArgumentList)} did not end in {wait}.");
        }
        return (process.ExitCode, output.Result, errors.Result);
    }

    /// <summary>On a thread of its own, since other tests keep the pool busy.</summary>
    private static Task<string> Read(StreamReader reader) =>
        Task.Factory.StartNew(reader.ReadToEnd, default, TaskCreationOptions.LongRunning, TaskScheduler.Default);
}
