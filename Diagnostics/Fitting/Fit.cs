using System.Diagnostics;
using System.Globalization;
using BayesFish.Inference.Modelling;
using BayesFish.Inference.Optimisation;
using BayesFish.Inference.Sampling;
using BayesFish.Models;
using BayesFish.Models.Data;
using BayesFish.Models.Timeline;

namespace BayesFish.Diagnostics.Fitting;

/// <summary>An assessment's posterior, with the stock that it describes.</summary>
internal sealed class Fit : ModelFit
{
    private Fit(
        Assessment assessment,
        Stock stock,
        Posterior posterior,
        FitOptions options,
        Stopwatch clock,
        Func<Target, (Mode, Draws?)>? saved
    )
        : base(posterior, options, clock, saved)
    {
        Assessment = assessment;
        Stock = stock;
    }

    public Assessment Assessment { get; }

    public override string? SearchAdvice => Assessment.Model.SearchAdvice;

    public override IReadOnlyList<ApproximateErrors> Approximations => field ??= WidenedByWeights();

    /// <summary>The population, as tensors of the posterior's trace.</summary>
    public Stock Stock { get; }

    public Estimate this[Standard quantity] => this[quantity.Name];

    public Estimate this[Standard quantity, int year] => this[quantity.In(year)];

    public Estimate this[string group, int year] => this[FormattableString.Invariant($"{group}[{year}]")];

    /// <param name="assessment">What to fit.</param>
    /// <param name="options">How to fit it.</param>
    /// <param name="holdOut">Observations to predict without fitting them.</param>
    /// <exception cref="Inference.InferenceException">No point was found at which the posterior is finite.</exception>
    public static Fit Run(Assessment assessment, FitOptions options, Func<Datum, bool>? holdOut = null) =>
        Make(assessment, options, holdOut, saved: null);

    /// <summary>The same with a mode and draws that were found earlier.</summary>
    public static Fit Restore(
        Assessment assessment,
        FitOptions options,
        Func<Datum, bool> holdOut,
        Func<Target, (Mode, Draws?)> saved
    ) => Make(assessment, options, holdOut, saved);

    /// <summary>The estimates of a yearly quantity, with their years.</summary>
    public (double[] Years, Estimate[] Estimates) Trajectory(string group)
    {
        Estimate[] estimates =
        [
            .. Estimates.Where(estimate => estimate.Quantity.Group == group && estimate.Quantity.Label is not null),
        ];
        return (
            [.. estimates.Select(estimate => double.Parse(estimate.Quantity.Label!, CultureInfo.InvariantCulture))],
            estimates
        );
    }

    /// <summary>Anchored in the year from which projections start.</summary>
    protected override PosteriorSample SampleAboutMode() =>
        AnchoredDraws.Of(this, ParameterSample, Stock.StateYears[^1]);

    /// <summary>A weight under 1 says that a series' errors are wider than stated, so it is judged by those.</summary>
    private ApproximateErrors[] WidenedByWeights()
    {
        var bySeries = Assessment.Model.Approximations.DistinctBy(one => one.Series).ToDictionary(one => one.Series);
        foreach (var (series, weight) in Posterior.Trace.Weights.Where(entry => entry.Value < 1))
        {
            var stated = bySeries.GetValueOrDefault(series)
                ?? new ApproximateErrors(series, 1, "This allows for the weights that were given.");
            bySeries[series] = stated with { Widening = Math.Max(stated.Widening, 1 / Math.Sqrt(weight)) };
        }

        return [.. bySeries.Values];
    }

    private static Fit Make(
        Assessment assessment,
        FitOptions options,
        Func<Datum, bool>? holdOut,
        Func<Target, (Mode, Draws?)>? saved
    )
    {
        var clock = Stopwatch.StartNew();
        options.Progress?.Invoke("Finding the mode", 0);
        var (trace, stock) = assessment.Trace(new ModelContext { HoldOut = holdOut });
        var posterior = new Posterior(trace, options.Engine, options.Kernels, options.Mcmc);
        if (saved is null)
        {
            var need = TimeNeed.Of(posterior, options.Mcmc);
            need.Require(new Location(assessment.Path));
            options.Progress?.Invoke(need.Stage, 0);
        }

        return new Fit(assessment, stock, posterior, options, clock, saved);
    }
}
