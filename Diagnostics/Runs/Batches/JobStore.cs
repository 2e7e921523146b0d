using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using BayesFish.Models.Data;
using BayesFish.Models.Input;

namespace BayesFish.Diagnostics.Runs.Batches;

/// <summary>Whose jobs a store holds.</summary>
/// <param name="Fingerprint">Of the batch and the build that ran it.</param>
/// <param name="Shard">Null for a run that was not split.</param>
/// <param name="Lanes">The SIMD width of the processor that began it.</param>
internal sealed record StoreLabel(string Fingerprint, Shard? Shard, int Lanes);

/// <summary>
/// The finished jobs of one shard, or of an unsplit run, in a folder that one process at a time may use.
/// </summary>
/// <remarks>
/// A job is written under a temporary name and then renamed to its number and its checksum. So a kill leaves no half
/// job, and one damaged by a power failure, a disk or an interrupted copy does not count.
/// </remarks>
internal sealed class JobStore : IDisposable
{
    private const string LabelName = "label.json";
    private const string Unfinished = "unfinished";

    private FileStream? claim;

    private JobStore(string folder, StoreLabel label)
    {
        Folder = folder;
        Label = label;
    }

    public string Folder { get; }

    public StoreLabel Label { get; }

    /// <summary>The store in a folder, or null if it has no readable label.</summary>
    public static JobStore? Open(string folder)
    {
        try
        {
            return
                JsonSerializer.Deserialize(
                    File.ReadAllText(Path.Combine(folder, LabelName)),
                    JobJson.Default.StoreLabel
                )
                    is { Fingerprint: not null, Shard: null or { Count: > 0 } } label
                ? new JobStore(folder, label)
                : null;
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException or JsonException)
        {
            return null;
        }
    }

    /// <summary>Makes or reopens a store, and claims it.</summary>
    public static JobStore Begin(string work, StoreLabel label)
    {
        var name = label.Shard is { } shard ? $"shard-{shard.Number}-of-{shard.Count}" : "unsplit";
        var folder = Directory.CreateDirectory(Path.Combine(work, $"{name}-{label.Fingerprint[..12]}")).FullName;
        var store = new JobStore(folder, label);
        store.Claim();
        if (Open(folder) is null)
        {
            File.WriteAllText(
                Path.Combine(folder, LabelName),
                JsonSerializer.Serialize(label, JobJson.Default.StoreLabel)
            );
        }

        return store;
    }

    /// <exception cref="InputException">Another process is using it.</exception>
    public void Claim()
    {
        var path = Path.Combine(Folder, "lock");
        try
        {
            claim = new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 1);
        }
        catch (IOException) when (File.Exists(path))
        {
            throw new InputException(
                new Location(Folder),
                "another process is still working here; wait for it or stop it"
            );
        }
    }

    /// <summary>The jobs that are there as they were written.</summary>
    public IEnumerable<(int Job, string Checksum)> Finished()
    {
        foreach (var folder in Directory.EnumerateDirectories(Folder))
        {
            if (
                Path.GetFileName(folder).Split('-') is ["job", var number, var checksum]
                && int.TryParse(number, CultureInfo.InvariantCulture, out var job)
                && ChecksumOf(folder) == checksum
            )
            {
                yield return (job, checksum);
            }
        }
    }

    public string FolderOf(int job, string checksum) => Path.Combine(Folder, $"job-{job}-{checksum}");

    /// <summary>Has a job written into an empty folder, keeps it, and returns its checksum. Thread-safe.</summary>
    public string Keep(int job, Action<string> write)
    {
        var draft = Path.Combine(Folder, $"{Unfinished}-{job}");
        Remove(draft);
        write(Directory.CreateDirectory(draft).FullName);
        var checksum = ChecksumOf(draft);
        Remove(FolderOf(job, checksum));
        Directory.Move(draft, FolderOf(job, checksum));
        return checksum;
    }

    /// <summary>The label goes last, so that a later run still recognises what a kill leaves of the store.</summary>
    public void Delete()
    {
        Array.ForEach(Directory.GetDirectories(Folder), Remove);
        Dispose();
        Remove(Folder);
    }

    public void Dispose() => claim?.Dispose();

    /// <summary>Of the names and contents of all files in a folder.</summary>
    private static string ChecksumOf(string folder)
    {
        using var whole = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (var name in OutputFolder.FilesIn(folder))
        {
            using var file = File.OpenRead(Path.Combine(folder, name));
            whole.AppendData(Encoding.UTF8.GetBytes(name));
            whole.AppendData(SHA256.HashData(file));
        }

        return Convert.ToHexStringLower(whole.GetHashAndReset())[..16];
    }

    private static void Remove(string folder)
    {
        if (Directory.Exists(folder))
        {
            Directory.Delete(folder, recursive: true);
        }
    }
}
