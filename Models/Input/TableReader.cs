namespace BayesFish.Models.Input;

/// <summary>Reads a delimited text file or a sheet of a workbook into a <see cref="Table"/>.</summary>
internal static class TableReader
{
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
            return files.Tables[key] = Build(Workbook.Rows(bytes, path, sheet), $"{path} sheet {sheet}");
        }

        return files.Tables[key] = options.Sheet is null
            ? Parse(files.ReadText(path, namedAt), path)
            : throw new InputException(namedAt, $"{path} is not an Excel workbook; remove sheet");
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

    private static Table Parse(string text, string path) => text.Contains('\0')
        ? throw new InputException(new Location(path), "this is not plain text; save it as CSV in UTF-8")
        : Build(SplitRows(text, path), path);

    private static Table Build(List<TableRow> rows, string path)
    {
        if (rows.Count < 2)
        {
            throw new InputException(new Location(path), "there are no data; give a header such as year,catch and rows under it");
        }

        var header = rows[0].Cells;
        var data = rows[1..];
        var width = Array.FindLastIndex(header, name => name.Length > 0) + 1;
        var problems = data.Select(row => CheckWidth(row, width, path)).OfType<InputProblem>().ToList();

        // Spreadsheets leave empty columns, and R writes row names under an empty first name.
        var columns = Enumerable.Range(0, width)
            .Where(column => header[column].Length > 0 || data.Exists(row => row.Cells.ElementAtOrDefault(column) is { Length: > 0 }))
            .ToArray();
        var headerAt = new Location(path, rows[0].Line);
        problems.AddRange(columns
            .Where(column => column > 0 && header[column].Length == 0)
            .Select(column => new InputProblem(headerAt, $"column {column + 1} has values but no name; name it or remove it")));
        problems.AddRange(header.Where(name => name.Length > 0).GroupBy(Table.Normalise)
            .Where(same => same.Count() > 1)
            .Select(same => new InputProblem(headerAt, $"{same.Count()} columns are named {same.First()}; give each its own name")));
        if (problems.Count > 0)
        {
            throw new InputException(problems);
        }

        string[] Kept(string[] cells) => Array.ConvertAll(columns, column => cells[column]);
        return new Table(path, rows[0].Line, Kept(header), data.ConvertAll(row => row with { Cells = Kept(row.Cells) }));
    }

    /// <summary>The rows that hold anything, the header among them.</summary>
    private static List<TableRow> SplitRows(string text, string path)
    {
        var lines = text.Split(["\r\n", "\n", "\r"], StringSplitOptions.None)
            .Select((line, index) => (Text: Dialect.StripComment(line), Number: index + 1))
            .Where(line => !string.IsNullOrWhiteSpace(line.Text))
            .ToList();
        if (lines.Count == 0)
        {
            return [];
        }

        if (lines.Find(line => line.Text.AsSpan().Count('"') % 2 == 1) is { Number: > 0 } open)
        {
            throw new InputException(new Location(path, open.Number), "a quote is not closed; close it on the same line, or remove it");
        }

        return [.. Dialect.Detect(lines[0].Text).Split(lines.Select(line => line.Text))
            .Select((cells, index) => new TableRow(lines[index].Number, cells))
            .Where(row => row.Cells.Any(cell => cell.Length > 0))];
    }

    private static InputProblem? CheckWidth(TableRow row, int width, string path)
    {
        if (row.Cells.Length >= width && row.Cells.Skip(width).All(cell => cell.Length == 0))
        {
            return null;
        }

        var remedy = row.Cells.Length < width
            ? "write NA for each missing value, and use the header's separator"
            : "name every column, write numbers like 1234.5 with no comma, and start any title line above the header with #";
        return new InputProblem(new Location(path, row.Line), $"this row has {row.Cells.Length} cells and the header {width}; {remedy}");
    }
}
