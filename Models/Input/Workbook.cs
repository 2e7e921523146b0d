using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;

namespace BayesFish.Models.Input;

/// <summary>Reads the sheets of an Excel workbook, <c>.xlsx</c> or <c>.xls</c>, as rows of text.</summary>
internal static class Workbook
{
    // The library looks up the code pages of old workbooks by number.
    static Workbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>Judges by the first bytes, those of a zip archive or a compound document, since names mislead.</summary>
    public static bool Is(ReadOnlySpan<byte> bytes) => bytes is [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    /// <summary>The names of the sheets that hold anything, in order.</summary>
    public static List<string> Sheets(byte[] bytes, string path) => Open(bytes, path, reader =>
    {
        var names = new List<string>();
        do
        {
            if (Rows(reader, path).Any())
            {
                names.Add(reader.Name);
            }
        }
        while (reader.NextResult());
        return names;
    });

    /// <summary>The rows of one of the <see cref="Sheets"/> that hold anything, numbered as Excel shows them.</summary>
    public static List<TableRow> Rows(byte[] bytes, string path, string sheet) => Open(bytes, path, reader =>
    {
        while (reader.Name != sheet && reader.NextResult())
        {
        }

        return Rows(reader, path).ToList();
    });

    private static IEnumerable<TableRow> Rows(IExcelDataReader reader, string path)
    {
        for (var line = 1; reader.Read(); line++)
        {
            Limits.CheckTable(line, 0, (long)line * reader.FieldCount, new Location(path, line));
            var cells = Enumerable.Range(0, reader.FieldCount).Select(column => Text(reader.GetValue(column))).ToArray();
            if (cells.FirstOrDefault(cell => cell.Length > 0) is { } first && !TextRecords.IsComment(first))
            {
                Limits.CheckTable(line, Array.FindLastIndex(cells, cell => cell.Length > 0) + 1, 0, new Location(path, line));
                yield return new TableRow(line, cells);
            }
        }
    }

    private static string Text(object? value) => value switch
    {
        DateTime date => date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),

        // A fourth decimal keeps a true number such as 1.234 from being taken for thousands.
        double number when number.ToString(CultureInfo.InvariantCulture) is [.., '.', _, _, _] text && !text.Contains('E') => text + "0",
        _ => Convert.ToString(value, CultureInfo.InvariantCulture)?.Trim() ?? "",
    };

    private static void CheckUnpackedSize(byte[] bytes, string path)
    {
        using var archive = bytes[0] == 'P' ? new ZipArchive(new MemoryStream(bytes)) : null;
        if (archive?.Entries.Sum(entry => entry.Length) > Limits.UnpackedMegabytes * 1_000_000L)
        {
            throw new InputException(
                new Location(path), $"this workbook unpacks to over {Limits.UnpackedMegabytes} MB; save the sheet as CSV");
        }
    }

    private static T Open<T>(byte[] bytes, string path, Func<IExcelDataReader, T> read)
    {
        try
        {
            CheckUnpackedSize(bytes, path);
            using var reader = ExcelReaderFactory.CreateReader(new MemoryStream(bytes));
            return read(reader);
        }
        catch (Exception error) when (error is not InputException)
        {
            // A damaged workbook can fail anywhere in the library, with any type of exception.
            throw new InputException(
                new Location(path), "this cannot be read as an Excel workbook; save it again as .xlsx or CSV, with no password");
        }
    }
}
