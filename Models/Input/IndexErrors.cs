using BayesFish.Models.Data;

namespace BayesFish.Models.Input;

/// <summary>Pairs indices with their standard errors.</summary>
internal static class IndexErrors
{
    /// <summary>Pairs by name or, where no name matches but the counts and the years do, by position.</summary>
    /// <exception cref="InputException">The pairing is not plain, or an observation has no standard error.</exception>
    public static List<IndexSeries> Attach(AssessmentFile file, Location key, IReadOnlyList<Series> indices, IReadOnlyList<Series> errors)
    {
        var byName = indices.Select(index => errors.FirstOrDefault(e => Table.Normalise(e.Name) == Table.Normalise(index.Name))).ToList();
        var matched = byName.OfType<Series>().ToList();
        if (matched.Count == indices.Count)
        {
            if (errors.Count > matched.Count)
            {
                file.Note($"These series of index_se match no index and are not used: {Names(errors.Except(matched))}.");
            }
        }
        else if (indices.Count == 1 && errors.Count == 1)
        {
            matched = [errors[0]];
        }
        else if (matched.Count == 0 && indices.Count == errors.Count && indices.Zip(errors).All(HaveSameYears))
        {
            matched = [.. errors];
            var pairs = string.Join(", ", indices.Zip(errors, (index, error) => $"{index.Name} with {error.Name}"));
            file.Note($"index and index_se name their series differently, so they are paired by position, as their years agree: {pairs}.");
        }
        else
        {
            throw new InputException(
                key,
                $"index_se has the series {Names(errors)}, and index has {Names(indices)}; " +
                "give each index standard errors under its own name (0 where it has none)");
        }

        var problems = indices.Zip(matched).SelectMany(pair => Check(pair.First, pair.Second, key)).ToList();
        return problems.Count > 0
            ? throw new InputException(problems)
            : [.. indices.Zip(matched, (index, error) => new IndexSeries(index, [.. index.Years.Select(year => error.At(year)!.Value)]))];
    }

    private static bool HaveSameYears((Series Index, Series Error) pair) => pair.Index.Years.SequenceEqual(pair.Error.Years);

    private static string Names(IEnumerable<Series> series) => string.Join(", ", series.Select(one => one.Name));

    private static IEnumerable<InputProblem> Check(Series index, Series error, Location key)
    {
        if (index.Where.SequenceEqual(error.Where) && index.Values.SequenceEqual(error.Values))
        {
            yield return new InputProblem(key, $"index_se reads the index {index.Name} itself; name the column of its standard errors");
        }

        foreach (var (year, where) in index.Years.Zip(index.Where).Where(point => error.At(point.First) is null))
        {
            yield return new InputProblem(
                where, $"{index.Name} for {year} has no standard error; add one to {error.Where[0].File}, or write NA for the index");
        }
    }
}
