using System.Globalization;
using BayesFish.Inference;
using BayesFish.Inference.Engines;

namespace BayesFish.Benchmarks;

/// <summary>BayesFish beside Stan, TMB and JAGS on the same posteriors.</summary>
/// <remarks>
/// Arguments: the number of seeds (5), then any of the parts tmb, continuous, frequencies, threads, albacore, lengths,
/// frequencies-mcmc and cod (all). The programs take turns within each seed, so that they meet the same disturbances,
/// and each figure is a median over seeds.
/// </remarks>
internal static class Peers
{
    public static void Run(string[] arguments)
    {
        int[] seeds =
        [
            .. Enumerable.Range(1, arguments.Length > 0 ? int.Parse(arguments[0], CultureInfo.InvariantCulture) : 5),
        ];
        var parts = new Dictionary<string, Action>
        {
            ["tmb"] = () => ModePeers.Run(seeds),
            ["continuous"] = () => ContinuousPeers.Run(seeds),
            ["frequencies"] = () => FrequencyPeers.Run(seeds),
            ["threads"] = () => Threads(seeds),
            ["albacore"] = () =>
                SamplingPeers.Run(
                    "Albacore",
                    Workspace.Case("albacore"),
                    seeds,
                    "albacore-stan-dense",
                    "albacore-stan",
                    "albacore-jags"
                ),
            ["lengths"] = () =>
                SamplingPeers.Run(
                    "Fournier-Doonan",
                    Workspace.Case("fournier-doonan"),
                    seeds,
                    "lengths-stan-dense",
                    "lengths-stan"
                ),
            ["frequencies-mcmc"] = () =>
                SamplingPeers.Run(
                    "Length frequencies",
                    Workspace.Case("length-frequencies"),
                    seeds,
                    "frequencies-stan-dense"
                ),

            // With a diagonal metric Stan takes too long on cod.
            ["cod"] = () => SamplingPeers.Run("Cod", ToolFit.Cod, seeds, "cod-stan-dense"),
        };
        Console.WriteLine($"{Simd.Widest} SIMD lanes, {seeds.Length} seeds");
        foreach (var part in arguments.Length > 1 ? arguments[1..] : [.. parts.Keys])
        {
            parts[part]();
        }
    }

    /// <summary>
    /// Two processes side by side share nothing, so they show how much a second core can give on this machine.
    /// </summary>
    private static void Threads(int[] seeds)
    {
        var runs = seeds
            .SelectMany(seed => Enumerable.Repeat(seed, 3))
            .Select(seed =>
            {
                double Seconds(int threads, int core = 0) =>
                    ToolFit.Of(ToolFit.Cod, seed, threads, ["--mcmc", "--quick"], core).Inference;
                return (One: Seconds(1), Two: Seconds(2), Pair: Workers.Map(2, 2, core => Seconds(1, core)));
            })
            .ToList();
        Console.WriteLine(
            $"Cod --mcmc: two threads are {Workspace.Spread(runs.Select(run => run.One / run.Two), "F2")} times as "
                + "fast as one; "
                + $"two processes do {Workspace.Spread(runs.Select(run => run.Pair.Sum(own => run.One / own)), "F2")} "
                + "times the work"
        );
    }
}
