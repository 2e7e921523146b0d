using BayesFish.Models.Data;
using BayesFish.Models.Input;
using static System.FormattableString;

namespace BayesFish.Models.Schnute1987;

/// <summary>Reads the size data of section 3C. Samples come in order of year, and there are none after a problem.</summary>
internal static class WeightReader
{
    /// <summary>Compiles <c>data.weights</c>, a row for each fish or weight class, with recruits from V up to V'.</summary>
    public static WeightSample[] Compile(AssessmentSections input, Series? catches, double smallest, double boundary)
    {
        WeightSample[] samples = [];
        if (input.Data.Table("weights") is { } table && catches is not null)
        {
            input.File.Attempt(() => samples = Compile(input, table, catches.Years, smallest, boundary));
        }

        return samples;
    }

    /// <summary>Reads X, and Y and Z if they are given, as ready series.</summary>
    public static WeightSample[] Means(AssessmentSections input, Series? catches)
    {
        var data = input.Data;
        var isSplit = data.Section.Has("recruit_weight") || data.Section.Has("survivor_weight");
        var all = data.Single("mean_weight", ["mean_weight", "X"], isSplit);
        var recruits = data.Single("recruit_weight", ["recruit_weight", "Y"], isSplit);
        var survivors = data.Single("survivor_weight", ["survivor_weight", "Z"], isSplit);
        if (all is null || catches is null)
        {
            return [];
        }

        foreach (var series in new[] { all, recruits, survivors }.OfType<Series>())
        {
            data.RequireWithin(series, catches.Years[0], catches.Years[^1]);
        }

        WeightSample[] samples = [.. all.Years.Select(year => new WeightSample(
            year, WeightMoments.OfMean(all.At(year)), WeightMoments.OfMean(recruits?.At(year)),
                WeightMoments.OfMean(survivors?.At(year))))];
        foreach (var (sample, where) in samples.Zip(all.Where))
        {
            if (sample.Y.Mean >= sample.X.Mean || sample.X.Mean >= sample.Z.Mean)
            {
                input.File.Problem(
                    where, $"the mean weight for {sample.Year} must be above that of recruits and below that of survivors; check all "
                        + $"three");
            }
        }

        return samples;
    }

    private static WeightSample[] Compile(AssessmentSections input, Table table, int[] years, double smallest, double boundary)
    {
        var time = input.Data.TimeColumn(table);
        var weight = table.Column("weight")
            ?? throw new InputException(table.HeaderLocation, "there is no column named weight; give one, with a row for each fish");
        var count = table.Column("count", "frequency", "n", "number");
        string[] unused = [.. table.Header.Where((name, i) => name.Length > 0 && i != time && i != weight && i != count)];
        if (unused.Length > 0)
        {
            input.File.Note($"These columns of {table.File} are not used: {string.Join(", ", unused)}.");
        }

        var fish = new List<(int Year, double Weight, double Count)>();
        foreach (var row in table.Rows.Where(row => input.Data.Includes(table.Integer(row, time))))
        {
            var (year, value) = (table.Integer(row, time), table.Number(row, weight));
            var number = count is null ? 1 : table.Number(row, count.Value);
            var fault = year < years[0] || year > years[^1]
                ? $"there is a weight for {year}, outside the catches' {years[0]} to {years[^1]}; set first_year and last_year in [data]"
                : value <= 0 ? Invariant($"the weight is {value}; use a number above 0, or NA if it was not measured")
                : !(number >= 0) ? "the number of fish is missing or negative; use 0 or more"
                : null;
            if (fault is not null)
            {
                throw new InputException(table.LocationOf(row), fault);
            }

            if (value is not null && number > 0)
            {
                fish.Add((year, value.Value, number.Value));
            }
        }

        var (total, small) = (fish.Sum(one => one.Count), fish.Where(one => one.Weight < smallest).Sum(one => one.Count));
        if (small == total)
        {
            throw new InputException(
                table.HeaderLocation, Invariant($"no fish weighs V = {smallest} or more; give structure.V in the units of these weights"));
        }

        if (small > 0)
        {
            input.File.Note(Invariant(
                $"{small:G6} of {total:G6} fish weigh less than V and are left out. The catch and the index should leave them out too."));
        }

        return [.. fish.Where(one => one.Weight >= smallest).GroupBy(one => one.Year).OrderBy(sample => sample.Key)
            .Select(sample => WeightSample.Of(sample.Key, [.. sample.Select(one => (one.Weight, one.Count))], boundary))];
    }
}
