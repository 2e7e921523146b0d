using BayesFish.Diagnostics.Figures;
using BayesFish.Inference.Engines;
using BayesFish.Inference.Tensors;

namespace BayesFish.Cli;

/// <summary>Loads libtorch and the drawing code on a spare core while the model is traced, which takes only one.</summary>
/// <remarks>What fails here fails again where it is needed, and is reported there.</remarks>
internal sealed class Preloading(int threads) : IDisposable
{
    private readonly Task loading = threads > 1 ? Task.Run(Load) : Task.CompletedTask;

    /// <summary>Waits, since a process that ends while a native library loads may crash.</summary>
    public void Dispose() => Task.WaitAny(loading);

    private static void Load()
    {
        var x = Tensor.Input(1);
        new TensorProgram([x], x * x).On(Engine.Torch).CreateKernel(Derivative.Gradient).Run();
        double[] values = [0, 1];
        FigureRenderer.Render(new Figure("", "", "", [new Panel("", "", "", [new Line("Line", values, values)])]));
    }
}
