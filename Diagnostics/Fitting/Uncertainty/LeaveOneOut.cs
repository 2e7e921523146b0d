using BayesFish.Inference;
using BayesFish.Inference.Modelling;

namespace BayesFish.Diagnostics.Fitting.Uncertainty;

/// <summary>
/// Leave-one-out prediction of each fitted observation, from the draws. Densities are of the data on their natural
/// scale.
/// </summary>
internal sealed class LeaveOneOut(Datum[] data, LooPoint[] points, bool hasYearlyParameters) : IAnalysis
{
    private const int MostDraws = 4000;
    private const int Batch = 128;

    public IEnumerable<Check> Checks => points.Length == 0 ? [] : [Judge()];

    /// <summary>The observations that were fitted.</summary>
    public Datum[] Data => data;

    /// <summary>One for each of those, or none without draws.</summary>
    public LooPoint[] Points => points;

    /// <summary>The limit on Pareto k, as it is printed.</summary>
    public string LimitText => FormattableString.Invariant($"{points[0].Limit:0.##}");

    public string[] Unreliable =>
        [.. data.Where((_, i) => !points[i].IsReliable).Select(datum => $"{datum.Series} {datum.Instant}")];

    /// <summary>None without draws, or where weights have made the likelihood no density of the data.</summary>
    public static LeaveOneOut Of(Fit fit) =>
        fit.Draws is null || fit.Posterior.Trace.Weights.Count > 0
            ? new([], [], false)
            : Of(fit.Posterior, fit.Sample, fit.Options.Threads);

    public static LeaveOneOut Of(Posterior posterior, PosteriorSample sample, int threads = 1)
    {
        var all = posterior.Trace.Data;
        int[] fitted = [.. Enumerable.Range(0, all.Count).Where(i => !all[i].IsHeldOut)];
        var length = Math.Min(sample.Points.Length / sample.Chains, Math.Max(1, MostDraws / sample.Chains));
        var logs = Array.ConvertAll(fitted, _ => new double[length * sample.Chains]);
        var draw = 0;
        foreach (var batch in sample.Spaced(length * sample.Chains).Select(i => sample.Points[i]).Chunk(Batch))
        {
            foreach (var prediction in posterior.Predict(batch))
            {
                for (var i = 0; i < fitted.Length; i++)
                {
                    logs[i][draw] = prediction.LogLikelihood[fitted[i]];
                }

                draw++;
            }
        }

        var data = Array.ConvertAll(fitted, i => all[i]);
        var points = Workers
            .Map(logs.Length, threads, i => LooPoint.Of(sample.ByChain(logs[i])))
            .Zip(data, (point, datum) => point with { Elpd = point.Elpd + datum.LogJacobian });
        return new LeaveOneOut(data, [.. points], posterior.Trace.Coordinates.Any(coordinate => coordinate.IsYearly));
    }

    public Check Judge()
    {
        var (elpd, error) = LooPoint.Total(points);
        var unreliable = Unreliable;
        if (unreliable.Length == 0)
        {
            return CheckKind.LeaveOneOut.Pass(
                $"The elpd is {Numbers.Readable(elpd, 4)} (standard error {Numbers.Readable(error, 2)}), and no Pareto "
                    + $"k is above {LimitText}."
            );
        }

        return CheckKind.LeaveOneOut.Warn(
            $"Pareto k is above {LimitText} for {unreliable.Length} of {points.Length} observations "
                + $"({Words.List(unreliable, 4)}), "
                + "so the elpd is probably too high and should not be used to rank models.",
            hasYearlyParameters
                ? "This is usual where each year has a parameter of its own, and does not put the status in doubt. "
                    + "Check those observations, and compare models by the hindcasts of bayesfish retro."
                : "The fit leans on those observations: check them, and refit without them."
        );
    }
}
