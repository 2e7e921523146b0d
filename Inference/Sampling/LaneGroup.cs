using System.Runtime.CompilerServices;
using BayesFish.Inference.Engines;

namespace BayesFish.Inference.Sampling;

/// <summary>Chains that share one kernel, a lane each, and so one thread.</summary>
internal sealed class LaneGroup(IKernel kernel, Chain[] chains, int dimension)
{
    private readonly AlignedBuffer whitened = new(dimension * kernel.Lanes);

    /// <summary>Runs every chain through a window, from its present position.</summary>
    public void Run(Window window, TriangularProduct factor, TriangularProduct transposed)
    {
        PhasePoint[] points = [.. chains.Select(chain => chain.Nuts.Current)];
        Evaluate(points, factor, transposed);
        Array.ForEach(chains, chain => chain.Begin(window));
        while (Tick(points, factor, transposed))
        {
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Tick(PhasePoint[] points, TriangularProduct factor, TriangularProduct transposed)
    {
        for (var lane = 0; lane < chains.Length; lane++)
        {
            points[lane] = chains[lane].IsRunning ? chains[lane].Nuts.Probe : chains[lane].Nuts.Current;
        }

        Evaluate(points, factor, transposed);
        var running = false;
        foreach (var chain in chains)
        {
            if (chain.IsRunning)
            {
                chain.Continue();
                running |= chain.IsRunning;
            }
        }

        return running;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void Evaluate(PhasePoint[] points, TriangularProduct factor, TriangularProduct transposed)
    {
        var lanes = kernel.Lanes;
        for (var lane = 0; lane < lanes; lane++)
        {
            // A spare lane repeats the last chain, as arbitrary numbers could slow the whole vector down.
            var point = points[Math.Min(lane, points.Length - 1)];
            var slot = whitened.Pointer + lane;
            foreach (var element in point.Elements(point.Position))
            {
                *slot = element;
                slot += lanes;
            }
        }

        factor.Apply(whitened.Span, kernel.Inputs, lanes);
        kernel.Run();
        var outputs = kernel.Outputs;
        transposed.Apply(outputs[lanes..], whitened.Span, lanes);
        for (var lane = 0; lane < points.Length; lane++)
        {
            points[lane].Potential = outputs[lane];
            var slot = whitened.Pointer + lane;
            foreach (ref var element in points[lane].Elements(points[lane].Gradient))
            {
                element = *slot;
                slot += lanes;
            }
        }
    }
}
