using System.Diagnostics;
using System.Text.Json.Nodes;
using BayesFish.Diagnostics.Fitting;
using BayesFish.Diagnostics.Fitting.Conflict;
using BayesFish.Diagnostics.Fitting.Residuals;
using BayesFish.Diagnostics.Fitting.Review;
using BayesFish.Diagnostics.Fitting.Uncertainty;
using BayesFish.Diagnostics.Reporting.Pages;
using BayesFish.Diagnostics.Runs;
using BayesFish.Inference;
using BayesFish.Inference.Modelling;
using BayesFish.Inference.Sampling;

namespace BayesFish.Diagnostics.Reporting.Fits;

/// <summary>Writes the output folder of one fit.</summary>
internal static class FitFiles
{
    public const string Summary = ResultNames.Summary;

    /// <param name="review">The fit and its checks.</param>
    /// <param name="folder">Made if it does not exist.</param>
    /// <param name="clock">Running since the command began.</param>
    /// <param name="withEngines">Waits for a comparison of the engines, and gives the review with it added.</param>
    public static void Write(FitReview review, string folder, Stopwatch clock, Func<FitReview>? withEngines = null)
    {
        var fit = review.Fit;
        Directory.CreateDirectory(folder);
        Page? page = null;
        Action[] jobs =
        [
            () =>
            {
                page = fit.Options.Quick ? null : FitReport.Of(review);
                page?.RenderFigures(fit.Options.Threads);
            },
            () => WriteTables(folder, fit),
            () => PosteriorFile.Write(folder, fit),
        ];
        Workers.For(jobs.Length, fit.Options.Threads, job => jobs[job]());
        if (withEngines is not null)
        {
            review = withEngines();
            var engineCheck = review.Checks[^1];

            // A finding changes the status and its cautions, and not just the checklist.
            page = engineCheck.IsFinding ? FitReport.Of(review) : page?.LateCheck(engineCheck);
        }

        page?.Draw(folder, fit.Options.Threads);
        WriteRun(review, folder, clock);
    }

    /// <summary>A quick peel has no tables of draws, and only that with all the data keeps the draws at all.</summary>
    public static void WritePeel(FitReview review, int number, string folder, Stopwatch clock)
    {
        var fit = review.Fit;
        if (!fit.Options.Quick)
        {
            Write(review, folder, clock);
            return;
        }

        Directory.CreateDirectory(folder);
        WriteSummary(Path.Combine(folder, Summary), fit.Estimates);
        if (number == 0 || fit.Draws is null)
        {
            PosteriorFile.Write(folder, fit);
        }

        WriteRun(review, folder, clock);
    }

    /// <summary>Writes the tables of the analyses that were made, and gives the content of <c>run.json</c>.</summary>
    public static JsonObject WriteAnalyses(FitReview review, string folder)
    {
        var run = RunFile.Of(review);
        OptimaReport.Write(run, review.Analysis<OtherOptima>());
        IdentifiabilityReport.Write(run, review.Analysis<Identifiability>());
        if (!review.Fit.Options.Quick)
        {
            ResidualReport.Write(folder, run, review.Analysis<ResidualAnalysis>());
            ConflictReport.Write(folder, review.Analysis<DataConflict>());
            NormalApproximationReport.Write(run, review.Analysis<NormalApproximation>());
            PriorInfluenceReport.Write(run, review.Analysis<PriorInfluence>());
            PredictiveCheckReport.Write(run, review.Analysis<PredictiveChecks>());
            LeaveOneOutReport.Write(folder, run, review.Analysis<LeaveOneOut>());
        }

        return run;
    }

    /// <summary>The estimates, their correlations and any draws.</summary>
    public static void WriteTables(string folder, ModelFit fit)
    {
        WriteSummary(Path.Combine(folder, Summary), fit.Estimates);
        WriteCorrelations(Path.Combine(folder, "correlations.csv"), fit);
        WriteDraws(folder, fit);
    }

    public static void WriteSummary(string path, IEnumerable<Estimate> estimates) =>
        Csv.Write(
            path,
            [
                "quantity",
                "mode",
                "standard_error",
                "mean",
                "sd",
                "q2.5",
                "median",
                "q97.5",
                "rhat",
                "ess_bulk",
                "ess_tail",
            ],
            from estimate in estimates.OrderBy(estimate => IsYearly(estimate.Quantity))
            let draws = estimate.Posterior
            select new object?[]
            {
                estimate.Quantity.Name,
                estimate.Mode,
                estimate.StandardError,
                draws?.Mean,
                draws?.Sd,
                draws?.Q025,
                draws?.Median,
                draws?.Q975,
                draws?.Rhat,
                draws?.EssBulk,
                draws?.EssTail,
            }
        );

    private static void WriteRun(FitReview review, string folder, Stopwatch clock)
    {
        var run = WriteAnalyses(review, folder);
        RunFile.Write(folder, run, review.Fit.Assessment.Files, review.Fit.Seconds, clock.Elapsed.TotalSeconds);
    }

    private static bool IsYearly(Quantity quantity) =>
        quantity.IsWithinYear || (quantity.Role != Role.Parameter && int.TryParse(quantity.Label, out _));

    private static void WriteCorrelations(string path, ModelFit fit)
    {
        if (fit.Mode.HasCovariance)
        {
            string[] names =
            [
                .. fit
                    .Posterior.Trace.Quantities.Where(quantity => quantity.IsEstimated && !quantity.IsWithinYear)
                    .Select(quantity => quantity.Name),
            ];
            Csv.Write(
                path,
                ["quantity", .. names],
                names.Select(row =>
                    names.Select(column => (object?)Math.Round(fit.Correlation(row, column), 6)).Prepend(row)
                )
            );
        }
    }

    private static void WriteDraws(string folder, ModelFit fit)
    {
        if (fit.Draws is not { } draws)
        {
            return;
        }

        string[] names =
        [
            .. fit
                .Posterior.Trace.Quantities.Where(quantity => !quantity.IsConstant && !quantity.IsWithinYear)
                .Select(quantity => quantity.Name),
        ];
        DrawsFile.Write(
            Path.Combine(folder, "draws.csv"),
            draws.Points.Length,
            names,
            Array.ConvertAll(names, name => fit.Sample[name]),
            fit.Options.Threads
        );
        double[] Column(Func<Transition, double> value) =>
            [.. draws.Transitions.SelectMany(chain => chain.Select(value))];
        DrawsFile.Write(
            Path.Combine(folder, "sampler.csv"),
            draws.Points.Length,
            ["energy", "acceptance", "steps", "divergent"],
            [Column(t => t.Energy), Column(t => t.Acceptance), Column(t => t.Steps), Column(t => t.Diverged ? 1 : 0)]
        );
    }
}
