namespace BayesFish.Inference.Engines;

/// <summary>
/// Makers of kernels for H, the Hessian of a function in a sequence of its coordinates, with a ridge on its diagonal.
/// They take time in proportion to the length of the sequence.
/// </summary>
/// <param name="Solver">The point, the ridge and a vector b give H⁻¹b and then the pivots of H.</param>
/// <param name="DeterminantSlope">The point and the ridge give the gradient of ln det H, over all coordinates.</param>
internal sealed record ChainKernels(Func<IKernel> Solver, Func<IKernel> DeterminantSlope);

/// <summary>The first and last positions in a sequence of coordinates on which an output depends.</summary>
/// <remarks>If it depends on none, the last is before the first.</remarks>
internal readonly record struct Stretch(int First, int Last)
{
    public int Length => Math.Max(0, Last - First + 1);
}
