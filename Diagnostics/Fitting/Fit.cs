using System.Diagnostics;
using System.Globalization;
using BayesFish.Diagnostics.Comparison;
using BayesFish.Inference.Algebra;
using BayesFish.Inference.Engines;
using BayesFish.Inference.Modelling;
using BayesFish.Inference.Optimisation;
using BayesFish.Inference.Sampling;
using BayesFish.Models;
using BayesFish.Models.Input;
using BayesFish.Models.Population;

namespace BayesFish.Diagnostics.Fitting;

/// <summary>An assessment's posterior: its mode with standard errors, and its draws if they were asked for.</summary>
internal sealed class Fit
{
    private readonly Dictionary<string, int> positionOf;
    private readonly Lazy<PosteriorSample> sample;
    private readonly Lazy<Evidence> evidence;
    private readonly double[][]? loadings;

    private Fit(Assessment assessment, FitOptions options, Func<Datum, bool>? holdOut, Func<Target, (Mode, Draws?)>? saved = null)
    {
        var clock = Stopwatch.StartNew();
        (Assessment, Options) = (assessment, options);
        options.Progress?.Invoke("Finding the mode", 0);
        (var trace, Stock) = assessment.Trace(new ModelContext { HoldOut = holdOut });
        var mostDraws = Limits.DrawnValues / options.Sampler.Chains / Math.Max(1, trace.Quantities.Count);
        if (options.Mcmc && options.Sampler.Draws > mostDraws)
        {
            throw new InputException(
                new Location("--draws"),
                $"so many draws of {trace.Quantities.Count} quantities would exhaust memory; use at most {mostDraws}, or fewer chains");
        }

        Posterior = new Posterior(trace, options.Engine, options.Kernels);
        var target = Posterior.Target;
        (Mode, Draws) = saved?.Invoke(target) ?? (ModeFinder.Find(
            target, new ModeOptions { Restarts = options.Restarts, Seed = options.Seed, Threads = options.Threads }), null);
        loadings = Mode.Loadings(Posterior.Quantities);
        positionOf = trace.Quantities.Index().ToDictionary(entry => entry.Item.Name, entry => entry.Index);
        Estimates = EstimatesAtMode();
        sample = new(() => PosteriorSample.About(Posterior, Mode, options.Seed));
        var elapsed = clock.Elapsed;
        if (options.Mcmc)
        {
            var rule = new ConvergenceRule(Posterior, options.Threads);
            var sampler = options.Sampler with { Seed = options.Seed, Threads = options.Threads, Progress = options.Progress };
            Draws ??= Sampler.Run(target, SamplerStart.From(target, Mode), sampler, draws =>
            {
                elapsed = clock.Elapsed;
                return rule.Shortfall(draws);
            });
            elapsed = sampler.Draws is null ? elapsed : clock.Elapsed;
            var (values, summaries) = rule.Summarise(Draws);
            Estimates = [.. Estimates.Zip(summaries, (estimate, summary) => estimate with { Posterior = summary })];
            sample = new(values);
        }

        evidence = new(() => Evidence.Of(Posterior, Mode, Draws, options.Seed));
        Seconds = elapsed.TotalSeconds;
    }

    public Assessment Assessment { get; }

    public FitOptions Options { get; }

    public Posterior Posterior { get; }

    /// <summary>The population, as tensors of the posterior's trace.</summary>
    public Stock Stock { get; }

    public Mode Mode { get; }

    public Draws? Draws { get; }

    /// <summary>One for each quantity of the trace, in its order.</summary>
    public IReadOnlyList<Estimate> Estimates { get; }

    /// <summary>The draws, or without them a sample of the normal approximation.</summary>
    public PosteriorSample Sample => sample.Value;

    public Evidence Evidence => evidence.Value;

    /// <summary>From tracing the model to the last draw.</summary>
    public double Seconds { get; }

    public Estimate this[string name] => Estimates[positionOf[name]];

    public Estimate this[string group, int year] => this[FormattableString.Invariant($"{group}[{year}]")];

    /// <param name="assessment">What to fit.</param>
    /// <param name="options">How.</param>
    /// <param name="holdOut">Observations to predict without fitting them.</param>
    /// <exception cref="Inference.InferenceException">No point was found at which the posterior is finite.</exception>
    public static Fit Run(Assessment assessment, FitOptions options, Func<Datum, bool>? holdOut = null) =>
        new(assessment, options, holdOut);

    /// <summary>The same with a mode and draws that were found earlier.</summary>
    public static Fit Restore(Assessment assessment, FitOptions options, Func<Datum, bool> holdOut, Func<Target, (Mode, Draws?)> saved) =>
        new(assessment, options, holdOut, saved);

    public bool Has(string name) => positionOf.ContainsKey(name);

    /// <summary>The estimates of a yearly quantity, with their years.</summary>
    public (double[] Years, Estimate[] Estimates) Trajectory(string group)
    {
        Estimate[] estimates = [.. Estimates.Where(estimate => estimate.Quantity.Group == group && estimate.Quantity.Label is not null)];
        return ([.. estimates.Select(estimate => double.Parse(estimate.Quantity.Label!, CultureInfo.InvariantCulture))], estimates);
    }

    /// <summary>The correlation of two quantities by the delta method, or NaN without a Hessian.</summary>
    public double Correlation(string first, string second) => loadings is null ? double.NaN
        : Vectors.Dot(loadings[positionOf[first]], loadings[positionOf[second]]) / (this[first].StandardError * this[second].StandardError);

    private Estimate[] EstimatesAtMode()
    {
        var values = Posterior.Quantities.At([Mode.Point])[0];
        HashSet<string> atBounds = [.. Mode.AtBounds.Select(i => Posterior.Trace.Coordinates[i].Name)];
        return [.. Posterior.Trace.Quantities.Select((quantity, i) => new Estimate(
            quantity,
            values[i],
            loadings is null || quantity.IsConstant || atBounds.Contains(quantity.Name)
                ? double.NaN
                : Math.Sqrt(Vectors.Dot(loadings[i], loadings[i]))))];
    }
}
