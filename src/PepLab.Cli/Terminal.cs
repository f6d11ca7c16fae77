using PepLab.Files;

namespace PepLab.Cli;

/// <summary>
/// One of the two output streams: its colours, its progress line, and text that cannot steer a terminal.
/// </summary>
internal sealed class Terminal(TextWriter writer, bool isInteractive, Func<string, string?> environment)
{
    private const int Red = 31, Green = 32, Yellow = 33;

    private readonly bool hasColour =
        isInteractive
        && string.IsNullOrEmpty(environment("NO_COLOR"))
        && environment("TERM") != "dumb"
        && (!OperatingSystem.IsWindows() || environment("WT_SESSION") is not null);
    private readonly Lock turn = new();
    private int progressLength;

    public TextWriter Writer => writer;

    /// <summary>
    /// Why the stream last refused text, as a full disk or a closed terminal does; null if it never has.
    /// </summary>
    public string? Fault { get; private set; }

    /// <summary>Writes text as it is. A stream that fails must not end the work.</summary>
    public void Write(string text)
    {
        try
        {
            writer.Write(text);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            Fault = error.Message;
        }
    }

    /// <summary>Writes a line whose first word, if it is a verdict, may be coloured.</summary>
    public void WriteLine(string line)
    {
        ClearProgress();
        line = PrintableText.Of(line);
        string word = hasColour ? line.Split(' ', 2)[0] : "";
        int colour = word switch
        {
            "certified" or "proved" or "valid" => Green,
            "warning:" or "numerical" or "unbounded" or "infeasible" => Yellow,
            "error:" or "invalid:" or "failed" => Red,
            _ => 0,
        };
        Write((colour == 0 ? line : $"\e[1;{colour}m{word}\e[0m{line[word.Length..]}") + writer.NewLine);
    }

    /// <summary>Replaces the progress line, on a terminal only. Any thread may call it.</summary>
    public void ShowProgress(string text)
    {
        if (isInteractive)
        {
            lock (turn)
            {
                Write($"\r{text.PadRight(progressLength)}");
                progressLength = text.Length;
            }
        }
    }

    public void ClearProgress()
    {
        if (progressLength > 0)
        {
            ShowProgress("");
            Write("\r");
        }
    }
}
