using System.Globalization;
using BayesFish.Models.Data;

namespace BayesFish.Models.Input;

/// <summary>
/// An assessment file with its overrides applied. It gathers mistakes as it is read, to report them all at once.
/// </summary>
/// <remarks>Read the settings through <see cref="Root"/>, then call <see cref="Finish"/>. Not thread-safe.</remarks>
internal sealed class AssessmentFile
{
    private readonly Setting settings;
    private readonly List<string> notes = [];
    private readonly OrderedDictionary<string, object> used = [];
    private readonly OrderedDictionary<Table, HashSet<int>> columnsRead = [];

    private AssessmentFile(string path, Setting settings, IReadOnlyList<string> overrides, InputFiles files)
    {
        this.settings = settings;
        Path = path;
        Files = files;
        Root = new Section(this, settings, "");
        foreach (var option in overrides)
        {
            Attempt(() => Overrides.Apply(settings, option));
        }
    }

    /// <summary>The file as the user named it. Paths inside it are relative to its folder.</summary>
    public string Path { get; }

    public Section Root { get; }

    public InputFiles Files { get; }

    /// <summary>The mistakes found so far. Repeats are dropped when they are thrown.</summary>
    public List<InputProblem> Problems { get; } = [];

    /// <summary>
    /// Whether a stand-in has replaced some value, so that keys which depend on the true one may have gone unread.
    /// </summary>
    public bool HasRefusedValue { get; set; }

    /// <summary>The same input with more of its data, if any were cut or replaced. Each is read when needed.</summary>
    public IEnumerable<FullerInput> Fuller { get; set; } = [];

    /// <summary>If not, <see cref="Fuller"/> is empty. Asking reads nothing.</summary>
    public bool MayHaveFuller { get; set; }

    /// <summary>The keys of <c>[data]</c> that have values, but none in the years that are fitted.</summary>
    public SortedSet<string> EmptiedKeys { get; } = new(StringComparer.Ordinal);

    /// <summary>The first year whose observations will be predicted and not fitted, if there is one.</summary>
    public int? HeldOutFrom { get; set; }

    /// <summary>Things that the user should be told, but which are not mistakes.</summary>
    public IReadOnlyList<string> Notes => notes;

    /// <summary>
    /// Every setting as used, defaults included, by dotted key: strings, finite numbers, flags and arrays of them.
    /// </summary>
    public IReadOnlyDictionary<string, object> Used => used;

    /// <summary>Reads a TOML file and applies overrides of the form KEY=VALUE, in order.</summary>
    /// <exception cref="InputException">The file cannot be read, or is not TOML.</exception>
    public static AssessmentFile Load(string path, IReadOnlyList<string> overrides, InputFiles files) =>
        new(path, TomlReader.ReadDocument(files.ReadText(path, new Location(path)), path), overrides, files);

    /// <summary>
    /// An assessment file that holds only the overrides, for input in another format at <paramref name="path"/>.
    /// </summary>
    public static AssessmentFile Empty(string path, IReadOnlyList<string> overrides, InputFiles files) =>
        new(path, Setting.NewTable(new Location(path)), overrides, files);

    /// <summary>Whether <c>[data]</c> has a key. This does not count as reading it.</summary>
    public bool HasData(string key) => settings.Members!.GetValueOrDefault("data")?.Members?.ContainsKey(key) == true;

    public void RemoveData(string key) => settings.Members!.GetValueOrDefault("data")?.Members?.Remove(key);

    /// <summary>Leaves out a key of <c>[data]</c> that an earlier reading found to be emptied.</summary>
    public void DropEmptied(string key)
    {
        EmptiedKeys.Add(key);
        RemoveData(key);
        if (key == DataKeys.Index)
        {
            RemoveData(DataKeys.IndexError);
        }

        Note($"data.{key} has no values in the years that are fitted, and is left out.");
    }

    /// <summary>The dotted keys that have been looked for and read.</summary>
    public HashSet<string> KeysRead() => [.. settings.KeysRead("")];

    public void Note(string note)
    {
        if (!notes.Contains(note))
        {
            notes.Add(note);
        }
    }

