using System.CommandLine;
using System.CommandLine.Parsing;
using BayesFish.Diagnostics.Runs;
using BayesFish.Diagnostics.Runs.Batches;
using BayesFish.Models.Data;
using BayesFish.Models.Input;

namespace BayesFish.Cli.Commands;

/// <summary>The options by which a command's jobs are resumed, split into shards or sent to a cluster.</summary>
internal sealed class BatchArguments
{
    private readonly Option<string?> shard = new("--shard")
    {
        Description = "Do only share I of N of the work, and keep it for --merge.",
        HelpName = "I/N",
    };
    private readonly Option<bool> merge = new("--merge")
    {
        Description = "Write the results from the finished shards.",
    };
    private readonly Option<int?> slurm = Options.Number(
        "--slurm",
        "Submit N shards and their merge to Slurm.",
        1,
        Shard.Most
    );
    private readonly Option<string[]> sbatch = new("--sbatch")
    {
        Description = "With --slurm: an option for sbatch, as in --sbatch=--time=2:00:00. May be repeated.",
        HelpName = "OPTION",
    };

    public BatchArguments(Command command)
    {
        foreach (var option in new Option[] { shard, merge, slurm, sbatch })
        {
            command.Options.Add(option);
        }
    }

    /// <summary>Whether the options divide the work between processes.</summary>
    public bool IsSplit(ParseResult parsed) =>
        parsed.GetValue(shard) is not null || parsed.GetValue(merge) || parsed.GetValue(slurm) is not null;

    /// <summary>Does the jobs that the options ask for and, once all are there, gathers them.</summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="terminal">For progress and messages.</param>
    /// <param name="batch">The jobs.</param>
    /// <param name="destination">The output folder.</param>
    /// <param name="threads">For all jobs together.</param>
    /// <param name="gather">
    /// Given each job's folder by number, writes and commits the results and returns the exit code. It must leave those
    /// folders as they are, so that it can be repeated after a kill.
    /// </param>
    public int Run(
        ParseResult parsed,
        Terminal terminal,
        IBatch batch,
        Destination destination,
        int threads,
        Func<Func<int, string>, OutputFolder, int> gather
    )
    {
        var path = destination.Folder;
        RefuseClashes(parsed);
        if (parsed.GetValue(shard) is { } text)
        {
            var share = Shard.Parse(text, new Location($"--shard {text}"));
            using var part = new WorkFolder(path, batch, share);
            Work(terminal, part, threads);
            terminal.Line(
                $"Shard {share} is done: {part.Wanted.Count()} of {batch.Count} jobs, kept in {part.Folder}."
            );
            terminal.Line("When all shards are done, run this command with --merge in place of --shard.");
            return ExitCode.Done;
        }

        if (parsed.GetValue(slurm) is { } shards)
        {
            var count = WithinArrayLimit(terminal, Math.Min(shards, batch.Count));
            return Submit(parsed, terminal, batch, path, threads, count);
        }

        using var folder = destination.Claim();
        using var work = new WorkFolder(path, batch);
        if (parsed.GetValue(merge))
        {
            work.CheckMerge();
        }
        else
        {
            Work(terminal, work, threads);
        }

        terminal.Notes(work.Notes());
        var code = gather(work.FolderOf, folder);
        work.Delete();
        return code;
    }

    private static void Work(Terminal terminal, WorkFolder work, int threads)
    {
        var count = work.Wanted.Count();
        var pending = work.Pending.Length;
        if (pending < count)
        {
            terminal.Line($"Resuming: {count - pending} of {count} jobs are already done.");
        }

        var lastLine = Environment.TickCount64;
        terminal.WithProgress(progress =>
        {
            work.Run(threads, done =>
            {
                var stage = $"{done} of {count} jobs done";
                progress(stage, done / (double)count);

                // A log has no bar, so it gets a line every ten seconds.
                if (!terminal.IsInteractive && !terminal.IsQuiet && Environment.TickCount64 - lastLine >= 10_000)
                {
                    lastLine = Environment.TickCount64;
                    terminal.Error([stage]);
                }
            });
            return count;
        });
    }

    /// <summary>Fewer shards do the same jobs, so a number beyond the cluster's limit is lowered.</summary>
    private static int WithinArrayLimit(Terminal terminal, int shards)
    {
        if (SlurmLimits.MostShards() is not { } most || shards <= most)
        {
            return shards;
        }

        if (most < 1)
        {
            throw new InputException(
                new Location("--slurm"),
                "this cluster's MaxArraySize allows no job arrays; submit each --shard I/N yourself, and then --merge"
            );
        }

        terminal.Warning($"This cluster's limit (MaxArraySize) allows {most} shards, not {shards}; using {most}.");
        return most;
    }

    /// <summary>The words that start this tool again.</summary>
    private static string[] Program() =>
        Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet"
            ? [Environment.ProcessPath!, Path.Combine(AppContext.BaseDirectory, "bayesfish.dll")]
            : [Environment.ProcessPath!];

    private void RefuseClashes(ParseResult parsed)
    {
        if (
            Array.FindAll<Option>([shard, merge, slurm], option => parsed.GetResult(option) is { Implicit: false })
            is [var first, var second, ..]
        )
        {
            throw new InputException(
                new Location(second.Name),
                $"this cannot be combined with {first.Name}; remove one"
            );
        }

        foreach (var option in parsed.GetValue(sbatch) ?? [])
        {
            var where = new Location($"--sbatch {option}");
            if (parsed.GetValue(slurm) is null)
            {
                throw new InputException(where, "this has no effect without --slurm; add that or remove this");
            }

            Slurm.Check(option, where);
        }
    }

    private int Submit(ParseResult parsed, Terminal terminal, IBatch batch, string path, int threads, int shards)
    {
        using (new OutputFolder(path))
        {
            using var work = new WorkFolder(path, batch);
            work.CheckSplit(shards);
        }

        bool IsOurs(Token token) =>
            token.Type == TokenType.Option && (token.Value == slurm.Name || token.Value == sbatch.Name);
        var tokens = parsed.Tokens.Where(token => token.Type != TokenType.Command).ToList();
        string[] arguments =
        [
            .. tokens
                .Where((token, i) => !IsOurs(token) && (i == 0 || !IsOurs(tokens[i - 1])))
                .Select(one => one.Value),
        ];
        string[] cores = arguments.Contains("--threads") ? [$"--cpus-per-task={threads}"] : [];
        var logs = WorkFolder.Beside(path, "slurm");
        var (array, last) = new Slurm(
            logs,
            [.. Program(), parsed.CommandResult.Command.Name],
            arguments,
            [.. cores, .. parsed.GetValue(sbatch) ?? []]
        ).Submit(shards);
        terminal.Line(
            $"Submitted {batch.Count} jobs in {shards} shards as Slurm job {array}, and their merge as job {last}."
        );
        terminal.Line($"Follow them with squeue --jobs {array},{last}. Scripts and logs: {logs}");
        terminal.Line($"The results will be in {path}.");
        return ExitCode.Done;
    }
}
