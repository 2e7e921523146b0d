using System.Diagnostics;
using BayesFish.Inference.Algebra;
using BayesFish.Inference.Engines;
using BayesFish.Inference.Modelling;
using BayesFish.Inference.Optimisation;
using BayesFish.Inference.Sampling;
using BayesFish.Models.Data;
using BayesFish.Models.Input;

namespace BayesFish.Diagnostics.Fitting;

/// <summary>Any model's posterior: its mode with standard errors, and its draws if they were asked for.</summary>
internal class ModelFit
{
    private const int MostLeading = 30;

    private readonly Dictionary<string, int> positionOf;
    private readonly Lazy<PosteriorSample> sample;
    private readonly Lazy<double[][]> normalErrors;
    private readonly Lazy<Evidence> evidence;
    private readonly Lazy<double[][]?> loadings;

    /// <param name="posterior">What to fit.</param>
    /// <param name="options">How.</param>
    /// <param name="clock">Running since before the model was traced.</param>
    /// <param name="saved">A mode and draws that were found earlier.</param>
    public ModelFit(
        Posterior posterior,
        FitOptions options,
        Stopwatch clock,
        Func<Target, (Mode, Draws?)>? saved = null
    )
    {
        Posterior = posterior;
        Options = options;
        var trace = posterior.Trace;
        var mostDraws = Limits.DrawnValues / options.Sampler.Chains / Math.Max(1, trace.Quantities.Count);
        if (options.Mcmc && options.Sampler.Draws > mostDraws)
        {
            throw new InputException(
                new Location("--draws"),
                $"so many draws of {trace.Quantities.Count} quantities would exhaust memory; use at most {mostDraws}, "
                    + "or fewer chains"
            );
        }

        var target = Posterior.Target;
        if (saved is null && options.Mcmc && options.Sampler.Draws is { } wanted)
        {
            var need = new MemoryNeed(options.Sampler.Chains, target.Dimension, trace.Quantities.Count);
            need.Require(wanted, MemoryNeed.Available);
        }

        if (saved is null)
        {
            Mode = FindMode();
        }
        else
        {
            (Mode, Draws) = saved(target);
        }

        loadings = new(() => Mode.Loadings(Posterior.Quantities));
        positionOf = trace.Quantities.Index().ToDictionary(entry => entry.Item.Name, entry => entry.Index);
        Estimates = EstimatesAtMode();
        normalErrors = new(() => PosteriorSample.NormalErrors(Mode, options.Seed));
        sample = new(SampleAboutMode);
        var elapsed = clock.Elapsed;
        if (options.Mcmc)
        {
            var rule = new ConvergenceRule(Posterior, options.Threads);
            var sampler = options.Sampler with
            {
                Seed = options.Seed,
                Threads = options.Threads,
                Progress = options.Progress,
            };
            Draws ??= Sampler.Run(target, SamplerStart.From(target, Mode), sampler, draws =>
            {
                elapsed = clock.Elapsed;
                return rule.Shortfall(draws);
            });
            if (sampler.Draws is not null)
            {
                elapsed = clock.Elapsed;
            }

            var (values, summaries) = rule.Summarise(Draws);
            Estimates = [.. Estimates.Zip(summaries, (estimate, summary) => estimate with { Posterior = summary })];
            sample = new(values);
        }

        evidence = new(() => Evidence.Of(Posterior, Mode, Draws, options.Seed));
        Seconds = elapsed.TotalSeconds;
    }

    public FitOptions Options { get; }

    public Posterior Posterior { get; }

    public Mode Mode { get; }

    /// <summary>What the model advises if no mode is found.</summary>
    public virtual string? SearchAdvice => null;

    /// <summary>The series whose likelihood only approximates their sampling law.</summary>
    public virtual IReadOnlyList<ApproximateErrors> Approximations => [];

    public Draws? Draws { get; }

    /// <summary>One for each quantity of the trace, in its order.</summary>
    public IReadOnlyList<Estimate> Estimates { get; }

    /// <summary>The first parameters that are not yearly: as many as a figure can show.</summary>
    public Estimate[] Leading => [.. Estimates.Where(one => one.Quantity.Role == Role.Parameter).Take(MostLeading)];

    /// <summary>The draws, or without them a sample of the normal approximation.</summary>
    /// <remarks>That sample is <see cref="AnchoredDraws">anchored</see> to the latest state of the stock.</remarks>
    public PosteriorSample Sample => sample.Value;

    /// <summary>
    /// The same without anchoring, for long-run results that depend on parameters and not on the state.
    /// </summary>
    public PosteriorSample ParameterSample =>
        Draws is null ? PosteriorSample.About(Posterior, Mode, Options.Seed) : Sample;

    /// <summary>The standard normal errors behind each point of the normal approximation's sample.</summary>
    public double[][] NormalErrors => normalErrors.Value;

    public Evidence Evidence => evidence.Value;

    /// <summary>From tracing the model to the last draw.</summary>
    public double Seconds { get; }

    /// <summary>
    /// The <see cref="Loadings"/> of every quantity, in the order of the trace. Null without a Hessian.
    /// </summary>
    public double[][]? AllLoadings => loadings.Value;

    public Estimate this[string name] => Estimates[positionOf[name]];

    public bool Has(string name) => positionOf.ContainsKey(name);

    /// <summary>The correlation of two quantities by the delta method, or NaN without a Hessian.</summary>
    public double Correlation(string first, string second) =>
        AllLoadings is not { } rows
            ? double.NaN
            : Vectors.Dot(rows[positionOf[first]], rows[positionOf[second]])
                / (this[first].StandardError * this[second].StandardError);

    /// <summary>
    /// A quantity's response to each of the normal errors, by the delta method. Empty without a Hessian.
    /// </summary>
    public double[] Loadings(string name)
    {
        var row = AllLoadings?[positionOf[name]] ?? [];
        return this[name].Quantity.IsConstant ? new double[row.Length] : row;
    }

    /// <summary>What stands for the posterior when there are no draws.</summary>
    protected virtual PosteriorSample SampleAboutMode() => ParameterSample;

    private Mode FindMode()
    {
        Posterior.Prepare(Options.Mcmc, Options.Threads);
        return ModeFinder.Find(
            Posterior.Target,
            new ModeOptions
            {
                Restarts = Options.Restarts,
                Seed = Options.Seed,
                Threads = Options.Threads,
            }
        );
    }

    private Estimate[] EstimatesAtMode()
    {
        var values = Posterior.Quantities.At([Mode.Point])[0];
        var variances = Mode.ChainVariances(Posterior.Quantities)
            ?? AllLoadings?.Select(row => Vectors.Dot(row, row)).ToArray();
        HashSet<string> atBounds = [.. Mode.AtBounds.Select(i => Posterior.Trace.Coordinates[i].Name)];
        return
        [
            .. Posterior.Trace.Quantities.Select(
                (quantity, i) =>
                    new Estimate(
                        quantity,
                        values[i],
                        variances is null || quantity.IsConstant || atBounds.Contains(quantity.Name)
                            ? double.NaN
                            : Math.Sqrt(variances[i])
                    )
            ),
        ];
    }
}
