namespace BayesFish.Models.Input;

/// <summary>Reads a delimited text file or a sheet of a workbook into a <see cref="Table"/>.</summary>
internal static class TableReader
{
    private const int MaxMisfits = 1000;

    /// <summary>Reads a table, or returns it again if <paramref name="files"/> has read it already.</summary>
    /// <param name="path">The file.</param>
    /// <param name="namedAt">Where the user named it, blamed if it cannot be read.</param>
    /// <param name="files">The assessment's files.</param>
    /// <param name="options">What the user said of the file.</param>
    /// <exception cref="InputException">The file cannot be read, or its rows do not fit its header.</exception>
    public static Table Read(string path, Location namedAt, InputFiles files, TableOptions? options = null)
    {
        options ??= new TableOptions();
        var bytes = files.ReadBytes(path, namedAt);
        var key = (files.FullPath(path), options);
        if (files.Tables.TryGetValue(key, out var table))
        {
            return table;
        }

        if (Workbook.Is(bytes))
        {
            var sheet = ChooseSheet(Workbook.Sheets(bytes, path), options.Sheet, path, namedAt);
            return files.Tables[key] = Build(Workbook.Rows(bytes, path, sheet), $"{path} sheet {sheet}", separator: null, options);
        }

        return files.Tables[key] = options.Sheet is null
            ? Parse(files.ReadText(path, namedAt), path, options)
            : throw new InputException(namedAt, $"{path} is not an Excel workbook; remove sheet");
    }

    /// <summary>Reads the table of one entry of <c>[data]</c>, with its options. Mistakes are recorded as problems.</summary>
    public static Table? Read(AssessmentFile file, Section source)
    {
        var known = file.Problems.Count;
        var (path, options) = (source.FilePath("file"), TableOptions.Of(source));
        Table? table = null;
        if (path is not null && file.Problems.Count == known)
        {
            file.Attempt(() => table = Read(path, source.LocationOf("file"), file.Files, options));
        }

        foreach (var note in table?.Notes.Except(file.Notes).ToArray() ?? [])
        {
            file.Note(note);
        }

        return table;
    }

    /// <summary>The sheets of a workbook that hold anything; none for a text file.</summary>
    public static IReadOnlyList<string> Sheets(string path, Location namedAt, InputFiles files) =>
        files.ReadBytes(path, namedAt) is var bytes && Workbook.Is(bytes) ? Workbook.Sheets(bytes, path) : [];

    private static string ChooseSheet(List<string> sheets, string? wanted, string path, Location namedAt) => (sheets, wanted) switch
    {
        ([], _) =>
            throw new InputException(new Location(path), "every sheet is empty; give a header such as year, catch and rows under it"),
        ([var only], null) => only,
        (_, null) => throw new InputException(
            namedAt, $"{path} has the sheets {string.Join(", ", sheets)}; choose with {{ file = \"...\", sheet = \"{sheets[0]}\" }}"),
        _ => sheets.Find(sheet => sheet.Trim().Equals(wanted.Trim(), StringComparison.OrdinalIgnoreCase))
            ?? throw new InputException(namedAt, $"{path} has no sheet {wanted} with data; {Spelling.Advice(wanted, sheets)}"),
    };

    private static Table Parse(string text, string path, TableOptions options)
    {
        if (text.Contains('\0'))
        {
            throw new InputException(new Location(path), "this is not plain text; save it as CSV in UTF-8");
        }

        var records = TextRecords.Of(text, path);
        var top = records.Take(TableLayout.TopRows).ToList();
        var dialect = Dialect.Detect(top, path, TableLayout.NamedHeader);
        if (dialect is null && top.Count > 0 && TextRecords.CommentAbove(text, top[0].Line) is { } comment)
        {
            // A comment that only mentions the year is no header: it must name every column, above a row of data.
            static int? Heads(List<TableRow> rows) => TableLayout.NamedHeader(rows) is 0 && rows[0].Cells.Length == rows[1].Cells.Length
                && rows[1].Cells.Any(CellParser.IsNumeric) ? 0 : null;
            dialect = Dialect.Detect([comment, .. top], path, Heads);
            records = dialect is null ? records : records.Prepend(comment);
        }

        dialect ??= Dialect.Detect(top, path, TableLayout.PlainHeader)
            ?? Dialect.Detect(top, path, rows => rows is [{ Cells.Length: > 1 }, ..] ? 0 : null) ?? new Dialect(',');
        return Build(dialect.Split(records, path), path, dialect.Separator, options);
    }

    private static Table Build(List<TableRow> rows, string path, char? separator, TableOptions options)
    {
        var footer = new List<int>();
        var header = TableLayout.Extract(rows, footer);
        if (rows.Count == 0)
        {
            throw new InputException(new Location(path), "there are no data; give a header such as year,catch and rows under it");
        }

        var table = Rectangle(header, rows, path);
        table = YearsAcross.Fits(new TableRow(header.Line, [.. table.Header]), table.Rows[0]) ? YearsAcross.Turn(table) : table;
        List<InputProblem> problems =
        [
            .. table.Header.Where(name => name.Length > 0).GroupBy(Table.Normalise).Where(same => same.Count() > 1).Select(same =>
                new InputProblem(table.HeaderLocation, $"{same.Count()} columns are named {same.First()}; give each its own name")),
        ];
        string[] notes = footer.Count == 0 ? [] : [$"From line {footer[^1]} on, {path} is taken for a footer and is not read."];
        return problems.Count > 0
            ? throw new InputException(problems) : NumberMarks.Settle(table with { Notes = notes }, separator, options);
    }

    /// <summary>The table with a cell for each column in every row, and without the empty columns that spreadsheets leave.</summary>
    private static Table Rectangle(TableRow header, List<TableRow> rows, string path)
    {
        var names = header.Cells;
        var width = Array.FindLastIndex(names, name => name.Length > 0) + 1;
        var problems = rows.Select(row => CheckWidth(row, width, path)).OfType<InputProblem>().Take(MaxMisfits).ToList();
        var columns = Enumerable.Range(0, width)
            .Where(column => names[column].Length > 0 || rows.Exists(row => column < row.Cells.Length && row.Cells[column].Length > 0))
            .ToArray();

        // R writes row names under an empty first name.
        problems.AddRange(columns.Skip(1).Where(column => names[column].Length == 0).Select(column =>
            new InputProblem(new Location(path, header.Line), $"column {column + 1} has values but no name; name it or remove it")));
        if (problems.Count > 0)
        {
            throw new InputException(problems);
        }

        TableRow Kept(TableRow row) =>
            row.Cells.Length == columns.Length ? row : row with { Cells = Array.ConvertAll(columns, column => row.Cells[column]) };
        return new Table(path, header.Line, Kept(header).Cells, rows.ConvertAll(Kept));
    }

    private static InputProblem? CheckWidth(TableRow row, int width, string path)
    {
        if (row.Cells.Length >= width && !row.Cells.AsSpan(width).ContainsAnyExcept(""))
        {
            return null;
        }

        var remedy = row.Cells.Length < width
            ? "write NA for each missing value, use the header's separator, and start any remark with #"
            : "name every column, and put quotes round any cell that holds the separator";
        return new InputProblem(new Location(path, row.Line), $"this row has {row.Cells.Length} cells and the header {width}; {remedy}");
    }
}
