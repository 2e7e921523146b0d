namespace BayesFish.Benchmarks;

/// <summary>The mode of the production model in continuous time, with its standard errors, beside a TMB twin.</summary>
/// <remarks>Our side is a new process on one core, so it includes compiling. TMB's does not.</remarks>
internal static class ContinuousPeers
{
    private const double SameObjective = 1e-4;

    public static void Run(int[] seeds)
    {
        foreach (var stock in new[] { "albacore", "lobster" })
        {
            string[] overrides =
            [
                $"data.catch='{Workspace.Reference($"spict/{stock}-catch.csv")}'",
                $"data.index='{Workspace.Reference($"spict/{stock}-index.csv")}'",
            ];
            string[] options =
            [
                "--quick",
                "--restarts",
                "0",
                .. overrides.SelectMany(setting => new[] { "--set", setting }),
            ];
            var input = Workspace.Case("spict-albacore");
            var posterior = new Inference.Modelling.Posterior(Models.Assessment.Load(input, overrides));
            var mode = Inference.Optimisation.ModeFinder.Find(posterior.Target, new() { Restarts = 0 });
            var turns = Array.ConvertAll(seeds, seed =>
                (
                    Tmb: Workspace.Peer("continuous-tmb", seed, stock),
                    Own: ToolFit.Of(input, seed, threads: 1, options).Inference
                )
            );

            var gap = turns.Max(turn => Math.Abs(turn.Tmb.Number("objective") - mode.Objective));
            var ratios = turns.Select(turn => turn.Tmb.Number("seconds") / turn.Own);
            Console.WriteLine(
                $"Continuous production, {stock}, {posterior.Target.Random.Length} states: "
                    + $"{Workspace.Median(turns.Select(turn => turn.Own)):F2} s, {Workspace.Spread(ratios, "F1")} "
                    + $"times as fast as TMB; objectives differ by {gap:E0}"
            );
            Environment.ExitCode |= gap < SameObjective ? 0 : 1;
        }
    }
}
