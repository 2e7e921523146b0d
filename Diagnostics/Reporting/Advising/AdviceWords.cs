using BayesFish.Diagnostics.Fitting;
using BayesFish.Diagnostics.Fitting.Review;
using BayesFish.Diagnostics.Reporting.Fits;
using BayesFish.Diagnostics.Reporting.Projections;
using BayesFish.Diagnostics.Studies.Advising;
using BayesFish.Diagnostics.Studies.Projections;
using BayesFish.Models.Timeline;
using static System.FormattableString;

namespace BayesFish.Diagnostics.Reporting.Advising;

/// <summary>The sentences and the table of an advice sheet, for the terminal and the page.</summary>
internal static class AdviceWords
{
    public static string Headline(AdviceStudy study)
    {
        if (study.Result is not { } result)
        {
            return "A check failed, so no catch is advised.";
        }

        var rule = $"the {study.Request.Rule.Name.ToUpperInvariant()} rule";
        if (!Equals(study.Request.Rule, CatchRule.Named(study.Request.Rule.Name)))
        {
            rule += " as modified";
        }

        var amount = result.Catch > 0 ? $"at most {Weight(study, result.Catch)}" : "zero";
        var advice = Invariant($"the catch in {study.Year} should be {amount}{Change(study, result)}.");
        return study.LacksMsy
            ? Invariant($"{MsyFooting.Reason}, so advice in terms of MSY is withheld. If {DepletionTarget.Usual} B0 ")
                + $"stands for Bmsy in {rule}, and the F that holds the stock there for Fmsy, {advice}"
            : $"By {rule}, {advice}";
    }

    /// <summary>The status, the rule and how the catch follows from them.</summary>
    public static IEnumerable<string> Basis(AdviceStudy study)
    {
        if (study.Result is not { } result)
        {
            yield break;
        }

        var rule = study.Request.Rule;
        var (scale, unit) = study.LacksMsy ? (DepletionTarget.Usual, "B0") : (1, "Bmsy");
        var full = study.LacksMsy ? Invariant($"times the F for {DepletionTarget.Usual} B0") : "Fmsy";
        if (!study.LacksMsy)
        {
            var last = study.Pool.Example.Stock.Years[^1];
            var fishing = Fitted(study, Standard.FOverFmsy, last);
            yield return Invariant($"F in {last} was {Numbers.Readable(fishing.Centre)} Fmsy ")
                + $"(95% interval {fishing.Range()}).";
        }

        var range = StatusSpread(study).Range();
        yield return Invariant($"Biomass at the start of {study.Year} is {Numbers.Readable(scale * result.Status)} ")
            + $"{unit} (95% interval {range}), where the rule sets F to {Numbers.Readable(result.Multiple)} {full}.";
        yield return Invariant($"Full fishing is {rule.Fmsy} {full}. {rule.InWords(scale, unit)}");
        yield return Invariant(
            $"The catch is percentile {rule.Percentile} of what that F would take, {Method(study)}."
        );
        if (result.Catch != result.Uncapped)
        {
            yield return $"The cap binds: without it the catch would be {Weight(study, result.Uncapped)}.";
        }

        if (study.Options.FirstOrDefault(option => option.Name == CatchOption.AsSpict) is { } spict)
        {
            yield return $"SPiCT would advise {Weight(study, spict.Catch)}: it uses stochastic reference points even "
                + "where they do not hold, as for a shape below 1, and sets seasonal F by 1 January.";
        }

        if (study.Request.Interim.Length > 0)
        {
            var catches = Words.List([.. study.Request.Interim.Select(one => Weight(study, one))]);
            yield return Invariant($"The catch assumed between the data and {study.Year} is {catches}.");
        }
    }

    /// <summary>B/Bmsy, or B/B0 where MSY is withheld, at the start of the year of advice.</summary>
    public static Interval StatusSpread(AdviceStudy study) =>
        study.Request.Interim.Length == 0
            ? Fitted(study, study.LacksMsy ? Standard.Depletion : Standard.BOverBmsy, study.Year)
            : Relative(study, 0, study.Request.Interim.Length);

    /// <summary>A yearly quantity as its fit reports it, or pooled over several fits.</summary>
    public static Interval Fitted(AdviceStudy study, Standard quantity, int year) =>
        study.Pool.Members.Length == 1
            ? study.Pool.Example[quantity, year].Best
            : study.Outlook!.Projection.Spread(draw => draw[quantity.In(year)]);

    public static TextTable Options(AdviceStudy study)
    {
        var example = study.Pool.Example;
        var hidden = study.LacksMsy ? Studies.Projections.Basis.Msy : Studies.Projections.Basis.B0;
        var risks = Array.FindAll(study.Outlook!.Risks.Decisions, risk =>
            risk.Basis != hidden && risk.Key != "F_rises"
        );
        var after = Invariant($"B{study.Year + example.Stock.Step} / {(study.LacksMsy ? "B0" : "Bmsy")}");
        var limit = Invariant($"B{study.Year + example.Stock.Step} < {study.Request.Rule.Limit} Bmsy");
        string[] OnMsy(string cell) => study.LacksMsy ? [] : [cell];
        string[] Row(CatchOption option)
        {
            var level = study.LevelOf(option);
            return
            [
                option.Name,
                Numbers.Readable(option.Catch),
                Numbers.Readable(Relative(study, level, study.Request.Interim.Length + 1).Centre),
                .. risks.Select(risk => Numbers.Percent(risk.Probabilities[level])),
                .. OnMsy(Numbers.Percent(study.RiskOfLimit(option))),
            ];
        }

        return new TextTable(
            [
                "Option",
                example.Assessment.Weight("Catch"),
                after,
                .. risks.Select(risk => risk.Heading),
                .. OnMsy(limit),
            ],
            [.. study.Options.Select(Row)]
        );
    }

    private static Interval Relative(AdviceStudy study, int level, int step) =>
        study.Outlook!.Trajectories[(study.LacksMsy ? Standard.Depletion : Standard.BOverBmsy).Name][level][step];

    private static string Method(AdviceStudy study)
    {
        var members = study.Pool.Members;
        var atMode = study.LacksMsy ? "from the normal approximation" : "by the delta method at the mode";
        var ways = members.Select(member => member.Fit.Draws is null ? atMode : "from the posterior draws");
        var method = string.Join(" or ", ways.Distinct());
        return members.Length > 1 ? $"{method}, over {members.Length} weighted fits" : method;
    }

    private static string Change(AdviceStudy study, RuleAdvice result)
    {
        if (!(result.Previous > 0 && result.Catch > 0))
        {
            return "";
        }

        var change = result.Catch / result.Previous - 1;
        var direction = change < 0 ? "below" : "above";
        return Invariant($", {100 * Math.Abs(change):0}% {direction} the previous {Weight(study, result.Previous)}");
    }

    private static string Weight(AdviceStudy study, double amount) =>
        $"{Numbers.Readable(amount)} {study.Pool.Example.Assessment.CatchUnit}".TrimEnd();
}
