using BayesFish.Inference.Engines;
using BayesFish.Inference.Tensors;

namespace BayesFish.Inference.Sampling;

/// <summary>All chains, under one metric. They meet only between windows, so threads cannot change their draws.</summary>
internal sealed class Ensemble
{
    private readonly List<LaneGroup> groups = [];
    private readonly int threads;
    private TriangularProduct factor;
    private TriangularProduct transposed;

    public Ensemble(IFunction potential, Metric metric, IReadOnlyList<double[]> starts, long seed, int threads)
    {
        this.threads = threads;
        Chains = [.. starts.Select((_, number) => new Chain(potential.Dimension, Randomness.Stream(seed, "chain", number)))];
        for (var first = 0; first < Chains.Length;)
        {
            var kernel = potential.CreateKernel(Derivative.Gradient);
            kernel.ExpectManyRuns();
            var end = Math.Min(Chains.Length, first + kernel.Lanes);
            groups.Add(new LaneGroup(kernel, Chains[first..end], potential.Dimension));
            first = end;
        }

        Place(metric, starts);
    }

    public Chain[] Chains { get; }

    public Metric Metric { get; private set; }

    /// <summary>Gradients used so far, by all chains.</summary>
    public long Gradients { get; private set; }

    public void Run(Window window)
    {
        Workers.For(groups.Count, threads, group => groups[group].Run(window, factor, transposed));
        Gradients += Chains.Sum(chain => chain.Transitions.Sum(transition => (long)transition.Steps));
    }

    /// <summary>Changes the metric and leaves each chain where it is.</summary>
    public void Use(Metric metric) =>
        Place(metric,
            ToCoordinates([.. Chains.Select(chain => chain.Nuts.Current).Select(point => point.Elements(point.Position).ToArray())]));

    /// <summary>Points from the metric's variables.</summary>
    public double[][] ToCoordinates(IReadOnlyList<double[]> positions) => new Multiplier(factor, Metric.Dimension).Map(positions);

    [System.Diagnostics.CodeAnalysis.MemberNotNull(nameof(Metric), nameof(factor), nameof(transposed))]
    private void Place(Metric metric, IReadOnlyList<double[]> points)
    {
        Metric = metric;
        factor = new TriangularProduct(metric.Dimension, upper: false, (i, j) => metric.Factor[i, j]);
        transposed = new TriangularProduct(metric.Dimension, upper: true, (i, j) => metric.Factor[j, i]);
        foreach (var (chain, point) in Chains.Zip(points))
        {
            var current = chain.Nuts.Current;
            metric.Factor.SolveLower(point).CopyTo(current.Elements(current.Position));
        }
    }

    private sealed class Multiplier(TriangularProduct product, int dimension) : IKernel
    {
        private readonly double[] inputs = new double[dimension * Simd.Widest];
        private readonly double[] outputs = new double[dimension * Simd.Widest];

        public int Lanes => Simd.Widest;

        public Span<double> Inputs => inputs;

        public ReadOnlySpan<double> Outputs => outputs;

        public void Run() => product.Apply(inputs, outputs, Lanes);
    }
}
