using System.Diagnostics;
using System.Globalization;
using System.Text.Json.Nodes;
using BayesFish.Inference.Engines;
using BayesFish.Inference.Modelling;
using BayesFish.Inference.Optimisation;
using BayesFish.Inference.Tensors;
using BayesFish.Models;

namespace BayesFish.Benchmarks;

/// <summary>BayesFish beside Stan, TMB and JAGS on the same posteriors. Figures are medians over seeds.</summary>
/// <remarks>Arguments: the number of seeds (3), then any of the parts tmb, cod, albacore and lengths (all).</remarks>
internal static class Peers
{
    // In Monte Carlo errors of the difference. A run compares about a hundred quantiles.
    private const double Disagreement = 4.5;

    private static string Cod => Workspace.Reference("pacific-cod-5abcd/iscam/pcod.dat");

    public static void Run(string[] arguments)
    {
        int[] seeds = [.. Enumerable.Range(1, arguments.Length > 0 ? int.Parse(arguments[0], CultureInfo.InvariantCulture) : 3)];
        var parts = new Dictionary<string, Action>
        {
            ["tmb"] = () => AgainstTmb(seeds),

            // With a diagonal metric Stan is some seven times slower on cod, and takes a quarter of an hour a seed.
            ["cod"] = () => Sampling("Cod", Cod, seeds, ["cod-stan-dense"]),
            ["albacore"] = () => Sampling(
                "Albacore", Workspace.Reference("../cases/albacore.toml"), seeds, ["albacore-stan", "albacore-stan-dense"],
                    ["albacore-jags"]),
            ["lengths"] = () => Sampling(
                "Fournier-Doonan", Workspace.Reference("../cases/fournier-doonan.toml"), seeds, ["lengths-stan", "lengths-stan-dense"]),
        };
        Console.WriteLine($"{Simd.Widest} SIMD lanes, {seeds.Length} seeds");
        foreach (var part in arguments.Length > 1 ? arguments[1..] : [.. parts.Keys])
        {
            parts[part]();
        }
    }

    /// <summary>Each peer is a list of settings, of which the best on the first seed is kept.</summary>
    private static void Sampling(string name, string input, int[] seeds, params string[][] peers)
    {
        var ours = Array.ConvertAll(seeds, seed =>
        {
            Fit(input, seed, threads: 1, "--mcmc");
            return Workspace.Peer("bayesfish", seed, Workspace.Scratch("fit"));
        });
        var rate = Workspace.Median(ours.Select(Rate));
        Console.WriteLine($"{name}: {rate:F0} ESS/s in {Median(ours, "seconds"):F2} s");
        foreach (var settings in peers)
        {
            var first = settings.Select(setting => Workspace.Peer(setting, seeds[0])).MaxBy(Rate)!;
            JsonNode[] runs = [first, .. seeds[1..].Select(seed => Workspace.Peer((string)first["case"]!, seed))];
            var (theirs, gap) = (Workspace.Median(runs.Select(Rate)), ours.Zip(runs, LargestGap).Max());
            Console.WriteLine($"  {first["case"]} ({first["version"]}): {theirs:F1} ESS/s in {Median(runs, "seconds"):F1} s; "
                + $"ratio {rate / theirs:F0}; quantiles differ by at most {gap:F1} Monte Carlo errors");
            if (first["warmup_seconds"] is not null)
            {
                var warm = Workspace.Median(runs.Select(run => Of(run, "min_ess") / (Of(run, "seconds") - Of(run, "warmup_seconds"))));
                Console.WriteLine($"    without its warm-up {warm:F1} ESS/s; compiling took a further {Of(first, "compile_seconds"):F0} s");
            }

            if (!(gap < Disagreement))
            {
                Console.WriteLine("    THE POSTERIORS DISAGREE");
                Environment.ExitCode = 1;
            }
        }
    }

