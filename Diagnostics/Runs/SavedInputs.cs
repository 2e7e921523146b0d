using System.Text.Json.Nodes;
using BayesFish.Models.Input;

namespace BayesFish.Diagnostics.Runs;

/// <summary>The copies of its input files that a run keeps, and their entries in <c>run.json</c>.</summary>
internal static class SavedInputs
{
    private const string InputFolder = "inputs";

    /// <summary>Copies an assessment's files into an output folder, and describes them.</summary>
    public static JsonArray Write(string folder, InputFiles files)
    {
        Directory.CreateDirectory(Path.Combine(folder, InputFolder));
        var taken = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        var home = Path.GetDirectoryName(files.Contents.Keys.First())!;
        var entries = new JsonArray();
        foreach (var (path, bytes) in files.Contents)
        {
            var copy = $"{InputFolder}/{FileNames.Unique(Path.GetFileName(path), taken)}";
            File.WriteAllBytes(Path.Combine(folder, copy), bytes);
            entries.Add(
                (JsonNode)
                    new JsonObject
                    {
                        ["file"] = Path.GetRelativePath(home, path).Replace('\\', '/'),
                        ["sha256"] = SavedFiles.Checksum(bytes),
                        ["sha256_lf"] = LineEnds.NeutralChecksum(bytes),
                        ["copy"] = copy,
                        ["named_as"] = RunFile.List(files.NamesOf(path)),
                    }
            );
        }

        return entries;
    }

    /// <exception cref="InputException">A copy is missing, or has changed in more than its line ends.</exception>
    public static InputFiles Read(SavedRun run, ReadingRules rules)
    {
        var files = new List<(string FullPath, byte[] Bytes, string[] Names)>();
        foreach (var entry in run.Json["inputs"].Items())
        {
            var path = run.Inside(entry["copy"]);
            var names = entry["named_as"].Texts();
            var allNames = files.SelectMany(file => file.Names).Concat(names).ToList();
            if (files.Exists(file => file.FullPath == path) || allNames.Distinct().Count() < allNames.Count)
            {
                throw entry.Wrong("a file that is listed only once");
            }

            files.Add((path, Contents(run.Folder, entry), names));
        }

        return InputFiles.Closed(files, rules);
    }

    private static byte[] Contents(string folder, SavedValue entry)
    {
        var copy = entry["copy"].Text();
        var bytes = SavedFiles.Read(folder, copy);
        if (LineEnds.Restore(bytes, entry["sha256"].Text()) is { } original)
        {
            return original;
        }

        // Line ends that were mixed at random cannot be put back, but the text can still be recognised.
        if (entry["sha256_lf"].Exists && entry["sha256_lf"].Text() == LineEnds.NeutralChecksum(bytes))
        {
            return bytes;
        }

        throw SavedFiles.Unusable(folder, $"{copy} has been changed since the run");
    }
}
