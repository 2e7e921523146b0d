using System.Globalization;
using BayesFish.Models.Input;
using static System.FormattableString;

namespace BayesFish.Models.FournierDoonan;

/// <summary>Reads <c>data.samples</c>: single fish, length frequencies (long or wide), or ready moments.</summary>
internal sealed class SampleReader
{
    private readonly AssessmentSections input;
    private readonly Table table;
    private readonly IReadOnlyList<string> fisheries;
    private readonly HashSet<int> used = [];
    private readonly int timeColumn;
    private readonly int? fisheryColumn;
    private readonly double offset;
    private readonly Roles roles;

    private SampleReader(AssessmentSections input, Table table, IReadOnlyList<string> fisheries, double offset, Roles roles)
    {
        this.roles = roles;
        (this.input, this.table, this.fisheries, this.offset) = (input, table, fisheries, offset);
        used.Add(timeColumn = input.Data.TimeColumn(table));
        fisheryColumn = Column("fishery", "fleet", "gear", "series");
        if (fisheryColumn is null && fisheries.Count > 1)
        {
            throw new InputException(
                table.HeaderLocation, $"there are several fisheries; add a fishery column with {string.Join(", ", fisheries)}");
        }
    }

    private bool HasMoments => table.Columns("mean_length", "mean_weight").Length > 0;

    /// <summary>The samples of each fishery in order of year, or none after a problem.</summary>
    public static CatchSample[][] Read(AssessmentSections input, IReadOnlyList<string> fisheries, int[] years)
    {
        CatchSample[][] samples = [.. fisheries.Select(_ => Array.Empty<CatchSample>())];
        var offset = input.Data.Section.Has("samples") ? input.Data.Section.Number("length_offset", 0) : 0;
        var entry = input.Data.Section.IsTable("samples") ? input.Data.Section.Table("samples") : null;
        string? Named(string key) => entry?.Has(key) == true ? entry.Text(key) : null;
        var roles = new Roles(Named("count"), Named("id"));
        if (input.Data.Table("samples") is { } table && fisheries.Count > 0)
        {
            input.File.Attempt(() => samples = new SampleReader(input, table, fisheries, offset, roles).ReadAll(years));
        }

        return samples;
    }

    private CatchSample[][] ReadAll(int[] years)
    {
        var read = ChooseLayout();
        if (roles != default && (table.Columns("length", "weight").Length == 0 || HasMoments))
        {
            throw new InputException(table.HeaderLocation, "count and id apply only to a length or weight column; remove them");
        }

        var rows = new Dictionary<(int Fishery, int Year), List<TableRow>>();
        foreach (var row in table.Rows)
        {
            var year = table.Integer(row, timeColumn);
            if (!input.Data.Includes(year))
            {
                continue;
            }

            if (year < years[0] || year > years[^1])
            {
                throw new InputException(
                    table.LocationOf(row), $"there is a sample for {year}, outside the catches' {years[0]} to {years[^1]}; "
                    + "extend the catches, or set first_year and last_year in [data]");
            }

            var key = (FisheryOf(row), year);
            (rows.TryGetValue(key, out var list) ? list : rows[key] = []).Add(row);
        }

        string[] unused = [.. table.Header.Where((name, column) => name.Length > 0 && !used.Contains(column))];
        if (unused.Length > 0)
        {
            input.File.Note($"These columns of {table.File} are not used: {string.Join(", ", unused)}.");
        }

        return [.. fisheries.Select((_, f) =>
            rows.Where(entry => entry.Key.Fishery == f).OrderBy(entry => entry.Key.Year).Select(entry => read(entry.Key.Year, entry.Value))
                .ToArray())];
    }

    private Func<int, List<TableRow>, CatchSample> ChooseLayout()
    {
        if (HasMoments)
        {
            return ReadyMoments();
        }

        var (length, weight) = (Column("length"), Column("weight"));
        if (length is not null || weight is not null)
        {
            var count = CountColumn();
            return (year, rows) => CatchSample.Of(year, rows.ConvertAll(row => new Fish(
                Value(row, length, ValueRange.Positive) + offset,
                Value(row, weight, ValueRange.Positive),
                count is null ? 1 : Required(row, count.Value, ValueRange.NotNegative))));
        }

        return WideFrequencies();
    }

    /// <summary>The column of how many fish a row stands for. One named n or number could as well number the fish.</summary>
    private int? CountColumn()
    {
        int Named(string name) => Column(name) ?? throw new InputException(
            table.HeaderLocation, $"there is no column {name}; {Spelling.Advice(name, table.Header)}");
        var id = roles.Id is null ? -1 : Named(roles.Id);
        var count = roles.Count is null ? Column("count", "frequency", "freq") : Named(roles.Count);
        if (count == id)
        {
            throw new InputException(table.HeaderLocation, $"{table.Header[id]} is both the count and the id; rename it, or remove one");
        }

        if (count is null && table.Columns("n", "number", "num", "no", "numbers").Except([id]).ToArray() is [var column, ..])
        {
            var name = table.Header[column];
            throw new InputException(
                table.HeaderLocation, $"{name} could count the fish of each row or only label them; rename it count or id, or say which "
                + $"with samples = {{ file = \"...\", count = \"{name}\" }} or id = \"{name}\"");
        }

        return count;
    }

