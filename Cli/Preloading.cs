using System.Runtime.CompilerServices;
using BayesFish.Diagnostics.Reporting.Figures;
using BayesFish.Diagnostics.Runs;
using BayesFish.Inference;
using BayesFish.Inference.Engines.Dispatch;

namespace BayesFish.Cli;

/// <summary>Loads native libraries on a spare core, ahead of their use.</summary>
/// <remarks>
/// What fails here fails again where it is needed, and is reported there. libtorch takes a quarter of a second, in
/// which no thread can start and no other library can be searched for a function. So all that comes before it.
/// </remarks>
internal sealed class Preloading : IDisposable
{
    private const int MostReserved = 32;

    private readonly Task loading;

    private Preloading(Task loading) => this.loading = loading;

    /// <summary>
    /// Before a fit. Only the native tool has bound enough of its functions by then to go on meanwhile.
    /// </summary>
    public static Preloading BeforeFit(int threads, bool isQuick)
    {
        // Checksums and random streams both use the system's cryptography.
        _ = SavedFiles.Checksum([]);
        _ = Randomness.Stream(0, "");
        if (isQuick || threads == 1 || RuntimeFeature.IsDynamicCodeCompiled)
        {
            return new Preloading(Task.CompletedTask);
        }

        SpareThread.Reserve(Math.Min(2 * threads + 1, MostReserved));
        return InBackground(() =>
        {
            Draw();
            Placement.LoadTorch();
        });
    }

    /// <summary>After a fit, while the checks wait for libtorch, unless that has been done before it.</summary>
    public static Preloading AfterFit(int threads) =>
        threads > 1 && RuntimeFeature.IsDynamicCodeCompiled ? InBackground(Draw) : new(Task.CompletedTask);

    /// <summary>Waits, since a process that ends while a native library loads may crash.</summary>
    public void Dispose() => Task.WaitAny(loading);

    private static Preloading InBackground(Action load) =>
        new(
            Task.Factory.StartNew(load, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default)
        );

    /// <summary>A small figure with the marks that reports use.</summary>
    private static void Draw()
    {
        double[] values = [0, 1];
        Layer[] layers =
        [
            new Region("Region", 0, 1, 0, 1),
            new Band("Band", values, [0, 0], values),
            new Bars("Bars", values, values, 0.1),
            new Line("Line", values, values) { Dashed = true, Markers = true },
            new Points("Points", values, values) { Lower = values, Upper = values },
            new Rule("Rule", 0.5, Vertical: true),
            new Landmark("Landmark", 0.5, 0.5),
        ];
        FigureRenderer.Render(new Figure("", "Title", "", [new Panel("Panel", "x", "y", layers)]) { PanelHeight = 20 });
    }
}
