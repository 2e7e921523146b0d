using System.Collections;
using BayesFish.Inference.Engines;
using BayesFish.Inference.Tensors;

namespace BayesFish.Inference.Sampling;

/// <summary>
/// All chains, under one metric. They meet only between windows, so threads cannot change their draws.
/// </summary>
internal sealed class Ensemble
{
    /// <summary>
    /// Gradients after which a group lets another have its thread: enough to repay refilling the cache.
    /// </summary>
    public const int Turn = 256;

    private readonly List<Group> groups = [];
    private readonly int threads;

    public Ensemble(IFunction potential, Metric metric, double[][] starts, long seed, int threads)
    {
        this.threads = threads;
        Metric = metric;
        Chains = Arrays.Of(starts.Length, number => new Chain(
            potential.Dimension,
            Randomness.Stream(seed, "chain", number)
        )
        {
            Position = metric.FromCoordinates(starts[number]),
        });
        for (var first = 0; first < Chains.Length;)
        {
            var kernel = potential.CreateKernel(Derivative.Gradient);
            kernel.ExpectManyRuns();
            var end = Math.Min(Chains.Length, first + kernel.Lanes);
            groups.Add(new Group(new WhitenedKernel(kernel, potential.Dimension), Chains[first..end]));
            first = end;
        }
    }

    public Chain[] Chains { get; }

    public Metric Metric { get; private set; }

    /// <summary>Gradients used so far, by all chains.</summary>
    public long Gradients { get; private set; }

    /// <summary>Of the last window, by chain.</summary>
    public Transition[][] Transitions => Array.ConvertAll(Chains, chain => chain.Transitions);

    public void Run(Window window)
    {
        Array.ForEach(Chains, chain => chain.Begin(window));
        Workers.Interleave(groups.ConvertAll(group => group.Run(window, Metric)), threads);
        foreach (var chain in Chains)
        {
            foreach (var transition in chain.Transitions)
            {
                Gradients += transition.Steps;
            }
        }
    }

    /// <summary>Fits the metric to the last window, and leaves each chain where it is.</summary>
    public void RefitMetric()
    {
        var metric = Metric.Refit(
            [.. Chains.SelectMany(chain => chain.Positions)],
            [.. Chains.SelectMany(chain => chain.Gradients)],
            threads
        );
        var points = Metric.ToCoordinates(Array.ConvertAll(Chains, chain => chain.Position));
        for (var number = 0; number < Chains.Length; number++)
        {
            Chains[number].Position = metric.FromCoordinates(points[number]);
        }

        Metric = metric;
    }

    /// <summary>The draws of the last window in the model's coordinates, by chain.</summary>
    public double[][][] Points() =>
        Workers.Map(Chains.Length, threads, number => Metric.ToCoordinates(Chains[number].Positions));

    private sealed class Group(WhitenedKernel kernel, Chain[] chains)
    {
        private LockstepGroup? lockstep;
        private NutsGroup? nuts;

        public IEnumerator Run(Window window, Metric metric) =>
            window.PathSteps is { } longest
                ? (lockstep ??= new(kernel, chains)).Run(window, longest, metric)
                : (nuts ??= new(kernel, chains)).Run(window, metric);
    }
}
