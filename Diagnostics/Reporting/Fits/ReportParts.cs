using System.Globalization;
using BayesFish.Diagnostics.Fitting;
using BayesFish.Diagnostics.Reporting.Pages;
using BayesFish.Diagnostics.Runs;
using BayesFish.Inference.Engines;
using BayesFish.Inference.Sampling;
using BayesFish.Models;
using static System.FormattableString;

namespace BayesFish.Diagnostics.Reporting.Fits;

/// <summary>What the reports of all commands share.</summary>
internal static class ReportParts
{
    public static Page Table(this Page page, TextTable table, string? caption = null) =>
        page.Table(table.Header, table.Rows, caption);

    /// <summary>The series that were read, and the notes on how.</summary>
    public static Page DataRead(this Page page, Assessment assessment) =>
        page.Section("Data").Table(ReadViews.Table(assessment.SeriesRead)).List(assessment.Notes);

    /// <summary>Ends a report with all that is needed to repeat its run.</summary>
    /// <param name="page">The report.</param>
    /// <param name="command">The command's name, input and own arguments.</param>
    /// <param name="assessment">Its input.</param>
    /// <param name="options">Its fitting options.</param>
    /// <param name="overrides">Its <c>--set</c> options, if not the assessment's.</param>
    public static Page Provenance(
        this Page page,
        string[] command,
        Assessment assessment,
        FitOptions options,
        IReadOnlyList<string>? overrides = null
    )
    {
        string[] words =
        [
            .. command,
            .. (overrides ?? assessment.Overrides).SelectMany(setting => new[] { "--set", setting }),
            .. Flags(options),
        ];
        page = page.Section("Repeating this run");
        page = assessment.InCode is null
            ? page.Code(Words.CommandLine(words))
            : page.Paragraph(Invariant($"Run the C# program that holds the population, with the seed {options.Seed}."));
        return page.Paragraph(
                Invariant($"BayesFish {RunFile.Version}, on {Simd.Widest} SIMD lanes. ")
                    + "The same seed gives the same results on any number of threads. Another kind of processor may "
                    + "give other draws."
            )
            .Table(
                ["Input file", "SHA-256"],
                assessment.Files.Contents.Select(file =>
                    new[] { Path.GetFileName(file.Key), SavedFiles.Checksum(file.Value) }
                )
            )
            .Table(
                ["Setting", "Value"],
                assessment.Settings.Select(setting => new[] { setting.Key, Text(setting.Value) }),
                "Settings as used"
            );
    }

    private static IEnumerable<string> Flags(FitOptions options)
    {
        var sampler = options.Sampler;
        var usual = new SamplerOptions();
        (string Flag, object? Value)[] flags =
        [
            ("--seed", options.Seed),
            ("--engine", options.Engine?.ToString().ToLowerInvariant()),
            ("--restarts", options.Restarts == new FitOptions().Restarts ? null : options.Restarts),
            ("--chains", sampler.Chains == usual.Chains ? null : sampler.Chains),
            ("--draws", sampler.Draws),
            ("--max-iterations", sampler.MaxIterations == usual.MaxIterations ? null : sampler.MaxIterations),
            ("--target-acceptance", sampler.TargetAcceptance),
        ];
        return flags
            .Where(flag => flag.Value is not null)
            .SelectMany(flag => new[] { flag.Flag, Text(flag.Value!) })
            .Concat(options.Mcmc ? ["--mcmc"] : []);
    }

    private static string Text(object value) =>
        value switch
        {
            Array items => string.Join(", ", items.Cast<object>().Select(Text)),
            bool flag => flag ? "true" : "false",
            _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };
}
