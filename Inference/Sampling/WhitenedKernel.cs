using System.Numerics;
using BayesFish.Inference.Engines;

namespace BayesFish.Inference.Sampling;

/// <summary>
/// The potential and its gradient in a metric's variables, for one thread, laid out as in <see cref="IKernel"/>.
/// </summary>
internal sealed class WhitenedKernel(IKernel kernel, int dimension)
{
    private readonly AlignedBuffer positions = Padded(dimension * kernel.Lanes);
    private readonly AlignedBuffer gradients = Padded(dimension * kernel.Lanes);

    public int Dimension => dimension;

    public int Lanes { get; } = kernel.Lanes;

    public Span<double> Positions => positions.Span;

    public Span<double> Gradients => gradients.Span;

    public ReadOnlySpan<double> Potentials => kernel.Outputs[..Lanes];

    /// <summary>
    /// Puts a chain in each lane. A spare one repeats the last, as arbitrary numbers could slow the whole vector down.
    /// </summary>
    public void Place(Chain[] chains)
    {
        for (var lane = 0; lane < Lanes; lane++)
        {
            Write(lane, chains[Math.Min(lane, chains.Length - 1)].Position);
        }
    }

    public void Write(int lane, ReadOnlySpan<double> position) =>
        KernelLanes.Scatter(position, Positions[lane..], Lanes);

    public void Run(Metric metric)
    {
        metric.Lower(Positions, kernel.Inputs, Lanes);
        kernel.Run();
        metric.Upper(kernel.Outputs[Lanes..], Gradients, Lanes);
    }

    /// <summary>Zeros, filled out to whole SIMD words.</summary>
    private static AlignedBuffer Padded(int length) => new(length + (-length & (Vector<double>.Count - 1)));
}
