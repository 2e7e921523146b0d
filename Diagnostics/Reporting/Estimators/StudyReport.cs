using BayesFish.Diagnostics.Fitting;
using BayesFish.Diagnostics.Reporting.Fits;
using BayesFish.Diagnostics.Reporting.Pages;
using BayesFish.Diagnostics.Runs;
using BayesFish.Diagnostics.Studies.Estimators;
using static System.FormattableString;

namespace BayesFish.Diagnostics.Reporting.Estimators;

/// <summary>The report of a simulation study.</summary>
internal static class StudyReport
{
    public const string Key = "± is one Monte Carlo standard error. Brackets hold the 95% interval of a share.";

    public static string Size(Study study)
    {
        var fits = study.Count * study.File.Estimators.Length;
        return Invariant($"Simulation study: {study.Replicates} replicates, seed {study.Seed}, {fits} fits");
    }

    public static Page Of(StudyResults results)
    {
        var study = results.Study;
        var rule = results.Study.File.Rule;
        var page = new Page(study.File.Title, Size(study));
        page.Section("Checks").Checklist(results.Checks).Paragraph($"All data are simulated. {Key}").List(study.Notes);
        if (StudyTables.Failures(results) is { Rows.Count: > 0 } failures)
        {
            page.Table(failures, "Failures and caveats by cause");
        }

        page.Section("Advice and the yield lost")
            .Paragraph(
                rule.IsDiscounted
                    ? "Each fit advises its optimal_effort. The yield lost is a share of the true stock's discounted "
                        + "value."
                    : (
                        rule.Levels is null
                            ? $"Each fit advises its {study.LevelName} of MSY. "
                            : $"Each fit advises the lowest {study.LevelName} whose yield is within one standard "
                                + "deviation of its best. "
                    )
                        + $"The true stock is fished at that level for {rule.Years} steps from its "
                        + $"{(rule.FromFirstYear ? "first" : "last")} "
                        + $"state, "
                        + "and the mean yield of the last sixth is compared with that of the best level."
            )
            .Table(StudyTables.Advice(results));
        if (rule.Levels is { } levels)
        {
            page.Table(StudyTables.Levels(results, levels), "Times each level was picked");
        }

        if (results.Performances.Exists(one => one.Losses.Count > 0))
        {
            page.Figure(StudyFigures.Efforts(results)).Figure(StudyFigures.Losses(results));
        }

        if (results.Contests.Count > 0)
        {
            page.Section("Which estimator is picked")
                .Paragraph(
                    "Evidence compares fits to the same observations, with the same improper priors if any. The height "
                        + "of the mode "
                        + "also needs the same parameters. Pairs that differ in these are not shown. A replicate is "
                        + "undecided after a failure, "
                        + "a tie, or a mode on a bound, which has no Laplace evidence."
                )
                .Table(StudyTables.Picks(results))
                .Figure(StudyFigures.Picks(results));
        }

        foreach (var scenario in results.Performances.Where(one => one.Accuracies.Any()).GroupBy(one => one.Scenario))
        {
            page.Section($"Accuracy: {scenario.Key}")
                .Table(
                    StudyTables.Accuracy(scenario),
                    "Errors are relative unless the truth is 0. Coverage is that of 95% intervals"
                )
                .Figure(StudyFigures.Accuracy(scenario.Key, [.. scenario], results));
        }

        return page.Section("Repeating this run")
            .Code(
                Words.CommandLine([
                    "study",
                    study.File.Path,
                    "--replicates",
                    $"{study.Replicates}",
                    "--seed",
                    $"{study.Seed}",
                ])
            )
            .Paragraph($"BayesFish {RunFile.Version}. The same seed gives the same results however the work is shared.")
            .Table(
                ["Input file", "SHA-256"],
                study.File.Files.Contents.Select(file =>
                    new[] { Path.GetFileName(file.Key), SavedFiles.Checksum(file.Value) }
                )
            );
    }
}
