namespace BayesFish.Models.Input;

/// <summary>The largest files that are read. Anything larger is a mistake, and would exhaust memory.</summary>
internal static class InputLimits
{
    public const int Megabytes = 200;
    public const int UnpackedMegabytes = 1000;
    public const int Rows = 5_000_000;
    public const int Columns = 2000;
    public const int Cells = 50_000_000;
    public const int LineLength = 100_000;

    /// <exception cref="InputException">The table read so far is too large.</exception>
    public static void Check(int rows, int columns, long cells, Location where)
    {
        if (rows > Rows || columns > Columns || cells > Cells)
        {
            var limit = rows > Rows ? $"{Rows} rows" : columns > Columns ? $"{Columns} columns" : $"{Cells} cells";
            throw new InputException(where, $"the table has more than {limit}, which is the limit; keep only the data to be assessed");
        }
    }
}