    public void Problem(Location where, string message) => Problems.Add(new InputProblem(where, message));

    /// <summary>
    /// Runs a step, recording the problems of any <see cref="InputException"/> from it. Returns whether it succeeded.
    /// </summary>
    public bool Attempt(Action step)
    {
        try
        {
            step();
            return true;
        }
        catch (InputException error)
        {
            Problems.AddRange(error.Problems);
            return false;
        }
    }

    /// <summary>Adds a setting to <see cref="Used"/>. JSON has no infinity, so that is kept as text.</summary>
    public void Record(string dottedKey, object value) =>
        used[dottedKey] =
            value is double number && !double.IsFinite(number) ? number.ToString(CultureInfo.InvariantCulture) : value;

    /// <summary>
    /// Records the use of some columns of a table, so that <see cref="Finish"/> can tell the user of the rest.
    /// </summary>
    public void MarkRead(Table table, IEnumerable<int> columns)
    {
        columnsRead.TryAdd(table, []);
        columnsRead[table].UnionWith(columns);
    }

    /// <summary>Throws every problem found so far: this file's first, and each file's in line order.</summary>
    public void ThrowIfProblems()
    {
        if (Problems.Count > 0)
        {
            var byFile = Problems.Distinct().GroupBy(problem => problem.Where.File).OrderBy(group => group.Key != Path);
            throw new InputException([.. byFile.SelectMany(group => group.OrderBy(problem => problem.Where.Line))]);
        }
    }

    /// <summary>
    /// Reports every key that nothing has read, notes unused columns, and throws if there is any problem.
    /// </summary>
    public void Finish()
    {
        ReportUnread(settings, "", afterMistake: Problems.Count > 0);
        ThrowIfProblems();
        foreach (var (table, read) in columnsRead)
        {
            var unread = table.Header.Where((name, column) => name.Length > 0 && !read.Contains(column)).ToList();
            if (unread.Count > 0)
            {
                Note($"These columns of {table.File} are not used: {string.Join(", ", unread)}.");
            }
        }
    }

    /// <summary>
    /// Reports every unread key of one table, whose reader leaves the rest to another, and throws if there is any
    /// problem.
    /// </summary>
    public void FinishOnly(string key)
    {
        if (settings.Members!.GetValueOrDefault(key) is { } table)
        {
            ReportUnread(table, key, afterMistake: Problems.Count > 0);
        }

        ThrowIfProblems();
    }

    private bool MayDependOnMistake(Setting parent, string name, string key) =>
        key.Contains('[')
            ? !parent.Asked.Any(asked => asked.StartsWith(key[..(key.IndexOf('[') + 1)], StringComparison.Ordinal))
                || HasRefusedValue
            : HasRefusedValue
                && name.Length > 0
                && (parent.Asked.Contains(key) || Spelling.Nearest(key, parent.Asked) is null);

    /// <summary>After a mistake, a key that may be unread only because of it is left for the next attempt.</summary>
    private void ReportUnread(Setting parent, string name, bool afterMistake)
    {
        foreach (var (index, item) in (parent.Items ?? []).Index())
        {
            ReportUnread(item, $"{name}[{index + 1}]", afterMistake);
        }

        foreach (var (key, setting) in parent.Members ?? [])
        {
            if (setting.IsRead)
            {
                ReportUnread(setting, Setting.Join(name, key), afterMistake);
            }
            else if (afterMistake && MayDependOnMistake(parent, name, key))
            {
                continue;
            }
            else if (Fuller.Any(fuller => fuller.KeysRead.Contains(Setting.Join(name, key))))
            {
                Note($"{Setting.Join(name, key)} is not used, as the data that it is for are left out.");
            }
            else if (parent.Asked.Contains(key))
            {
                Problem(setting.Where, $"{Setting.Join(name, key)} has no effect with the other settings; remove it");
            }
            else
            {
                var advice = parent.Asked.Count > 0 ? Spelling.Advice(key, parent.Asked) : "remove it";
                Problem(setting.Where, $"unknown key {Setting.Join(name, key)}; {advice}");
            }
        }
    }
}
