using System.Globalization;

namespace BayesFish.Models.Input;

/// <summary>Decides what the text of a cell means. Whatever has two readings is refused.</summary>
internal static class CellParser
{
    public static bool IsMissing(string cell) => cell.Length == 0 || cell.Equals("NA", StringComparison.OrdinalIgnoreCase);

    /// <summary>The finite number that a trimmed cell holds, or null if it is missing.</summary>
    /// <exception cref="InputException">It is neither.</exception>
    public static double? Number(string cell, string column, Location where)
    {
        if (IsMissing(cell))
        {
            return null;
        }

        if (!double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) || !double.IsFinite(number))
        {
            var remedy = cell.Contains(',') && cell.Any(char.IsAsciiDigit)
                ? "a comma could mark decimals or thousands, so write decimals with a point and thousands with nothing, as in 1234.5"
                : "use a number, or NA if it is missing";
            throw new InputException(where, $"{column} is \"{cell}\"; {remedy}");
        }

        return number is -99 or -999 or -9999 or -99999
            ? throw new InputException(where, $"{column} is {cell}, which looks like a code for a missing value; write NA instead")
            : number;
    }
}
