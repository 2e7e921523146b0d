using BayesFish.Diagnostics.Comparison;
using BayesFish.Diagnostics.Fitting;
using BayesFish.Diagnostics.Review;
using BayesFish.Inference;
using BayesFish.Inference.Modelling;
using BayesFish.Models;
using BayesFish.Models.Input;

namespace BayesFish.Diagnostics.Sensitivity;

/// <summary>How one scenario came out: a fit, or the reason that there is none.</summary>
internal sealed record ScenarioResult(Scenario Scenario, Candidate? Fit, string? Failure = null);

/// <summary>The scenarios of a sensitivity run, read and checked but not yet fitted.</summary>
internal sealed class SweepPlan
{
    private readonly HashSet<(string Series, int Time)> unshared = [];

    /// <param name="input">An assessment file or iscam data file.</param>
    /// <param name="overrides">Settings for all scenarios.</param>
    /// <param name="variations">What differs between them.</param>
    /// <param name="threads">For reading.</param>
    /// <exception cref="InputException">No scenario can be read.</exception>
    public SweepPlan(string input, IReadOnlyList<string> overrides, IReadOnlyList<Variation> variations, int threads)
    {
        (Overrides, Variations, Scenarios) = (overrides, variations, Scenario.Grid(variations));
        var problems = new List<InputProblem>();
        Example = Scenarios.Select(scenario => Attempt(() => Assessment.Load(input, [.. overrides, .. scenario.Overrides]), problems))
            .FirstOrDefault(assessment => assessment is not null) ?? throw new InputException([.. problems.Distinct()]);
        if (!VariesData)
        {
            var observed = Workers.Map(Scenarios.Length, threads, i => Attempt(() => Load(Scenarios[i]), [])?.Trace().Trace.Data
                .ToLookup(datum => datum.Series, datum => datum.Time)).OfType<ILookup<string, int>>().ToList();
            unshared = [.. from data in observed
                           from series in data
                           where observed.TrueForAll(other => other.Contains(series.Key))
                           from time in series.Except(observed.Select(other => other[series.Key]).Aggregate(Enumerable.Intersect))
                           select (series.Key, time)];
        }
    }

    /// <summary>The first scenario that can be read, which stands for all in titles and units.</summary>
    public Assessment Example { get; }

    public IReadOnlyList<string> Overrides { get; }

    public IReadOnlyList<Variation> Variations { get; }

    public Scenario[] Scenarios { get; }

    public bool VariesData => Variations.Any(variation => variation.Key.Split('.')[0] == "data");

    /// <summary>Observations that some scenario cannot predict, as its lag is too long, and which are therefore fitted by none.</summary>
    public IReadOnlyCollection<(string Series, int Time)> LeftOut => unshared;

    /// <summary>Fits every scenario, sharing the threads between them. One that fails does not stop the others.</summary>
    /// <param name="options">Of each fit.</param>
    /// <param name="finished">Told each fit before its draws are let go.</param>
    public Sweep Run(FitOptions options, Action<Scenario, FitReview>? finished = null)
    {
        var each = options with { Threads = Math.Max(1, options.Threads / Scenarios.Length), Progress = null };
        var done = 0;
        return new Sweep(this, Workers.Map(Scenarios.Length, options.Threads, i =>
        {
            var result = Run(Scenarios[i], each, finished);
            options.Progress?.Invoke("Fitting scenarios", Interlocked.Increment(ref done) / (double)Scenarios.Length);
            return result;
        }));
    }

    private static Assessment? Attempt(Func<Assessment> load, List<InputProblem> problems)
    {
        try
        {
            return load();
        }
        catch (InputException error)
        {
            problems.AddRange(error.Problems);
            return null;
        }
    }

    private ScenarioResult Run(Scenario scenario, FitOptions options, Action<Scenario, FitReview>? finished)
    {
        try
        {
            var review = new FitReview(Fit.Run(Load(scenario), options, IsLeftOut), compareEngines: false);
            finished?.Invoke(scenario, review);
            return new ScenarioResult(scenario, new Candidate(scenario.Label, review));
        }
        catch (Exception error) when (error is InputException or InferenceException)
        {
            return new ScenarioResult(scenario, null, error.Message.ReplaceLineEndings("; "));
        }
    }

    private bool IsLeftOut(Datum datum) => unshared.Contains((datum.Series, datum.Time));

    private Assessment Load(Scenario scenario) =>
        Assessment.Load(Example.Path, [.. Overrides, .. scenario.Overrides], Example.Files.Fork());
}
