using System.CommandLine;
using System.Diagnostics;
using BayesFish.Diagnostics;
using BayesFish.Diagnostics.Fitting;
using BayesFish.Diagnostics.Fitting.Review;
using BayesFish.Diagnostics.Reporting.Fits;

namespace BayesFish.Cli.Commands;

/// <summary><c>bayesfish fit</c>.</summary>
internal static class FitCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command(
            "fit",
            "Fit an assessment and write its results and report.\n"
                + "Example: bayesfish fit stock.toml --mcmc --out out/stock"
        );
        var arguments = new FitArguments(command);
        command.SetAction(parsed =>
        {
            var clock = Stopwatch.StartNew();
            var options = arguments.Read(parsed);
            var assessment = arguments.Load(parsed);
            var destination = arguments.Destination(parsed, terminal);
            using var folder = destination.Claim();
            using var preloading = Preloading.BeforeFit(options.Threads, options.Quick);
            var fit = terminal.WithProgress(progress => Fit.Run(assessment, options with { Progress = progress }));
            var review = options.Quick
                ? FinishQuickly(terminal, fit, folder.Staging, clock)
                : Finish(terminal, fit, folder.Staging, clock);
            folder.Commit();

            terminal.Passes(review.Checks);
            terminal.Line(
                $"Objective {fit.Mode.Objective:F6}; inference took {fit.Seconds:F2} s. "
                    + destination.Closing(options.Quick)
            );
            return review.Converged ? ExitCode.Done : ExitCode.NotConverged;
        });
        return command;
    }

    /// <summary>Says what a comparison of the engines found, after the status has been printed.</summary>
    internal static void PrintLateCheck(Terminal terminal, Check check)
    {
        terminal.Checks(check.IsFinding ? [check] : []);
        if (check.Verdict == Verdict.Fail)
        {
            terminal.Error(["DO NOT USE THIS FIT. The two engines disagree, so any status given above is withdrawn."]);
        }
    }

    private static FitReview FinishQuickly(Terminal terminal, Fit fit, string folder, Stopwatch clock)
    {
        var review = new FitReview(fit, compareEngines: true);
        Print(terminal, review);
        FitFiles.Write(review, folder, clock);
        return review;
    }

    /// <summary>Prints the status after all checks but the second engine's, which runs beside the drawing.</summary>
    private static FitReview Finish(Terminal terminal, Fit fit, string folder, Stopwatch clock)
    {
        using var engines = new EngineComparison(fit);
        using var preloading = Preloading.AfterFit(fit.Options.Threads);
        var review = terminal.WithProgress(progress =>
        {
            progress("Checking", 0.3);
            return new FitReview(fit, compareEngines: false);
        });
        Print(terminal, review);
        var withEngines = new Lazy<FitReview>(() => engines.AddTo(review));
        terminal.WithProgress(progress =>
        {
            progress("Writing results", 0.6);
            FitFiles.Write(review, folder, clock, () => withEngines.Value);
            return withEngines.Value;
        });
        PrintLateCheck(terminal, withEngines.Value.Checks[^1]);
        return withEngines.Value;
    }

    private static void Print(Terminal terminal, FitReview review)
    {
        var assessment = review.Fit.Assessment;
        terminal.Heading($"{assessment.Title} ({assessment.Family})");
        terminal.Lead(review.Checks);
        terminal.Line();
        PrintStatus(terminal, review);
        terminal.Read(assessment.SeriesRead);
        terminal.Notes(assessment.Notes);
        terminal.Table(FitTables.Headline(review.Fit));
    }

    private static void PrintStatus(Terminal terminal, FitReview review)
    {
        var status = review.Status;
        terminal.Line(status.Text);
        if (status.IsWithheld)
        {
            return;
        }

        foreach (var caveat in status.Caveats())
        {
            terminal.Line($"Caution: {caveat}");
        }

        if (status.Standings.Count > 0)
        {
            terminal.Table(StatusViews.References(review.Fit, status));
        }
    }
}