    private static void AgainstTmb(int[] seeds)
    {
        var runs = Array.ConvertAll(seeds, seed => Workspace.Peer("cod-tmb", seed));
        var (tmb, tmbGradient) = (Median(runs, "seconds"), Median(runs, "microseconds_per_gradient"));
        var posterior = new Posterior(Assessment.Load(Cod));
        var mode = ModeFinder.Find(posterior.Target, new ModeOptions());
        Console.WriteLine(
            $"Cod, {runs[0]["version"]}: mode with errors {tmb:F3} s, after {Of(runs[0], "compile_seconds"):F0} s of compiling; "
            + $"objectives differ by {Math.Abs(Of(runs[0], "objective") - mode.Objective):E0}");

        var kernel = posterior.Target.Potential.CreateKernel(Derivative.Gradient);
        kernel.WriteAll(mode.Point);
        var gradient = 1e6 * Warm(kernel.Run, 10_000) / kernel.Lanes;
        Console.WriteLine($"  gradient for each chain {gradient:F2} µs; TMB {tmbGradient:F1} µs; ratio {tmbGradient / gradient:F1}");
        var compiled = Warm(() => ModeFinder.Find(posterior.Target, new ModeOptions { Restarts = 0 }).Loadings(posterior.Quantities), 10);
        Console.WriteLine($"  one search with errors, once compiled {compiled:F3} s; {tmb / compiled:F1} times as fast");

        (double Inference, double Process, double Memory) Time(int threads, params string[] options)
        {
            var fits = Array.ConvertAll(seeds, seed => Fit(Cod, seed, threads, options));
            return (Workspace.Median(fits.Select(fit => fit.Inference)), Workspace.Median(fits.Select(fit => fit.Process.Seconds)),
                fits.Max(fit => fit.Process.PeakMegabytes));
        }

        var cold = Time(1, "--restarts", "0").Inference;
        Console.WriteLine($"  the same in a new process {cold:F3} s; {tmb / cold:F2} times as fast");
        var (whole, sampled) = (Time(2), Time(2, "--mcmc"));
        Console.WriteLine($"  whole process on two cores: mode {whole.Process:F2} s, {whole.Process / tmb:F1} times TMB's; "
            + $"--mcmc {sampled.Process:F2} s, {sampled.Process / tmb:F1} times, in {sampled.Memory:F0} MB");
        var (usual, longer) = (
            Time(1, "--mcmc").Inference / sampled.Inference,
            Time(1, "--mcmc", "--draws", "2000").Inference / Time(2, "--mcmc", "--draws", "2000").Inference);
        Console.WriteLine($"  two threads against one: {usual:F2} times by default, {longer:F2} with 2,000 draws a chain");
    }

    private static (Finished Process, double Inference) Fit(string input, int seed, int threads, params string[] options)
    {
        var folder = Workspace.Scratch("fit");
        var process = Workspace.RunOn(
            threads, Workspace.Tool, ["fit", input, "--seed", $"{seed}", "--threads", $"{threads}", "--out", folder, .. options]);
        return (process, Of(JsonNode.Parse(File.ReadAllText(Path.Combine(folder, "run.json")))!["seconds"]!, "inference"));
    }

    /// <summary>The seconds for one call, as the median of seven batches.</summary>
    private static double Warm(Action call, int batch) => Workspace.Median(Enumerable.Range(0, 7).Select(_ =>
    {
        var clock = Stopwatch.StartNew();
        for (var i = 0; i < batch; i++)
        {
            call();
        }

        return clock.Elapsed.TotalSeconds / batch;
    }));

    private static double LargestGap(JsonNode ours, JsonNode theirs) => (
        from quantity in theirs["quantiles"]!.AsObject()
        from i in Enumerable.Range(0, quantity.Value!["value"]!.AsArray().Count)
        let own = ours["quantiles"]![quantity.Key]!
        select Math.Abs((double)own["value"]![i]! - (double)quantity.Value!["value"]![i]!)
            / double.Hypot((double)own["error"]![i]!, (double)quantity.Value!["error"]![i]!)).Max();

    private static double Rate(JsonNode run) => Of(run, "min_ess") / Of(run, "seconds");

    private static double Of(JsonNode run, string key) => (double)run[key]!;

    private static double Median(JsonNode[] runs, string key) => Workspace.Median(runs.Select(run => Of(run, key)));
}
