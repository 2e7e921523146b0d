using System.Diagnostics;
using System.Text.Json.Nodes;
using BayesFish.Diagnostics.Runs;
using BayesFish.Diagnostics.Studies.Advising;

namespace BayesFish.Diagnostics.Reporting.Advising;

/// <summary>Writes the output folder of <c>advise</c>.</summary>
internal static class AdviceFiles
{
    /// <param name="study">The results.</param>
    /// <param name="command">The command's name, its run and its own arguments.</param>
    /// <param name="folder">It must exist.</param>
    /// <param name="threads">For the figure.</param>
    /// <param name="clock">Running since the command began.</param>
    public static void Write(AdviceStudy study, string[] command, string folder, int threads, Stopwatch clock)
    {
        var seconds = clock.Elapsed.TotalSeconds;
        var example = study.Pool.Example;
        var request = study.Request;
        Csv.Write(Path.Combine(folder, "advice.csv"), ["quantity", "value"], Quantities(study));
        WriteOptions(study, folder);
        AdviceSheet.Of(study, command).Save(folder, threads);
        var options = example.Options with { Seed = request.Seed };
        var run = RunFile.Common("advise", example.Assessment, options, study.Checks);
        run["advice"] = new JsonObject
        {
            ["run"] = command[1],
            ["rule"] = request.Rule.Name,
            ["limit"] = request.Rule.Limit,
            ["trigger"] = request.Rule.Trigger,
            ["percentile"] = request.Rule.Percentile,
            ["fmsy"] = request.Rule.Fmsy,
            ["cap"] = request.Rule.Cap,
            ["interim"] = new JsonArray([.. request.Interim.Select(RunFile.Number)]),
            ["year"] = study.Year,
            ["catch"] = RunFile.Number(study.Catch),
            ["msy_withheld"] = study.LacksMsy,
            ["members"] = new JsonArray([
                .. study.Pool.Members.Select(one => new JsonObject { ["label"] = one.Label, ["weight"] = one.Weight }),
            ]),
        };
        RunFile.Write(folder, run, example.Assessment.Files, seconds, clock.Elapsed.TotalSeconds);
    }

    private static object?[][] Quantities(AdviceStudy study)
    {
        var onMsy = study.LacksMsy ? null : study.Result;
        return
        [
            ["catch", study.Catch],
            ["year", study.Year],
            ["B_Bmsy", onMsy?.Status ?? double.NaN],
            ["F_Fmsy", onMsy?.Multiple ?? double.NaN],
            ["catch_before_cap", onMsy?.Uncapped ?? double.NaN],
            ["previous_catch", study.Result?.Previous ?? double.NaN],
            ["catch_on_B0", study.CatchOnB0],
            .. study
                .Options.Where(one => one.Name == CatchOption.AsSpict)
                .Select(one => new object?[] { "catch_as_spict", one.Catch }),
        ];
    }

    private static void WriteOptions(AdviceStudy study, string folder)
    {
        if (study.Outlook is not { } outlook)
        {
            return;
        }

        var risks = outlook.Risks.Decisions;
        object?[] Row(CatchOption option) =>
            [
                option.Name,
                option.Catch,
                .. risks.Select(risk => risk.Probabilities[study.LevelOf(option)]),
                study.RiskOfLimit(option),
            ];
        Csv.Write(
            Path.Combine(folder, "options.csv"),
            ["option", "catch", .. risks.Select(risk => risk.Key), "B_below_limit"],
            study.Options.Select(Row)
        );
    }
}
