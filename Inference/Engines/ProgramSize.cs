using BayesFish.Inference.Tensors;

namespace BayesFish.Inference.Engines;

/// <summary>
/// How much arithmetic a program does, and in what pieces. It is read from the graph, without unrolling it.
/// </summary>
/// <param name="Operations">Operations on whole tensors, for each of which libtorch has a fixed cost.</param>
/// <param name="Scalars">
/// The elements that they compute or sum, each of which the compiled engine has to unroll.
/// </param>
internal sealed record ProgramSize(int Operations, long Scalars)
{
    // Where libtorch overtakes: `engines` in benchmarks/ measures both.
    private const long MostScalarsToUnroll = 100_000;
    private const double ShortestMeanForTorch = 500;

    // A sampler repays any compiling, so the limit is memory: more than a kilobyte for each scalar.
    private const long MostScalarsToSample = 1_000_000;

    /// <summary>A gradient takes a millisecond or so, which outweighs all that a fit does between gradients.</summary>
    public bool IsLarge => Scalars > MostScalarsToUnroll;

    public double MeanLength => (double)Scalars / Math.Max(1, Operations);

    /// <summary>
    /// Torch for much arithmetic in long tensors. A recursion of scalars stays compiled, however long it is.
    /// </summary>
    public Engine Suited(bool sampling) =>
        Scalars > (sampling ? MostScalarsToSample : MostScalarsToUnroll) && MeanLength >= ShortestMeanForTorch
            ? Engine.Torch
            : Engine.Compiled;

    public static ProgramSize Of(TensorProgram program)
    {
        var operations = program.Order.FindAll(node => node.Operands.Length > 0);

        // Gathers and concatenations only rename elements, which unrolls to nothing.
        return new(
            operations.Count,
            operations.Sum(node =>
                node.Op switch
                {
                    Op.Gather or Op.Concat or Op.Detach => 0L,
                    Op.Scatter => node.Operands[0].Length,
                    _ => node.Length,
                }
            )
        );
    }
}
