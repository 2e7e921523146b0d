using System.Diagnostics;
using System.Text;
using System.Text.Json.Nodes;
using BayesFish.Diagnostics.Fitting;
using BayesFish.Diagnostics.Reporting.Fits;
using BayesFish.Diagnostics.Runs;
using BayesFish.Diagnostics.Runs.Batches;
using BayesFish.Diagnostics.Studies.Comparison;
using BayesFish.Diagnostics.Studies.Sensitivity;
using BayesFish.Inference;

namespace BayesFish.Diagnostics.Reporting.Sensitivity;

/// <summary>
/// A sensitivity run as one job for each scenario. A job leaves the folder of a fit, or the reason that there is none.
/// </summary>
/// <param name="plan">What to fit.</param>
/// <param name="options">How.</param>
/// <param name="clock">Running since the command began.</param>
internal sealed class SweepBatch(SweepPlan plan, FitOptions options, Stopwatch clock) : IBatch
{
    private const string FailureName = "failure.txt";

    // Those fitted by this process, which need not be compiled again to be gathered.
    private readonly ScenarioResult?[] fresh = new ScenarioResult?[plan.Scenarios.Length];

    public string Fingerprint { get; } = FingerprintOf(plan, options);

    public int Count => plan.Scenarios.Length;

    public void Run(int job, string folder, int threads)
    {
        var result = plan.Run(job, options with { Threads = threads }, review => FitFiles.Write(review, folder, clock));
        if (result.Failure is { } failure)
        {
            File.WriteAllText(Path.Combine(folder, FailureName), failure);
        }

        fresh[job] = result;
    }

    /// <summary>Writes each scenario's folder and then the comparison.</summary>
    /// <param name="folderOf">The folder of each job.</param>
    /// <param name="output">It must exist.</param>
    public (Sweep Sweep, double InferenceSeconds) Gather(Func<int, string> folderOf, string output)
    {
        var seconds = new double[Count];
        var sweep = new Sweep(plan, Workers.Map(Count, options.Threads, job =>
            {
                var scenario = plan.Scenarios[job];
                var folder = folderOf(job);
                if (File.Exists(Path.Combine(folder, FailureName)))
                {
                    return new ScenarioResult(scenario, null, File.ReadAllText(Path.Combine(folder, FailureName)));
                }

                var run = new SavedRun(folder);
                seconds[job] = run.Json["seconds"]["inference"].Number();
                Copy(folder, Path.Combine(output, scenario.Folder));
                return fresh[job]
                    ?? new ScenarioResult(scenario, new Candidate(scenario.Label, run.Fit(threads: 1), run.Checks()));
            }));
        SweepFiles.Write(sweep, options, output, seconds.Sum(), clock);
        return (sweep, seconds.Sum());
    }

    /// <summary>A hash of all that decides the results.</summary>
    private static string FingerprintOf(SweepPlan plan, FitOptions options)
    {
        JsonArray Texts(IEnumerable<string?> texts) => [.. texts.Select(text => (JsonNode?)text)];
        JsonNode Described(Variation variation) =>
            new JsonObject { ["Key"] = variation.Key, ["Values"] = Texts(variation.Values) };
        var facts = new JsonArray(
            "sensitivity",
            RunFile.Version,
            Texts(plan.InputHashes),
            Texts(plan.Overrides),
            new JsonArray([.. plan.Variations.Select(Described)]),
            options.Mcmc,
            options.Quick,
            options.Seed,
            (int?)options.Engine,
            options.Restarts,
            options.Sampler.Chains,
            options.Sampler.Draws,
            options.Sampler.MaxIterations,
            options.Sampler.TargetAcceptance
        );
        return SavedFiles.Checksum(Encoding.UTF8.GetBytes(facts.ToJsonString()));
    }

    private static void Copy(string source, string destination)
    {
        foreach (var name in OutputFolder.FilesIn(source))
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.Combine(destination, name))!);
            File.Copy(Path.Combine(source, name), Path.Combine(destination, name));
        }
    }
}
