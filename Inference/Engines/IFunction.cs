using BayesFish.Inference.Tensors;

namespace BayesFish.Inference.Engines;

/// <summary>The ways to run a tensor program.</summary>
internal enum Engine
{
    /// <summary>Unrolled to scalars and emitted as machine code, one point in each SIMD lane.</summary>
    Compiled,

    /// <summary>TorchSharp tensors, differentiated by libtorch's autograd.</summary>
    Torch,
}

/// <summary>
/// A differentiable function on an engine: all that the optimiser and the sampler know of a model. Thread-safe.
/// </summary>
internal interface IFunction
{
    int Dimension { get; }

    /// <summary>A new kernel for the function or one of its derivatives.</summary>
    IKernel CreateKernel(Derivative derivative);

    /// <summary>
    /// Makes solvers for a sequence of coordinates. Null if the engine has none, or it is no narrow chain.
    /// </summary>
    Func<IChainSolver>? Chain(int[] coordinates) => null;

    /// <summary>For each output, the part of a sequence of coordinates that it uses. Null if not known.</summary>
    Stretch[]? Stretches(int[] coordinates) => null;

    /// <summary>How far from the diagonal the Hessian of such a sequence reaches. Null if not known.</summary>
    int? HessianBandwidth(int[] coordinates) => null;
}

/// <summary>What can be asked of any function.</summary>
internal static class Functions
{
    /// <summary>The function's outputs at each point.</summary>
    public static double[][] At(this IFunction function, IReadOnlyList<double[]> points) =>
        function.CreateKernel(Derivative.None).Map(points);
}
