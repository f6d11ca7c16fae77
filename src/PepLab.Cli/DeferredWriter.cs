using System.Text;

namespace PepLab.Cli;

/// <summary>
/// A writer that is opened at its first use. Opening the console takes a twentieth of a short run, and a second core
/// has time for it before there is anything to write.
/// </summary>
internal sealed class DeferredWriter(Func<TextWriter> open) : TextWriter
{
    public override Encoding Encoding => open().Encoding;

    public override void Write(char value) => open().Write(value);

    public override void Write(string? value) => open().Write(value);

    public override void WriteLine(string? value) => open().WriteLine(value);

    public override void Write(char[] buffer, int index, int count) => open().Write(buffer, index, count);

    public override void Flush() => open().Flush();
}
