using BayesFish.Diagnostics.Fitting.Convergence;

namespace BayesFish.Diagnostics.Fitting.Uncertainty;

/// <summary>How well one observation is predicted without it, by PSIS-LOO (Vehtari, Gelman and Gabry 2017).</summary>
/// <param name="Elpd">Its log predictive density when it is left out.</param>
/// <param name="EffectiveParameters">How much higher that is when it is kept in.</param>
/// <param name="K">The Pareto k of the weights that leave it out.</param>
internal sealed record LooPoint(double Elpd, double EffectiveParameters, double K)
{
    /// <summary>The largest k that its number of draws allows.</summary>
    public double Limit { get; init; } = ParetoSmoothing.Limit;

    public bool IsReliable => K <= Limit;

    /// <param name="chains">Its log likelihood, by chain and iteration.</param>
    public static LooPoint Of(double[][] chains)
    {
        var logs = new double[chains.Length * chains[0].Length];
        for (var chain = 0; chain < chains.Length; chain++)
        {
            chains[chain].CopyTo(logs, chain * chains[0].Length);
        }

        var top = logs.Max();
        var scaled = Array.ConvertAll(chains, chain => Array.ConvertAll(chain, log => Math.Exp(log - top)));
        var efficiency = ChainStatistics.EssMean(scaled) / logs.Length;
        var smoothed = ParetoSmoothing.Of(Array.ConvertAll(logs, log => -log), efficiency > 0 ? efficiency : 1);
        double without = 0,
            with = 0;
        var draw = 0;
        foreach (var chain in scaled)
        {
            foreach (var likelihood in chain)
            {
                without += smoothed.Weights[draw++] * likelihood;
                with += likelihood / logs.Length;
            }
        }

        return new LooPoint(top + Math.Log(without), Math.Log(with / without), smoothed.K)
        {
            Limit = ParetoSmoothing.LimitFor(logs.Length),
        };
    }

    /// <summary>The total elpd, and its standard error from the spread between observations.</summary>
    public static (double Elpd, double Error) Total(IReadOnlyList<LooPoint> points)
    {
        var n = points.Count;
        var sum = points.Sum(point => point.Elpd);
        return (sum, Math.Sqrt(points.Sum(point => Math.Pow(point.Elpd - sum / n, 2)) * n / (n - 1)));
    }
}
