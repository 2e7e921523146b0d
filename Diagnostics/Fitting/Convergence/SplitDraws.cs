using System.Buffers;
using BayesFish.Inference.Algebra;
using MathNet.Numerics.Distributions;

namespace BayesFish.Diagnostics.Fitting.Convergence;

/// <summary>Finite draws, sorted at most once, and their transformations with each chain cut into halves.</summary>
/// <remarks>
/// The middle draw of a chain of odd length is in neither half, but counts in moments and quantiles. The
/// transformations share their memory, so each holds only until the next is made.
/// </remarks>
internal sealed class SplitDraws
{
    // Every quantity of a run has the same number of draws, so the latest table is the only one worth keeping.
    private static volatile double[] latestScores = [];

    // The halves end to end, then any middle draws.
    private readonly double[] values;
    private readonly double[] transformed;
    private readonly int halfLength;
    private readonly int splitCount;
    private (double[] Sorted, int[] Order)? ranking;

    private SplitDraws(double[] values, int halfLength, int splitCount)
    {
        this.values = values;
        this.halfLength = halfLength;
        this.splitCount = splitCount;
        transformed = new double[splitCount];
    }

    /// <summary>Every draw, in ascending order.</summary>
    public double[] Sorted => Ranking.Sorted;

    private (double[] Sorted, int[] Order) Ranking => ranking ??= DrawSorter.Sort(values);

    /// <summary>Returns null if there are no draws or one is not finite.</summary>
    public static SplitDraws? Of(double[][] chains)
    {
        var length = chains.Length == 0 ? 0 : chains[0].Length;
        var half = length / 2;
        var splitCount = 2 * half * chains.Length;
        var values = new double[length * chains.Length];
        for (var chain = 0; chain < chains.Length; chain++)
        {
            if (chains[chain].Length != length)
            {
                throw new ArgumentException("The chains must be of one length.", nameof(chains));
            }

            Array.Copy(chains[chain], 0, values, 2 * chain * half, half);
            Array.Copy(chains[chain], length - half, values, ((2 * chain) + 1) * half, half);
            if (length % 2 == 1)
            {
                values[splitCount + chain] = chains[chain][half];
            }
        }

        foreach (var value in values)
        {
            if (!double.IsFinite(value))
            {
                return null;
            }
        }

        return length == 0 ? null : new SplitDraws(values, half, splitCount);
    }

    /// <summary>The mean and the sample standard deviation, exact for constant draws.</summary>
    public (double Mean, double Sd) Moments()
    {
        var deviations = values.Length == splitCount ? transformed : new double[values.Length];
        values.CopyTo(deviations, 0);
        var mean = Vectors.Centre(deviations);
        return (mean, Math.Sqrt(Vectors.Dot(deviations, deviations) / (values.Length - 1)));
    }

    public CentredChains Values()
    {
        Array.Copy(values, transformed, splitCount);
        return new(transformed, halfLength);
    }

    /// <summary>1 for each draw at or below the limit, and 0 for the others.</summary>
    public CentredChains AtMost(double limit)
    {
        var (sorted, order) = Ranking;
        Array.Clear(transformed);
        for (var i = 0; i < sorted.Length && sorted[i] <= limit; i++)
        {
            if (order[i] < splitCount)
            {
                transformed[order[i]] = 1;
            }
        }

        return new(transformed, halfLength);
    }

    /// <summary>The normal scores of the draws' ranks.</summary>
    public CentredChains Scores() => Score(Sorted, Ranking.Order);

    /// <summary>The normal scores of the ranks of the draws' distances from a centre.</summary>
    public CentredChains FoldedScores(double centre)
    {
        // Distance falls and then rises along the sorted draws, so merging from both ends sorts it, farthest first.
        var (sorted, order) = Ranking;
        var distances = ArrayPool<double>.Shared.Rent(sorted.Length);
        var places = ArrayPool<int>.Shared.Rent(sorted.Length);
        var low = 0;
        var high = sorted.Length - 1;
        for (var i = sorted.Length - 1; i >= 0; i--)
        {
            var lowIsFarther = centre - sorted[low] > sorted[high] - centre ? 1 : 0;
            var taken = high + (lowIsFarther * (low - high));
            distances[i] = Math.Abs(sorted[taken] - centre);
            places[i] = order[taken];
            low += lowIsFarther;
            high -= 1 - lowIsFarther;
        }

        var scores = Score(distances.AsSpan(0, sorted.Length), places);
        ArrayPool<double>.Shared.Return(distances);
        ArrayPool<int>.Shared.Return(places);
        return scores;
    }

    /// <summary>
    /// Blom's scores for the ranks 1, 1.5, 2, ... count: tied draws share their mean rank, which may be a half.
    /// </summary>
    private static double[] ScoreTable(int count)
    {
        var table = latestScores;
        if (table.Length != 2 * count)
        {
            table = new double[2 * count];
            for (var i = 0; i < count; i++)
            {
                table[i] = Normal.InvCDF(0, 1, (1 + (i / 2.0) - 0.375) / (count + 0.25));
                table[(2 * count) - 2 - i] = -table[i];
            }

            latestScores = table;
        }

        return table;
    }

    private CentredChains Score(ReadOnlySpan<double> ascending, int[] places)
    {
        var table = ScoreTable(splitCount);
        var scores = transformed;
        for (int start = 0, end = 0, ranked = 0; start < ascending.Length; start = end)
        {
            // Most draws tie with none.
            if (
                start + 1 < ascending.Length
                && ascending[start + 1] != ascending[start]
                && places[start] < scores.Length
            )
            {
                scores[places[end++]] = table[2 * ranked++];
                continue;
            }

            var tied = 0;
            for (; end < ascending.Length && ascending[end] == ascending[start]; end++)
            {
                tied += places[end] < scores.Length ? 1 : 0;
            }

            for (var i = start; i < end; i++)
            {
                if (places[i] < scores.Length)
                {
                    scores[places[i]] = table[(2 * ranked) + tied - 1];
                }
            }

            ranked += tied;
        }

        return new(scores, halfLength);
    }
}
