using System.Runtime.Intrinsics;
using BayesFish.Inference.Tensors;

namespace BayesFish.Inference.Engines.Compiled;

/// <summary>A program on the compiled engine. Each derivative is built once, when first asked for.</summary>
internal sealed class CompiledFunction : IFunction
{
    /// <summary>Emitting takes as long as some thousands of interpreted runs: a mode seldom repays it, and a sampler soon does.</summary>
    public const int DefaultRunsBeforeEmitting = 4000;

    private readonly Lazy<IKernelCode>[] code;

    /// <param name="program">What to run.</param>
    /// <param name="lanes">2, 4 or 8. Any width is right on any processor; only <see cref="Simd.Widest"/> or less is fast.</param>
    /// <param name="runsBeforeEmitting">How often a derivative is interpreted before machine code is made for it.</param>
    /// <param name="data">A further input that is not differentiated. It comes last in every kernel.</param>
    public CompiledFunction(TensorProgram program, int lanes, int runsBeforeEmitting = DefaultRunsBeforeEmitting, Tensor? data = null)
    {
        Dimension = program.InputLength;
        code = [.. Enum.GetValues<Derivative>().Select(derivative => new Lazy<IKernelCode>(() =>
        {
            var derived = program.Differentiate(derivative);
            var listing = new Listing(new ScalarGraph(data is null ? derived : derived with { Inputs = [.. derived.Inputs, data] }));
            return lanes switch
            {
                2 => new KernelCode<Simd128, Vector128<double>>(listing, runsBeforeEmitting),
                4 => new KernelCode<Simd256, Vector256<double>>(listing, runsBeforeEmitting),
                8 => new KernelCode<Simd512, Vector512<double>>(listing, runsBeforeEmitting),
                _ => throw new ArgumentOutOfRangeException(nameof(lanes), lanes, "Use 2, 4 or 8 lanes."),
            };
        }))];
    }

    public int Dimension { get; }

    public IKernel CreateKernel(Derivative derivative) => code[(int)derivative].Value.CreateKernel();
}
