using System.Runtime.Intrinsics;
using BayesFish.Inference.Engines.Compiled;
using BayesFish.Inference.Engines.X64;
using BayesFish.Inference.Tensors;

namespace BayesFish.Inference.Engines.Dispatch;

/// <summary>How the compiled engine runs a listing.</summary>
internal enum Backend
{
    /// <summary>
    /// x64 code of our own where the machine can run it. Elsewhere interpreted at first, and then emitted.
    /// </summary>
    Fastest,

    Interpreted,

    /// <summary>As IL, which the JIT compiles.</summary>
    Emitted,
}

/// <summary>A program on the compiled engine. Each derivative is built once, when first asked for.</summary>
internal sealed class CompiledFunction : IFunction
{
    // Emitting takes as long as some thousands of interpreted runs: a mode seldom repays it, and a sampler soon does.
    private const int RunsBeforeEmitting = 4000;

    private readonly int lanes;
    private readonly Backend backend;
    private readonly Lazy<ScalarProgram> unrolled;
    private readonly Lazy<ScalarProgram> gradient;
    private readonly Lazy<Func<IKernel>>[] makers;
    private readonly Lock chainLock = new();
    private int[] chainCoordinates = [];
    private ChainTape? chain;

    /// <param name="program">What to run.</param>
    /// <param name="lanes">
    /// 2, 4 or 8. Any width is right on any processor; only <see cref="Simd.Widest"/> or less is fast.
    /// </param>
    /// <param name="backend">How.</param>
    /// <param name="data">A further input that is not differentiated. It comes last in every kernel.</param>
    public CompiledFunction(TensorProgram program, int lanes, Backend backend = Backend.Fastest, Tensor? data = null)
    {
        Dimension = program.InputLength;
        this.lanes = lanes;
        this.backend = backend;
        unrolled = new(() => ScalarProgram.Of(program, data));
        gradient = new(() => unrolled.Value.Differentiate(Derivative.Gradient));
        ScalarProgram Derived(Derivative derivative) =>
            derivative == Derivative.Gradient ? gradient.Value : unrolled.Value.Differentiate(derivative);
        makers = Arrays.Of((int)Derivative.JacobianProduct + 1, kind => new Lazy<Func<IKernel>>(() =>
            Compile(Derived((Derivative)kind))
        ));
    }

    public int Dimension { get; }

    public IKernel CreateKernel(Derivative derivative) => makers[(int)derivative].Value();

    public Func<IChainSolver>? Chain(int[] coordinates) => Chain(coordinates, data: []);

    /// <summary>The same, with the values of the input that is not differentiated.</summary>
    public Func<IChainSolver>? Chain(int[] coordinates, double[] data)
    {
        lock (chainLock)
        {
            if (!chainCoordinates.AsSpan().SequenceEqual(coordinates))
            {
                chain = ChainTape.Of(gradient.Value, coordinates);
                chainCoordinates = coordinates;
            }

            return chain is { } tape ? () => tape.NewSolver(data) : null;
        }
    }

    public Stretch[] Stretches(int[] coordinates) => unrolled.Value.Stretches(coordinates);

    public int? HessianBandwidth(int[] coordinates) => gradient.Value.HessianBandwidth(coordinates);

    private Func<IKernel> Compile(ScalarProgram program)
    {
        var listing = new Listing(program);
        var code = (backend == Backend.Fastest ? MachineCode.Of(listing, lanes) : null) ?? Portable(listing);
        return () => new CompiledKernel(code, listing, lanes);
    }

    private IKernelCode Portable(Listing listing)
    {
        var runs = backend switch
        {
            Backend.Emitted => 0,
            Backend.Interpreted => int.MaxValue,
            _ => RunsBeforeEmitting,
        };
        return lanes switch
        {
            2 => new PortableCode<Simd128, Vector128<double>>(listing, runs),
            4 => new PortableCode<Simd256, Vector256<double>>(listing, runs),
            8 => new PortableCode<Simd512, Vector512<double>>(listing, runs),
            _ => throw new InvalidOperationException($"Use 2, 4 or 8 lanes, not {lanes}."),
        };
    }
}
