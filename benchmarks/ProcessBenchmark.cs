using BayesFish.Inference;

namespace BayesFish.Benchmarks;

/// <summary>What a user waits for a whole fit on two cores, and the size of its folder, beside another build.</summary>
internal static class ProcessBenchmark
{
    private const int Repeats = 7;

    /// <param name="arguments">
    /// The published baseline, then the tool to time. Default: one that is published from this checkout.
    /// </param>
    public static void Run(string[] arguments)
    {
        if (arguments.Length is < 1 or > 2 || !arguments.All(File.Exists))
        {
            Console.Error.WriteLine("Use: process BASELINE [TOOL], each the path of a published bayesfish command");
            Environment.ExitCode = 2;
            return;
        }

        var baseline = Path.GetFullPath(arguments[0]);
        var tool = arguments.Length > 1 ? Path.GetFullPath(arguments[1]) : Workspace.Tool;
        var albacore = Workspace.Case("albacore");
        Console.WriteLine($"Medians of {Repeats} seeds, with the range of each share of the baseline's time");
        Compare("Albacore, mode", baseline, tool, [albacore]);
        Compare("Albacore, --mcmc", baseline, tool, [albacore, "--mcmc"]);
        Compare("Cod, mode", baseline, tool, [ToolFit.Cod]);
        Compare("Cod, --mcmc", baseline, tool, [ToolFit.Cod, "--mcmc"]);
    }

    private static void Compare(string name, string baseline, string tool, string[] arguments)
    {
        // In turns, so that all meet the same disturbances.
        var turns = Arrays.Of(Repeats, repeat =>
        {
            string[] seeded = [.. arguments, "--seed", $"{repeat + 1}"];
            return new Turn(Fit(baseline, seeded), Fit(tool, seeded), Fit(tool, [.. seeded, "--quick"]));
        });
        var seconds = Workspace.Median(turns.Select(turn => turn.Baseline.Seconds));
        var megabytes = Workspace.Median(turns.Select(turn => turn.Baseline.FolderMegabytes));
        Console.WriteLine(name);
        Console.WriteLine($"  {"baseline",-12}{seconds,5:F2} s {megabytes,6:F2} MB");
        Print("with report", turns, turn => turn.WithReport);
        Print("--quick", turns, turn => turn.Quick);
    }

    private static void Print(string label, Turn[] turns, Func<Turn, Cost> pick)
    {
        var seconds = Workspace.Median(turns.Select(turn => pick(turn).Seconds));
        var megabytes = Workspace.Median(turns.Select(turn => pick(turn).FolderMegabytes));
        var timeShare = Workspace.Spread(turns.Select(turn => pick(turn).Seconds / turn.Baseline.Seconds), "F2");
        var sizeShares = turns.Select(turn => pick(turn).FolderMegabytes / turn.Baseline.FolderMegabytes);
        Console.WriteLine(
            $"  {label,-12}{seconds,5:F2} s {megabytes,6:F2} MB: {timeShare} of the time, "
                + $"{Workspace.Median(sizeShares):F2} of the size"
        );
    }

    private static Cost Fit(string tool, string[] arguments)
    {
        var folder = new DirectoryInfo(Workspace.Scratch("process"));
        if (folder.Exists)
        {
            folder.Delete(recursive: true);
        }

        var run = Workspace.RunOn(..2, tool, ["fit", .. arguments, "--threads", "2", "--out", folder.FullName]);
        var bytes = folder.EnumerateFiles("*", SearchOption.AllDirectories).Sum(file => file.Length);
        return new Cost(run.Seconds, bytes / 1e6);
    }

    private sealed record Cost(double Seconds, double FolderMegabytes);

    private sealed record Turn(Cost Baseline, Cost WithReport, Cost Quick);
}
