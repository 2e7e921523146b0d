using BayesFish.Inference.Tensors;

namespace BayesFish.Inference.Engines;

/// <summary>A function that is put on its engine only if it is used.</summary>
internal sealed class DeferredFunction(int dimension, Func<IFunction> make) : IFunction
{
    private readonly Lazy<IFunction> function = new(make);

    public int Dimension => dimension;

    public IKernel CreateKernel(Derivative derivative) => function.Value.CreateKernel(derivative);

    public Func<IChainSolver>? Chain(int[] coordinates) => function.Value.Chain(coordinates);
}
