using BayesFish.Diagnostics.Convergence;
using BayesFish.Inference;
using BayesFish.Inference.Modelling;
using BayesFish.Inference.Sampling;

namespace BayesFish.Diagnostics.Fitting;

/// <summary>When draws are enough (Vehtari et al. 2021): for every parameter and every reported quantity alike.</summary>
internal sealed class ConvergenceRule(Posterior posterior, int threads)
{
    public const double MaxRhat = 1.01;
    public const double MinEss = 400;

    private Draws? judged;
    private PosteriorSample? sample;
    private ChainSummary?[] summaries = [];

    /// <summary>How many times more draws a quantity seems to need. R-hat's excess over 1 falls as one over their number.</summary>
    public static double Shortfall(Quantity quantity, ChainSummary? summary)
    {
        if (summary is null)
        {
            return 0;
        }

        // A parameter that never moved has failed. A result can rightly be constant, or rest on a limit in most draws.
        double Defined(double ratio) => double.IsNaN(ratio) ? quantity.IsEstimated ? 100 : 0 : ratio;
        return Math.Max(
            Defined((summary.Rhat - 1) / (MaxRhat - 1)), Math.Max(Defined(MinEss / summary.EssBulk), Defined(MinEss / summary.EssTail)));
    }

    /// <summary>The worst shortfall. Reported quantities are looked at only once the parameters pass.</summary>
    public double Shortfall(Draws draws)
    {
        var parameters = Worst(draws, quantity => quantity.IsEstimated);
        return parameters > 1 ? parameters : Worst(draws, _ => true);
    }

    /// <summary>The values of all quantities, and a summary of each that varies.</summary>
    public (PosteriorSample Sample, ChainSummary?[] Summaries) Summarise(Draws draws)
    {
        Worst(draws, _ => true);
        return (sample!, summaries);
    }

    private double Worst(Draws draws, Func<Quantity, bool> include)
    {
        var quantities = posterior.Trace.Quantities;
        if (!ReferenceEquals(draws, judged) || sample is null)
        {
            (judged, sample, summaries) =
                (draws, new PosteriorSample(posterior, draws.Pooled, draws.Points.Length), new ChainSummary?[quantities.Count]);
        }

        var values = sample;
        Workers.For(quantities.Count, threads, i =>
        {
            if (include(quantities[i]) && !quantities[i].IsConstant)
            {
                summaries[i] ??= ChainStatistics.Summarise(values.ByChain(values.Columns[i]));
            }
        });
        return quantities.Select((quantity, i) => Shortfall(quantity, summaries[i])).Max();
    }
}
