using BayesFish.Inference.Tensors;

namespace BayesFish.Inference.Engines.Dispatch;

/// <summary>A compiled function whose last inputs, which are not differentiated, are held at given numbers.</summary>
internal sealed class BoundFunction(CompiledFunction function, double[] numbers) : IFunction
{
    public int Dimension => function.Dimension;

    public IKernel CreateKernel(Derivative derivative)
    {
        var kernel = function.CreateKernel(derivative);
        var free = kernel.Inputs.Length / kernel.Lanes - numbers.Length;
        for (var lane = 0; lane < kernel.Lanes; lane++)
        {
            kernel.Write(lane, numbers, free);
        }

        return new BoundKernel(kernel, free * kernel.Lanes);
    }

    public Func<IChainSolver>? Chain(int[] coordinates) => function.Chain(coordinates, numbers);

    public Stretch[] Stretches(int[] coordinates) => function.Stretches(coordinates);

    public int? HessianBandwidth(int[] coordinates) => function.HessianBandwidth(coordinates);

    private sealed class BoundKernel(IKernel kernel, int inputLength) : IKernel
    {
        public int Lanes => kernel.Lanes;

        public Span<double> Inputs => kernel.Inputs[..inputLength];

        public ReadOnlySpan<double> Outputs => kernel.Outputs;

        public void Run() => kernel.Run();

        public void ExpectManyRuns() => kernel.ExpectManyRuns();
    }
}
