using BayesFish.Inference;
using MathNet.Numerics.Statistics;

namespace BayesFish.Diagnostics.Fitting.Uncertainty;

/// <summary>
/// Pareto-smoothed importance weights (Vehtari, Simpson, Gelman, Yao and Gabry), equal to those of R's loo package.
/// </summary>
/// <param name="Weights">One for each draw. They sum to 1, or are NaN if no draw is possible.</param>
/// <param name="K">The shape of their tail: minus infinity if it is level, and infinity if it cannot be fitted.</param>
internal sealed record ParetoSmoothing(double[] Weights, double K)
{
    /// <summary>Above this k, no practical number of draws makes the weights reliable.</summary>
    public const double Limit = 0.7;

    private const int ShortestTail = 5;

    // Log ratios this close differ by rounding error, whose shape means nothing.
    private const double Level = 1e-9;

    /// <summary>
    /// The number of equally weighted independent draws that these are worth, if they are independent.
    /// </summary>
    public double EffectiveSize => 1 / Weights.Sum(weight => weight * weight);

    /// <summary>The largest k at which so many draws give reliable weights, as in loo.</summary>
    public static double LimitFor(int draws) => Math.Min(1 - 1 / Math.Log10(draws), Limit);

    /// <param name="logRatios">
    /// Of the target's density to the proposal's. A draw whose ratio is NaN gets no weight.
    /// </param>
    /// <param name="efficiency">The effective sample size of the draws over their number.</param>
    public static ParetoSmoothing Of(double[] logRatios, double efficiency = 1)
    {
        var count = logRatios.Length;
        var top = logRatios.Max();
        var weights = Array.ConvertAll(logRatios, ratio => double.IsNaN(ratio) ? 0 : Math.Exp(ratio - top));
        var length = (int)Math.Ceiling(Math.Min(0.2 * count, 3 * Math.Sqrt(count / efficiency)));
        var k = length >= ShortestTail && double.IsFinite(top) ? SmoothTail(weights, length) : double.PositiveInfinity;
        var total = weights.Sum();
        return new ParetoSmoothing(Array.ConvertAll(weights, weight => weight / total), k);
    }

    /// <summary>
    /// The least of the values, one for each draw, at or below which lies a share <paramref name="p"/> of the weight.
    /// </summary>
    public double Quantile(double[] values, double p)
    {
        int[] order =
        [
            .. Enumerable.Range(0, values.Length).Where(i => double.IsFinite(values[i])).OrderBy(i => values[i]),
        ];
        var remaining = p * order.Sum(i => Weights[i]);
        foreach (var i in order)
        {
            remaining -= Weights[i];
            if (remaining <= 0)
            {
                return values[i];
            }
        }

        return double.NaN;
    }

    /// <summary>
    /// Replaces the largest weights, of which the top is 1, by quantiles of a distribution fitted to them.
    /// </summary>
    private static double SmoothTail(double[] weights, int length)
    {
        var cutoff = ArrayStatistics.OrderStatisticInplace([.. weights], weights.Length - length);
        if (1 - cutoff < Level)
        {
            return double.NegativeInfinity;
        }

        // Ties with the cutoff fill up the tail.
        var above = Arrays.Indices(weights.Length, i => weights[i] > cutoff);
        int[] order =
        [
            .. Arrays.Indices(weights.Length, i => weights[i] == cutoff)[..(length - above.Length)],
            .. above,
        ];
        var excess = Array.ConvertAll(order, i => weights[i] - cutoff);
        Array.Sort(excess, order);
        var (k, scale) = FitPareto(excess);
        if (!double.IsFinite(k))
        {
            return double.PositiveInfinity;
        }

        for (var i = 0; i < length; i++)
        {
            weights[order[i]] = Math.Min(1, cutoff + scale * (Math.Pow(1 - (i + 0.5) / length, -k) - 1) / k);
        }

        return k;
    }

    /// <summary>
    /// Zhang and Stephens's estimate from ascending values, with k drawn towards 0.5 as if by ten more of them.
    /// </summary>
    private static (double K, double Scale) FitPareto(double[] excess)
    {
        var n = excess.Length;
        double Shape(double theta)
        {
            var sum = 0.0;
            foreach (var x in excess)
            {
                sum += Math.Log(1 - theta * x);
            }

            return sum / n;
        }

        var points = 30 + (int)Math.Sqrt(n);
        var quartile = excess[(int)(n / 4.0 + 0.5) - 1];
        double[] grid =
        [
            .. Enumerable
                .Range(0, points)
                .Select(j => 1 / excess[^1] + (1 - Math.Sqrt(points / (j + 0.5))) / (3 * quartile)),
        ];
        var profile = Array.ConvertAll(grid, theta => Shape(theta) is var k ? n * (Math.Log(-theta / k) - k - 1) : 0);
        var top = profile.Max();
        var mean =
            grid.Zip(profile, (theta, height) => theta * Math.Exp(height - top)).Sum()
            / profile.Sum(one => Math.Exp(one - top));
        var shape = Shape(mean);
        return ((shape * n + 5) / (n + 10), -shape / mean);
    }
}
