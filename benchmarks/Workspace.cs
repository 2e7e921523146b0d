using System.Diagnostics;
using System.Text.Json.Nodes;

namespace BayesFish.Benchmarks;

/// <summary>The outcome of another process.</summary>
internal sealed record Finished(string Output, double Seconds, double PeakMegabytes);

/// <summary>Where benchmarks find their inputs and keep their scratch files, and how they run other programs.</summary>
internal static class Workspace
{
    private static readonly Lazy<string> Published = new(() =>
    {
        Run("dotnet", "publish", Path.Combine(Root!, "Cli"), "--use-current-runtime", "--output", Scratch("tool"));
        return Path.Combine(Scratch("tool"), "bayesfish");
    });

    public static string Root { get; } = FindRoot();

    /// <summary>
    /// The tool as users install it, compiled ahead of time. It is built when first asked for, unless BAYESFISH_TOOL
    /// names one.
    /// </summary>
    public static string Tool => Environment.GetEnvironmentVariable("BAYESFISH_TOOL") ?? Published.Value;

    public static string Scratch(string name) =>
        Path.Combine(Directory.CreateDirectory(Path.Combine(Root, "out", "benchmarks")).FullName, name);

    public static string Reference(string relative) =>
        Path.GetFullPath(
            Path.Combine(
                Environment.GetEnvironmentVariable("BAYESFISH_REFERENCE_DATA")
                    ?? throw new InvalidOperationException(
                        "Set BAYESFISH_REFERENCE_DATA to the folder of reference data sets."
                    ),
                relative
            )
        );

    /// <summary>A copy of an assessment file of <c>tests/cases</c> that reads the reference data.</summary>
    public static string Case(string name)
    {
        var text = File.ReadAllText(Path.Combine(Root, "tests", "cases", $"{name}.toml"));
        var data = Reference(".").Replace('\\', '/');
        var copy = Scratch($"{name}.toml");
        File.WriteAllText(copy, text.Replace("REFERENCE/", $"{data}/", StringComparison.Ordinal));
        return copy;
    }

    public static double Median(IEnumerable<double> values) => MathNet.Numerics.Statistics.Statistics.Median(values);

    /// <summary>The median, with the least and the greatest.</summary>
    public static string Spread(IEnumerable<double> values, string format) =>
        $"{Median(values).ToString(format, null)} ({values.Min().ToString(format, null)} to "
        + $"{values.Max().ToString(format, null)})";

    public static double Number(this JsonNode node, string key) => (double)node[key]!;

    /// <summary>Runs a program to its end, sampling its resident memory.</summary>
    public static Finished Run(string program, params IEnumerable<string> arguments)
    {
        var clock = Stopwatch.StartNew();
        using var process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true })!;
        var output = process.StandardOutput.ReadToEndAsync();
        long peak = 0;
        while (!process.WaitForExit(20))
        {
            try
            {
                process.Refresh();
                peak = Math.Max(peak, process.PeakWorkingSet64);
            }
            catch (InvalidOperationException)
            {
                // It ended between the wait and the look.
            }
        }

        return process.ExitCode == 0
            ? new Finished(output.Result, clock.Elapsed.TotalSeconds, peak / 1e6)
            : throw new InvalidOperationException(
                $"{program} {string.Join(' ', arguments)} exited with {process.ExitCode}.\n{output.Result}"
            );
    }

    /// <summary>
    /// The same held to some cores where the system can, since the runtime has helper threads of its own.
    /// </summary>
    public static Finished RunOn(Range cores, string program, params IEnumerable<string> arguments) =>
        OperatingSystem.IsLinux()
            ? Run("taskset", ["--cpu-list", $"{cores.Start}-{cores.End.Value - 1}", program, .. arguments])
            : Run(program, arguments);

    /// <summary>Runs one case of <c>peers/run.R</c>.</summary>
    public static JsonNode Peer(string name, int seed, params string[] arguments) =>
        JsonNode.Parse(
            RunOn(
                ..1,
                "Rscript",
                [Path.Combine(Root, "benchmarks", "peers", "run.R"), Scratch("peers"), name, $"{seed}", .. arguments]
            )
                .Output.Split('\n')
                .Last(line => line.StartsWith('{'))
        )!;

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "BayesFish.sln")))
        {
            folder = folder.Parent ?? throw new DirectoryNotFoundException("Benchmarks run inside the checkout.");
        }

        return folder.FullName;
    }
}
