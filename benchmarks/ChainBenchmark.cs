using BayesFish.Inference;

namespace BayesFish.Benchmarks;

/// <summary>
/// What ten times the years cost the mode with its standard errors, where deviations are integrated out.
/// </summary>
/// <remarks>
/// Each fit is a new process on one core, with the usual four searches, on data simulated from its seed.
/// </remarks>
internal static class ChainBenchmark
{
    private const int Seeds = 5;
    private const int Times = 10;

    private static string Folder => Workspace.Scratch("chain");

    public static void Run(string[] arguments)
    {
        Compare("Delay-difference with recruit_sd estimated", 40, DelayDifference);
        Compare("Continuous production", 25, ContinuousProduction);
    }

    /// <param name="name">Of the model.</param>
    /// <param name="years">Of the shorter series.</param>
    /// <param name="fit">Simulates so many years from a seed, and fits them.</param>
    private static void Compare(string name, int years, Func<int, int, ToolFit> fit)
    {
        var turns = Arrays.Of(Seeds, i => new[] { fit(years, i + 1), fit(Times * years, i + 1) });
        double Seconds(int which) => Workspace.Median(turns.Select(turn => turn[which].Inference));
        var ratios = turns.Select(turn => turn[1].Inference / turn[0].Inference);
        var whole = turns.Select(turn => turn[1].Process.Seconds / turn[0].Process.Seconds);
        Console.WriteLine(
            $"{name}, {years} and {Times * years} years: {Seconds(0):F3} and {Seconds(1):F3} s, "
                + $"{Workspace.Spread(ratios, "F1")} times; the whole process {Workspace.Spread(whole, "F1")} times"
        );
    }

    private static ToolFit DelayDifference(int years, int seed)
    {
        var catches = Enumerable.Range(0, years).Select(year => year / 10 % 2 == 0 ? 1300 : 400);
        Simulate("delay-difference", seed, $"simulate.catch=[{string.Join(',', catches)}]");
        var estimator = Path.Combine(Workspace.Root, "examples", "delay-difference", "delay-difference.toml");
        return Fit(estimator, seed, "catch", "index", "mean_weight");
    }

    private static ToolFit ContinuousProduction(int years, int seed)
    {
        // A simulation takes only the times from this file.
        var times = Workspace.Scratch("times.csv");
        var rows = Enumerable.Range(1, years).Select(year => $"{1800 + year},{1000 + year % 7},{500 + year % 3}");
        File.WriteAllLines(times, ["year,catch,index", .. rows]);
        Simulate("continuous-production", seed, $"data.catch='{times}'", $"data.index='{times}'");
        var estimator = Workspace.Scratch("continuous.toml");
        File.WriteAllText(estimator, "model = 'continuous-production'");
        return Fit(estimator, seed, "catch", "index");
    }

    private static void Simulate(string family, int seed, params string[] settings)
    {
        var truth = Path.Combine(Workspace.Root, "benchmarks", "years", $"{family}.toml");
        Workspace.Run(Workspace.Tool, ["simulate", truth, "--seed", $"{seed}", "--out", Folder, .. Options(settings)]);
    }

    private static ToolFit Fit(string estimator, int seed, params string[] series)
    {
        var settings = series.Select(key => $"data.{key}='{Path.Combine(Folder, key)}.csv'");
        return ToolFit.Of(estimator, seed, threads: 1, ["--quick", .. Options(settings)]);
    }

    private static IEnumerable<string> Options(IEnumerable<string> settings) =>
        settings.SelectMany(setting => new[] { "--set", setting });
}
