using System.Globalization;
using System.Text.RegularExpressions;
using BayesFish.Models.Input;

namespace BayesFish.Models.Drafting;

/// <summary>Converts the data of SPiCT and ASPIC to tables beside the draft.</summary>
internal sealed partial class ForeignInput(DraftFiles files, List<string> review)
{
    private readonly List<(string Kind, int Year, string Series, double Value)> values = [];

    /// <summary>The tables made from a SPiCT data file, where fleet 1 is the catch, 999 the effort and any other an index.</summary>
    public string[] Spict(Table table)
    {
        int Column(string name) =>
            table.Column(name) ?? throw new InputException(table.HeaderLocation, $"SPiCT data need a column {name}; add it");
        foreach (var row in table.Rows)
        {
            double Time(string name) =>
                table.Number(row, Column(name)) ?? throw new InputException(table.LocationOf(row), $"{name} is missing; give the time");
            var (start, end, fleet) = (Time("time_start"), Time("time_end"), table.Integer(row, Column("fleet")));
            var kind = fleet switch { 1 => "catch", 999 => "effort", _ => "index" };
            if (kind != "index" && (!double.IsInteger(start) || end != start + 1))
            {
                throw new InputException(table.LocationOf(row), $"this {kind} is not for one calendar year; sum the seasons to years");
            }

            Add(kind, (int)Math.Floor((start + end) / 2), $"fleet{fleet}", table.Number(row, Column("obs")) ?? -1);
        }

        review.Add("Not carried over from SPiCT: stdevfac (relative weights, not standard errors), the timing of indices within the "
            + "year, error in the catches, continuous time and SPiCT's priors. Rows that are commented out stay out.");
        return Write();
    }

    /// <summary>The tables made from an ASPIC 5 input file: 21 lines of settings, then each series' title, type and rows.</summary>
    public string[] Aspic(string path, string text)
    {
        var lines = text.ReplaceLineEndings("\n").Split('\n')
            .Select(
            (line, i) => (Where: new Location(path, i + 1), Cells: Cell().Matches(line.Split('#')[0]).Select(m => m.Value).ToArray()))
            .Where(line => line.Cells.Length > 0).ToList();
        string Text(int line, int cell) => lines.ElementAtOrDefault(line).Cells?.ElementAtOrDefault(cell) ?? throw new InputException(
            lines[Math.Min(line, lines.Count - 1)].Where, "a value is missing here or after; give a whole ASPIC 5 input file");

        // ASPIC marks a missing value by any negative number, and allows Fortran's exponent.
        double Number(int line, int cell) =>
            double.TryParse(Text(line, cell).ToUpperInvariant().Replace('D', 'E'), CultureInfo.InvariantCulture, out var number)
            && double.IsFinite(number)
                ? number
                : throw new InputException(lines[line].Where, $"found {Text(line, cell)}; ASPIC 5 input has a number here");
        var at = 22;
        for (var series = 0; series < Number(11, 0); series++)
        {
            var (type, name) = (Text(at + 1, 0).Trim('"').ToUpperInvariant(), $"series{series + 1}");
            if (type is not ("CC" or "CE" or "I0" or "I1" or "I2"))
            {
                throw new InputException(lines[at + 1].Where, $"the series type {type} is not converted; use CC, CE, I0, I1 or I2");
            }

            review.Add($"{name} is ASPIC's {Text(at, 0)}, of type {type}.");
            at += 2;
            for (var row = 0; row < Number(21, 0); row++, at++)
            {
                var (year, value) = ((int)Number(at, 0), Number(at, 1));
                if (type[0] == 'C')
                {
                    Add("catch", year, name, Number(at, 2));
                    value = type == "CC" ? value : value > 0 ? Number(at, 2) / value : -1;
                }

                Add("index", type == "I2" ? year + 1 : year, name, value);
            }
        }

        if (at < lines.Count)
        {
            throw new InputException(lines[at].Where, "there are more rows than the numbers of series and years state; correct those");
        }

        review.Add($"Not carried over from ASPIC: the shape and objective ({string.Join(' ', lines[2].Cells)}), B1/K ({Text(13, 0)}), "
            + "starting guesses, bounds, series weights, penalty and bootstrap. Indices here refer to the start of the year, "
            + "not to its average; an end-of-year index (I2) moves to the next year.");
        return Write();
    }

    [GeneratedRegex("\"[^\"]*\"|[^\\s,]+")]
    private static partial Regex Cell();

    private void Add(string kind, int year, string series, double value)
    {
        if (value > 0 || (value == 0 && kind != "index"))
        {
            values.Add((kind, year, series, value));
        }
        else if (value == 0)
        {
            review.Add($"The index {series} is 0 in {year}, and is left out.");
        }
    }

    private string[] Write()
    {
        string[] paths = [.. values.GroupBy(value => value.Kind)
            .Select(kind => files.WriteTable(kind.Key, kind.Select(value => (value.Year, value.Series, value.Value))))];
        review.Add($"Converted to {string.Join(", ", paths.Select(Path.GetFileName))}. Negative values were taken as missing.");
        return paths;
    }
}
