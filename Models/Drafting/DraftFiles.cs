using BayesFish.Models.Input;

namespace BayesFish.Models.Drafting;

/// <summary>The new files of a draft. None replaces an existing file, and all are removed unless the draft is committed.</summary>
internal sealed class DraftFiles : IDisposable
{
    private readonly List<string> tables = [];
    private readonly string output;
    private readonly string folder;
    private bool isCommitted;

    public DraftFiles(string output)
    {
        this.output = Unused(output);
        folder = Path.GetDirectoryName(Path.GetFullPath(output))!;
        if (!output.EndsWith(".toml", StringComparison.OrdinalIgnoreCase) || !Directory.Exists(folder))
        {
            throw new InputException(new Location(output), "give --out a name that ends in .toml, in a folder that exists");
        }

        Trial = Path.Combine(folder, $".{Guid.NewGuid():N}.toml");
    }

    /// <summary>Where the draft is tried before it takes its name.</summary>
    public string Trial { get; }

    public static string Quote(string text) => $"\"{text.Replace("\\", "\\\\").Replace("\"", "\\\"").ReplaceLineEndings("\\n")}\"";

    /// <summary>A path as the draft names it.</summary>
    public string Reference(string path) => Quote(Path.GetRelativePath(folder, path).Replace('\\', '/'));

    /// <summary>Writes series in long form beside the draft, and returns the path.</summary>
    public string WriteTable(string kind, IEnumerable<(int Year, string Series, double Value)> rows)
    {
        var path = Unused($"{Path.ChangeExtension(output, null)}-{kind}.csv");
        using var writer = new StreamWriter(new FileStream(path, FileMode.CreateNew));
        tables.Add(path);
        writer.WriteLine($"year,series,{kind}");
        foreach (var (year, series, value) in rows)
        {
            writer.WriteLine(FormattableString.Invariant($"{year},{series},{value}"));
        }

        return path;
    }

    public void Commit()
    {
        File.Move(Trial, output, overwrite: false);
        isCommitted = true;
    }

    public void Dispose()
    {
        if (!isCommitted)
        {
            tables.Append(Trial).ToList().ForEach(File.Delete);
        }
    }

    private static string Unused(string path) => Path.Exists(path)
        ? throw new InputException(new Location(path), "this exists already, and is never overwritten; choose another name with --out")
        : path;
}
