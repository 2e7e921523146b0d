namespace BayesFish.Models.Input;

/// <summary>The one door through which an assessment's files are read, so that a run can record exactly what it used.</summary>
internal sealed class InputFiles
{
    private readonly OrderedDictionary<string, byte[]> contents = [];
    private IReadOnlyDictionary<string, byte[]> inherited = new Dictionary<string, byte[]>();

    /// <summary>The bytes of every file read so far, by full path, in the order first read.</summary>
    public IReadOnlyDictionary<string, byte[]> Contents => contents;

    /// <summary>The tables parsed so far, by full path, so that a file which several keys name is parsed once.</summary>
    public Dictionary<string, Table> Tables { get; } = [];

    /// <summary>A new record that sees the files read so far as they were, even if they have changed since.</summary>
    public InputFiles Fork() => new() { inherited = contents };

    /// <summary>Reads a text file, honouring a byte-order mark.</summary>
    /// <param name="path">The file.</param>
    /// <param name="namedAt">Where the user named it, blamed if it cannot be read.</param>
    public string ReadText(string path, Location namedAt)
    {
        using var reader = new StreamReader(new MemoryStream(ReadBytes(path, namedAt)), detectEncodingFromByteOrderMarks: true);
        return reader.ReadToEnd();
    }

    private byte[] ReadBytes(string path, Location namedAt)
    {
        try
        {
            var fullPath = Path.GetFullPath(path);
            return contents[fullPath] = contents.GetValueOrDefault(fullPath) ?? inherited.GetValueOrDefault(fullPath)
                ?? File.ReadAllBytes(fullPath);
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new InputException(namedAt, $"there is no file {path}; check the name and the folder");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(namedAt, $"{path} cannot be read ({error.Message}); name a file that you can open");
        }
    }
}
