using System.Diagnostics;
using System.Text.Json.Nodes;
using BayesFish.Inference.Engines;
using BayesFish.Inference.Modelling;
using BayesFish.Inference.Optimisation;
using BayesFish.Inference.Tensors;
using BayesFish.Models;

namespace BayesFish.Benchmarks;

/// <summary>BayesFish beside Stan and TMB on the same posterior, on one core.</summary>
internal static class Peers
{
    public static void Run(string[] arguments)
    {
        var cod = Workspace.Reference("pacific-cod-5abcd/iscam/pcod.dat");
        var (ours, tmb) = (MicrosecondsPerGradient(cod), (double)Workspace.Peer("cod-tmb", 1)["microseconds_per_gradient"]!);
        Console.WriteLine($"Cod gradient for each chain: {ours:F2} µs; TMB {tmb:F1} µs; ratio {tmb / ours:F1}");

        var folder = Workspace.Scratch("cod");
        var run = Workspace.Run(
            Workspace.Tool, "fit", cod, "--mcmc", "--threads", "1", "--out", folder);
        var seconds = (double)JsonNode.Parse(File.ReadAllText(Path.Combine(folder, "run.json")))!["seconds"]!["inference"]!;
        var rate = (double)Workspace.Peer("bayesfish", 1, folder)["min_ess"]! / seconds;
        var stan = (double)Workspace.Peer("cod-stan-dense", 1)["ess_per_second"]!;
        Console.WriteLine($"Cod ESS a second: {rate:F0}; Stan {stan:F1}; ratio {rate / stan:F0}; peak memory {run.PeakMegabytes:F0} MB");
    }

    private static double MicrosecondsPerGradient(string input)
    {
        const int Runs = 20_000;
        var target = new Posterior(Assessment.Load(input)).Target;
        var kernel = target.Potential.CreateKernel(Derivative.Gradient);
        kernel.WriteAll(ModeFinder.Find(target, new ModeOptions()).Point);
        return Workspace.Median(Enumerable.Range(0, 5).Select(_ =>
        {
            var clock = Stopwatch.StartNew();
            for (var run = 0; run < Runs; run++)
            {
                kernel.Run();
            }

            return clock.Elapsed.TotalMicroseconds / Runs / kernel.Lanes;
        }));
    }
}
