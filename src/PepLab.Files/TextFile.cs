namespace PepLab.Files;

/// <summary>The one place where users' text files are decoded.</summary>
internal static class TextFile
{
    /// <summary>The text of a file, with every line end as "\n".</summary>
    /// <exception cref="InputException">The file is missing, unreadable or larger than <paramref name="maxBytes"/>.</exception>
    public static string Read(string path, long maxBytes)
    {
        if (!File.Exists(path))
        {
            throw new InputException($"{path}: no such file.");
        }
        if (new FileInfo(path).Length > maxBytes)
        {
            throw new InputException($"{path}: the file is over the limit of {maxBytes} bytes.");
        }
        return File.ReadAllText(path).ReplaceLineEndings("\n");
    }
}
