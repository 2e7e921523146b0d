using BayesFish.Models.Input;

namespace BayesFish.Models.Drafting;

/// <summary>Columns of a table that serve one key of <c>[data]</c>. Without columns, the model's own reader chooses.</summary>
internal sealed record DataSource(string Key, string Path, Table Table, string[] Columns);

/// <summary>Decides what each of the user's files holds, by the names of its columns or else by its own name.</summary>
internal sealed class DataFinder(DraftRequest request, DraftFiles files, List<string> review)
{
    private static readonly string[] Extensions = [".csv", ".tsv", ".txt", ".xlsx", ".xls", ".inp", ".dat"];
    private static readonly string[] Labels = ["", "year", "yr", "time", "week", "period", "series", "fishery", "fleet", "gear"];

    private readonly InputFiles inputs = new();
    private readonly List<DataSource> sources = [];
    private readonly List<Table> tables = [];

    public static bool IsWorkbook(string path) => Path.GetExtension(path).ToLowerInvariant() is ".xlsx" or ".xls";

    public List<DataSource> Find()
    {
        var paths = request.Data.SelectMany(Expand).DistinctBy(Path.GetFullPath).ToList();
        if (request.Sheet is not null && !paths.Exists(IsWorkbook))
        {
            throw new InputException(new Location("--sheet"), "none of the files is an Excel workbook; remove this option");
        }

        paths.ForEach(Read);
        var columns = string.Join(", ", tables.SelectMany(table => table.Header).Distinct());
        var where = new Location(request.Data[0]);
        if (request.Catch.Concat(request.Index).Append(request.Effort).OfType<string>()
            .FirstOrDefault(name => tables.TrueForAll(table => table.Columns(name).Length == 0)) is { } unknown)
        {
            throw new InputException(where, $"there is no column {unknown}; choose among {columns}");
        }

        return sources.Exists(source => source.Key == "catch") ? sources : throw new InputException(
            where, $"no column is plainly the catch among {columns}; name it with --catch NAME (repeated, to sum several), "
            + "and the effort or index with --effort NAME or --index NAME");
    }

    private static IEnumerable<string> Expand(string path)
    {
        string[] found = Directory.Exists(path)
            ? [.. Directory.GetFiles(path).Where(file => Extensions.Contains(Path.GetExtension(file).ToLowerInvariant()))
                .Order(StringComparer.Ordinal)]
            : [path];
        return found.Length > 0
            ? found
            : throw new InputException(new Location(path), $"there are no {string.Join(", ", Extensions)} files here; name the data files");
    }

    private void Read(string path)
    {
        var (where, extension) = (new Location(path), Path.GetExtension(path).ToLowerInvariant());
        if (extension == ".dat" && File.Exists(Path.ChangeExtension(path, ".ctl")))
        {
            Assessment.Load(path);
            throw new InputException(where, $"this is iscam input, which needs no draft; read it directly with: bayesfish fit {path}");
        }

        var foreign = new ForeignInput(files, review);
        if (extension == ".inp")
        {
            var text = inputs.ReadText(path, where);
            Array.ForEach(
                text.TrimStart().Trim('"').ToUpperInvariant() is ['F', 'I', 'T', ..] or ['B', 'O', 'T', ..] or ['I', 'R', 'F', ..]
                    ? foreign.Aspic(path, text)
                    : throw new InputException(where, "this is not ASPIC 5 input, which starts with FIT, BOT or IRF; give the data as CSV"),
                Read);
            return;
        }

        var table = TableReader.Read(path, where, inputs, new TableOptions(IsWorkbook(path) ? request.Sheet : null));
        if (table.Column("time_start") is not null)
        {
            Array.ForEach(foreign.Spict(table), Read);
            return;
        }

        tables.Add(table);
        Classify(path, table);
    }

    private void Classify(string path, Table table)
    {
        if (table.Columns("length", "mean_length").Length > 0
            || table.Header.Count(name => name.TrimStart('X', 'L') is [>= '0' and <= '9', ..]) > 2)
        {
            sources.Add(new DataSource("samples", path, table, []));
            return;
        }

        (string Key, string[] Names, string[] Chosen)[] kinds =
        [
            ("catch", SeriesKind.Catch.ColumnNames, request.Catch),
            ("effort", SeriesKind.Effort.ColumnNames, request.Effort is null ? [] : [request.Effort]),
            ("index", [.. SeriesKind.Index.ColumnNames, "indices"], request.Index),
            ("index_se", SeriesKind.IndexError.ColumnNames, []),
            ("mean_weight", ["mean_weight"], []),
        ];
        var known = sources.Count;
        var unused = Enumerable.Range(0, table.Header.Count).Except(table.Columns(Labels)).ToList();
        void Add(string key, int[] columns)
        {
            sources.Add(new DataSource(key, path, table, [.. columns.Select(column => table.Header[column])]));
            unused.RemoveAll(columns.Contains);
        }

        foreach (var (key, names, chosen) in kinds)
        {
            var columns = table.Columns(chosen.Length > 0 ? chosen : names);
            if (key == "catch" && chosen.Length == 0)
            {
                RequireOneCatch(table, columns);
            }

            if (columns.Length > 0)
            {
                Add(key, columns);
            }
        }

        // JABBA's tables are told apart by file name. Errors come first, since cpue_se holds errors.
        var words = Path.GetFileNameWithoutExtension(path).ToLowerInvariant().Split('-', '_', '.', ' ');
        if (sources.Count == known && unused.Count > 0 && kinds.LastOrDefault(kind => kind.Names.Intersect(words).Any())
            is { Key: { } named, Chosen: [] })
        {
            if (named == "catch")
            {
                RequireOneCatch(table, [.. unused]);
            }

            Add(named, [.. unused]);
        }

        if (unused.Count > 0)
        {
            review.Add($"Not used from {Path.GetFileName(path)}: {table.NamesOf(unused)}. --catch, --index and --effort name columns.");
        }
    }

    private static void RequireOneCatch(Table table, int[] columns)
    {
        if (columns.Length > 1)
        {
            throw new InputException(
                table.HeaderLocation, $"any of {table.NamesOf(columns)} could be the catch; use --catch NAME, repeated to sum several");
        }
    }
}
