using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using BayesFish.Diagnostics.Studies.Estimators;
using static System.FormattableString;

namespace BayesFish.Diagnostics.Runs.Batches;

/// <summary>A simulation study as jobs, each of which keeps one replicate of one scenario in its folder.</summary>
internal sealed class StudyBatch(Study study) : IBatch
{
    private const string FileName = "replicate.json";

    public string Fingerprint { get; } = FingerprintOf(study);

    public int Count => study.Count;

    public static Replicate Read(string folder) =>
        JsonSerializer.Deserialize(File.ReadAllBytes(Path.Combine(folder, FileName)), JobJson.Default.Replicate)!;

    public void Run(int job, string folder, int threads)
    {
        var scenarios = study.File.Scenarios.Length;
        var replicate = study.Run(job % scenarios, job / scenarios, threads);
        File.WriteAllBytes(
            Path.Combine(folder, FileName),
            JsonSerializer.SerializeToUtf8Bytes(replicate, JobJson.Default.Replicate)
        );
    }

    private static string FingerprintOf(Study study)
    {
        var inputs = study.File.Files.Contents.Values.Select(bytes => Convert.ToHexString(SHA256.HashData(bytes)));
        var facts = Invariant($"study {RunFile.Version} {study.Replicates} {study.Seed} {string.Join(' ', inputs)}");
        return SavedFiles.Checksum(Encoding.UTF8.GetBytes(facts));
    }
}
