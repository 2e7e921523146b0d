using BayesFish.Inference.Engines.Torch;
using BayesFish.Inference.Tensors;

namespace BayesFish.Inference.Engines.Dispatch;

/// <summary>Puts programs on engines.</summary>
internal static class Placement
{
    /// <param name="program">What to run.</param>
    /// <param name="engine">Where.</param>
    /// <param name="mostLanes">Points or directions that will be asked for at once. Torch pays for each lane.</param>
    public static IFunction On(this TensorProgram program, Engine engine, int mostLanes = int.MaxValue) =>
        engine == Engine.Torch ? OnTorch(program, mostLanes) : new CompiledFunction(program, Simd.Widest);

    /// <summary>Loads libtorch ahead of its first use.</summary>
    public static void LoadTorch() => TorchFunction.PrepareThread();

    // A method of its own, so that TorchSharp and libtorch load only when asked for.
    [System.Runtime.CompilerServices.MethodImpl(System.Runtime.CompilerServices.MethodImplOptions.NoInlining)]
    private static TorchFunction OnTorch(TensorProgram program, int mostLanes)
    {
        var size = ProgramSize.Of(program);
        return new(program.InputLength, new TorchProgram(program).Run, size.MeanLength, size.Scalars)
        {
            MostLanes = mostLanes,
        };
    }
}