    private Func<int, List<TableRow>, CatchSample> WideFrequencies()
    {
        // R puts an X before a heading that is a number.
        static double LengthIn(string heading) =>
            double.TryParse(
                Table.WithoutUnit(heading).TrimStart('X', 'x', 'L', 'l').Replace(',', '.'),
                NumberStyles.AllowDecimalPoint,
                CultureInfo.InvariantCulture,
                out var x)
                ? x
                : double.NaN;
        int[] bins = [.. Enumerable.Range(0, table.Header.Count).Where(column => double.IsFinite(LengthIn(table.Header[column])))];
        var total = Column("total", "sum", "n");
        used.UnionWith(bins);
        if (bins.Length < 2)
        {
            throw new InputException(
                table.HeaderLocation, "these are no samples that can be read; give a length or weight column for single "
                + "fish, a column for each length class headed by its length, or mean_length and n for ready moments");
        }

        if (table.Header.Where((name, column) => name.Length > 0 && !used.Contains(column))
            .FirstOrDefault(name => name.Any(char.IsDigit)) is { } odd)
        {
            throw new InputException(
                table.HeaderLocation, $"the heading {odd} is not a length; head each class with the number at its middle");
        }

        return (year, rows) =>
        {
            var row = Only(rows);
            Fish[] fish =
                [.. bins.Select(bin => new Fish(LengthIn(table.Header[bin]) + offset, double.NaN, Value(row, bin, ValueRange.NotNegative)))
                .Where(one => one.Count > 0)];
            var (stated, counted) = (Value(row, total, ValueRange.NotNegative), fish.Sum(one => one.Count));
            if (Math.Abs(stated - counted) > 1e-3 * stated)
            {
                throw new InputException(
                    table.LocationOf(row), Invariant($"{table.Header[total!.Value]} is {stated}, but the classes sum to {counted:G6}; ")
                    + "give numbers of fish, not shares, or remove that column");
            }

            return CatchSample.Of(year, fish);
        };
    }

    private Func<int, List<TableRow>, CatchSample> ReadyMoments()
    {
        var size = Column("n", "sample_size")
            ?? throw new InputException(table.HeaderLocation, "moments need a column n, the number of fish");
        var (weight, weightSd, weighed) = (Column("mean_weight"), Column("weight_sd"), Column("n_weighed"));
        var (length, lengthSd, variance) = (Column("mean_length"), Column("length_sd"), Column("length_variance", "variance"));
        var (third, fourth, skewness, kurtosis) = (Column("third_moment"), Column("fourth_moment"), Column("skewness"), Column("kurtosis"));
        return (year, rows) =>
        {
            var row = Only(rows);
            double Either(int? column, ValueRange range, double otherwise) =>
                Value(row, column, range) is var x && double.IsNaN(x) ? otherwise : x;
            var spread = Either(variance, ValueRange.Positive, Math.Pow(Value(row, lengthSd, ValueRange.Positive), 2));
            double[] values =
            [
                Value(row, weight, ValueRange.Positive),
                Value(row, length, ValueRange.Positive) + offset,
                spread,
                Either(third, ValueRange.Any, Value(row, skewness, ValueRange.Any) * Math.Pow(spread, 1.5)),
                Either(fourth, ValueRange.Any, Value(row, kurtosis, ValueRange.Any) * spread * spread),
            ];
            var weightVariance = Math.Pow(Value(row, weightSd, ValueRange.Positive), 2);
            var fault = !double.IsNaN(values[0]) && double.IsNaN(weightVariance) ? "mean_weight needs weight_sd, the sd of single fish"
                : !double.IsNaN(values[1]) && double.IsNaN(spread) ? "mean_length needs length_sd or length_variance, that of single fish"
                : values[4] < spread * spread ? "the kurtosis is below 1; give central moments, and a kurtosis that is 3 for a normal"
                : null;
            var n = Either(size, ValueRange.NotNegative, values.All(double.IsNaN) ? 0 : Required(row, size, ValueRange.NotNegative));
            return fault is null
                ? new CatchSample(year, values, [Either(weighed, ValueRange.NotNegative, n), n, n, n, n], weightVariance)
                : throw new InputException(table.LocationOf(row), fault);
        };
    }

    private TableRow Only(List<TableRow> rows) => rows.Count == 1
        ? rows[0]
        : throw new InputException(
            table.LocationOf(rows[1]), $"this year is also on line {rows[0].Line}; keep one row, or add a fishery column");

    private int? Column(params string[] names)
    {
        var column = table.Column(names);
        used.Add(column ?? -1);
        return column;
    }

    private int FisheryOf(TableRow row)
    {
        for (var f = 0; f < fisheries.Count; f++)
        {
            if (fisheryColumn is not { } column || string.Equals(fisheries[f], row.Cells[column], StringComparison.OrdinalIgnoreCase))
            {
                return f;
            }
        }

        var name = row.Cells[fisheryColumn!.Value];
        throw new InputException(table.LocationOf(row), $"the catches have no fishery \"{name}\"; {Spelling.Advice(name, fisheries)}");
    }

    private double Required(TableRow row, int column, ValueRange range) => Value(row, column, range) is var value && !double.IsNaN(value)
        ? value
        : throw new InputException(table.LocationOf(row), $"{table.Header[column]} is missing; give the number of fish");

    /// <summary>NaN if the column or the cell is missing.</summary>
    private double Value(TableRow row, int? column, ValueRange range)
    {
        var value = column is null ? double.NaN : table.Number(row, column.Value) ?? double.NaN;
        return (range == ValueRange.Positive && value <= 0) || (range == ValueRange.NotNegative && value < 0)
            ? throw new InputException(table.LocationOf(row), Invariant($"{table.Header[column!.Value]} is {value}; ")
                + (range == ValueRange.Positive ? "use a number above 0, or NA if it was not measured" : "use 0 or more"))
            : value;
    }

    /// <summary>The columns that the user named as counts of fish and as their labels.</summary>
    private readonly record struct Roles(string? Count, string? Id);
}
