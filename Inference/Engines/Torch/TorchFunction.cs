using BayesFish.Inference.Tensors;
using TorchSharp;

namespace BayesFish.Inference.Engines.Torch;

/// <summary>A function of TorchSharp tensors, differentiated by libtorch's autograd.</summary>
/// <param name="dimension">The length of one point.</param>
/// <param name="function">
/// Maps float64 points of shape [dimension, n] to outputs of shape [outputs, n], column by column.
/// </param>
/// <param name="meanLength">Elements in a typical tensor of the function, for one point.</param>
/// <param name="scalars">Elements in all its tensors together.</param>
internal sealed class TorchFunction(
    int dimension,
    Func<torch.Tensor, torch.Tensor> function,
    double meanLength = 1,
    long scalars = 1
) : IFunction
{
    // libtorch's cost is per operation, hardly per point, so batches are as wide as their callers can fill.
    private const int GradientLanes = 16;
    private const int BatchLanes = 256;

    // Tensors this long cost by the element, so that further lanes would only multiply the time and memory of one
    // point.
    private const double ShortestUnbatched = 500;

    // Over all lanes. Each is kept several times over for second derivatives.
    private const long MostScalars = 2_000_000;
    private const long MostScalarsForGradient = 4 * MostScalars;

    [ThreadStatic]
    private static bool isThreadPrepared;

    public int Dimension => dimension;

    /// <summary>For a caller that has no more points or directions than this.</summary>
    public int MostLanes { get; init; } = BatchLanes;

    /// <summary>Loads libtorch if need be, and holds it to the calling thread.</summary>
    /// <remarks>
    /// Work is shared at a higher level, where --threads applies, and libtorch's threads would spin beside ours. It
    /// keeps the setting for each caller apart.
    /// </remarks>
    public static void PrepareThread()
    {
        if (!isThreadPrepared)
        {
            torch.set_num_threads(1);
            isThreadPrepared = true;
        }
    }

    public IKernel CreateKernel(Derivative derivative) =>
        derivative switch
        {
            Derivative.None => new Kernel(this, derivative, Narrowed(BatchLanes), directions: 0),
            Derivative.Gradient => new Kernel(
                this,
                derivative,
                Narrowed(GradientLanes, MostScalarsForGradient),
                directions: 0
            ),
            _ => new Kernel(
                this,
                derivative,
                Narrowed(Math.Min(dimension, BatchLanes)),
                derivative == Derivative.ThirdOrderProduct ? 2 : 1
            ),
        };

    private static torch.Tensor Gradient(torch.Tensor output, torch.Tensor input, bool again)
    {
        var gradient = output.requires_grad
            ? torch.autograd.grad(
                [output.sum()],
                [input],
                retain_graph: again,
                create_graph: again,
                allow_unused: true
            )[0]
            : null;
        return gradient is null || gradient.IsInvalid ? torch.zeros_like(input) : gradient;
    }

    private int Narrowed(int lanes, long most = MostScalars) =>
        meanLength < ShortestUnbatched
            ? (int)Math.Max(1, Math.Min(Math.Min(lanes, MostLanes), most / Math.Max(1, scalars)))
            : 1;

    private torch.Tensor Compute(Derivative derivative, torch.Tensor inputs)
    {
        var x = inputs.narrow(0, 0, dimension).clone().requires_grad_(derivative != Derivative.None);
        var y = function(x);
        torch.Tensor Direction(int number) => inputs.narrow(0, number * dimension, dimension);
        switch (derivative)
        {
            case Derivative.None:
                return y;
            case Derivative.Gradient:
                return torch.cat([y, Gradient(y, x, again: false)], 0);
            case Derivative.HessianProduct:
                return Gradient(Gradient(y, x, again: true) * Direction(1), x, again: false);
            case Derivative.ThirdOrderProduct:
                return Gradient(
                    Gradient(Gradient(y, x, again: true) * Direction(1), x, again: true) * Direction(2),
                    x,
                    again: false
                );
            default:
                var weights = torch.ones_like(y).requires_grad_();
                return Gradient(Gradient(y * weights, x, again: true) * Direction(1), weights, again: false);
        }
    }

    private sealed class Kernel(TorchFunction owner, Derivative derivative, int lanes, int directions) : IKernel
    {
        private readonly double[] inputs = new double[(1 + directions) * owner.Dimension * lanes];
        private double[] outputs = [];

        public int Lanes => lanes;

        public Span<double> Inputs => inputs;

        public ReadOnlySpan<double> Outputs => outputs;

        public void Run()
        {
            PrepareThread();
            using var scope = torch.NewDisposeScope();
            var result = owner.Compute(derivative, torch.tensor(inputs, [inputs.Length / lanes, lanes], torch.float64));
            outputs = result.numel() == 0 ? [] : result.detach().contiguous().data<double>().ToArray();
        }
    }
}
