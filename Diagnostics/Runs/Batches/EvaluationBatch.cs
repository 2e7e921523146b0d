using System.Text;
using System.Text.Json;
using BayesFish.Diagnostics.Studies.ClosedLoop;
using BayesFish.Diagnostics.Studies.Evaluation;
using static System.FormattableString;

namespace BayesFish.Diagnostics.Runs.Batches;

/// <summary>
/// An evaluation as jobs, each of which keeps every procedure's run of one replicate of one scenario.
/// </summary>
/// <param name="study">The evaluation.</param>
/// <param name="truth">The run that gives its true stocks.</param>
internal sealed class EvaluationBatch(EvaluationStudy study, SavedRun truth) : IBatch
{
    private const string FileName = "runs.json";

    public string Fingerprint { get; } = FingerprintOf(study, truth);

    public int Count => study.Count;

    public static LoopRun[] Read(string folder) =>
        JsonSerializer.Deserialize(File.ReadAllBytes(Path.Combine(folder, FileName)), JobJson.Default.LoopRunArray)!;

    public void Run(int job, string folder, int threads) =>
        File.WriteAllBytes(
            Path.Combine(folder, FileName),
            JsonSerializer.SerializeToUtf8Bytes(study.Run(job), JobJson.Default.LoopRunArray)
        );

    private static string FingerprintOf(EvaluationStudy study, SavedRun truth)
    {
        // A fit's run.json holds the checksums of its inputs and draws.
        var fits = truth.Members().Select(member => SavedFiles.Read(member.Run.Folder, RunFile.Name));
        string[] facts =
        [
            Invariant($"evaluate {RunFile.Version} {study.Replicates} {study.Settings.Seed}"),
            Invariant($"{study.Tuned?.Procedure} {study.Tuned?.Key} {study.Tuned?.Value}"),
            .. study.Pool.Members.Select(member => Invariant($"{member.Label} {member.Weight}")),
            .. fits.Concat(study.File.Files.Contents.Values).Select(bytes => SavedFiles.Checksum(bytes)),
        ];
        return SavedFiles.Checksum(Encoding.UTF8.GetBytes(string.Join('\n', facts)));
    }
}
