using System.Diagnostics;

namespace PepLab.TestSupport;

internal enum CoqOutcome
{
    Compiled,
    Rejected,
    OutOfTime,

    /// <summary>There is no file, since there is no proof or the export refuses the model.</summary>
    NotCovered,
}

/// <summary>Has coqc judge a file.</summary>
internal static class CoqFile
{
    /// <summary>The outcome, and for a file that is rejected, what Coq says.</summary>
    public static (CoqOutcome Outcome, string Message) Compile(string path, TimeSpan limit)
    {
        try
        {
            (int exit, _, string errors) = Patience.Run(new ProcessStartInfo("coqc", [path]), limit);
            return exit == 0 ? (CoqOutcome.Compiled, "") : (CoqOutcome.Rejected, errors);
        }
        catch (TimeoutException)
        {
            return (CoqOutcome.OutOfTime, "");
        }
    }
}
