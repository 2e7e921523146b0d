using System.CommandLine;
using BayesFish.Diagnostics.Batches;
using BayesFish.Diagnostics.Output;
using BayesFish.Inference;

namespace BayesFish.Cli.Commands;

/// <summary>The options by which a command's jobs are resumed, split into shards or sent to a cluster.</summary>
internal sealed class BatchArguments(Command command)
{
    /// <summary>Does the jobs that the options ask for and, once all are there, gathers them.</summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="terminal">For progress and messages.</param>
    /// <param name="batch">The jobs.</param>
    /// <param name="path">The output folder.</param>
    /// <param name="threads">For all jobs together.</param>
    /// <param name="gather">Given each job's folder by number, writes and commits the results and returns the exit code.</param>
    public int Run(
        ParseResult parsed, Terminal terminal, IBatch batch, string path, int threads, Func<Func<int, string>, OutputFolder, int> gather)
    {
        using var folder = new OutputFolder(path);
        var jobs = Directory.CreateTempSubdirectory(command.Name).FullName;
        string FolderOf(int job) => Directory.CreateDirectory(Path.Combine(jobs, $"{job}")).FullName;
        Workers.For(batch.Count, threads, job => batch.Run(job, FolderOf(job), 1));
        return gather(FolderOf, folder);
    }
}
