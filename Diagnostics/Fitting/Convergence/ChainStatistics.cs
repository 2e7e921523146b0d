using MathNet.Numerics;
using MathNet.Numerics.RootFinding;

namespace BayesFish.Diagnostics.Fitting.Convergence;

/// <summary>
/// Convergence statistics of Vehtari, Gelman, Simpson, Carpenter and Bürkner (2021), equal to those of R's posterior
/// package.
/// </summary>
/// <remarks>
/// Draws are indexed [chain][iteration], in chains of one length, and are never changed. Every function is thread-safe.
/// A diagnostic is NaN if the draws are constant, not all finite, or too few (4 a chain for R-hat, 6 for the rest).
/// Constant means exactly equal, where posterior allows a range of 2e-16, so that no result depends on the unit of
/// measure.
/// </remarks>
internal static class ChainStatistics
{
    // The normal probabilities one standard deviation either side of the mean, rounded as in posterior.
    private const double OneSdBelow = 0.1586553;
    private const double OneSdAbove = 0.8413447;

    /// <summary>
    /// Rank-normalised split R-hat: the larger of that of the draws and that of their distances from the median.
    /// </summary>
    public static double Rhat(double[][] chains) =>
        SplitDraws.Of(chains) is { } draws ? Rhat(draws, draws.Scores()) : double.NaN;

    /// <summary>
    /// Effective sample size of the rank-normalised draws, which judges the centre of the distribution.
    /// </summary>
    public static double EssBulk(double[][] chains) => SplitDraws.Of(chains)?.Scores().Ess() ?? double.NaN;

    /// <summary>The smaller of the effective sample sizes of the 5% and 95% quantiles.</summary>
    public static double EssTail(double[][] chains) => SplitDraws.Of(chains) is { } draws ? EssTail(draws) : double.NaN;

    /// <summary>Effective sample size of the mean.</summary>
    public static double EssMean(double[][] chains) => SplitDraws.Of(chains)?.Values().Ess() ?? double.NaN;

    /// <summary>Monte Carlo standard error of the mean.</summary>
    public static double McseMean(double[][] chains) =>
        SplitDraws.Of(chains) is { } draws ? draws.Moments().Sd / Math.Sqrt(draws.Values().Ess()) : double.NaN;

    /// <summary>Monte Carlo standard error of the quantile at probability <paramref name="p"/>, from 0 to 1.</summary>
    public static double McseQuantile(double[][] chains, double p)
    {
        CheckProbability(p);
        if (SplitDraws.Of(chains) is not { } draws)
        {
            return double.NaN;
        }

        var count = draws.Sorted.Length;
        var ess = EssQuantile(draws, p < 1 ? p : (count - 0.5) / count);
        if (double.IsNaN(ess))
        {
            return double.NaN;
        }

        // The probability below the sample quantile is beta distributed; its central 68% maps to an interval of draws.
        double Position(double level) =>
            count
            * Brent.FindRoot(
                x => SpecialFunctions.BetaRegularized((ess * p) + 1, (ess * (1 - p)) + 1, x) - level,
                0,
                1,
                1e-11,
                500
            );

        var lower = Math.Max((int)Math.Floor(Position(OneSdBelow)), 1);
        var upper = Math.Min((int)Math.Ceiling(Position(OneSdAbove)), count);
        return (draws.Sorted[upper - 1] - draws.Sorted[lower - 1]) / 2;
    }

    /// <summary>
    /// The quantile of values in ascending order, interpolated as in R's default (type 7). NaN if there are none.
    /// </summary>
    public static double Quantile(ReadOnlySpan<double> sorted, double p)
    {
        CheckProbability(p);
        if (sorted.IsEmpty)
        {
            return double.NaN;
        }

        // Counting from 1 rounds as R does, which decides on which side of a quantile a draw equal to it falls.
        var position = 1 + ((sorted.Length - 1) * p);
        var fraction = position - Math.Floor(position);
        var below = sorted[(int)position - 1];
        var above = sorted[(int)Math.Ceiling(position) - 1];
        return below == above ? below : ((1 - fraction) * below) + (fraction * above);
    }

    /// <summary>The usual statistics from one sort. All are NaN if any draw is not finite.</summary>
    public static ChainSummary Summarise(double[][] chains)
    {
        const double Undefined = double.NaN;
        if (SplitDraws.Of(chains) is not { } draws)
        {
            return new(
                Undefined,
                Undefined,
                Undefined,
                Undefined,
                Undefined,
                Undefined,
                Undefined,
                Undefined,
                Undefined
            );
        }

        var (mean, sd) = draws.Moments();
        var scores = draws.Scores();
        var essBulk = scores.Ess();
        return new(
            mean,
            sd,
            Quantile(draws.Sorted, 0.025),
            Quantile(draws.Sorted, 0.5),
            Quantile(draws.Sorted, 0.975),
            Rhat(draws, scores),
            essBulk,
            EssTail(draws),
            sd / Math.Sqrt(draws.Values().Ess())
        );
    }

    private static double Rhat(SplitDraws draws, CentredChains scores) =>
        Math.Max(scores.Rhat(), draws.FoldedScores(Quantile(draws.Sorted, 0.5)).Rhat());

    private static double EssTail(SplitDraws draws) => Math.Min(EssQuantile(draws, 0.05), EssQuantile(draws, 0.95));

    private static double EssQuantile(SplitDraws draws, double p) => draws.AtMost(Quantile(draws.Sorted, p)).Ess();

    private static void CheckProbability(double p)
    {
        if (p is not (>= 0 and <= 1))
        {
            throw new ArgumentOutOfRangeException(nameof(p), p, "A probability lies from 0 to 1.");
        }
    }
}
