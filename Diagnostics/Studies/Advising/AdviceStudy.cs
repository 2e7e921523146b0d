using System.Globalization;
using BayesFish.Diagnostics.Fitting;
using BayesFish.Diagnostics.Fitting.Review;
using BayesFish.Diagnostics.Studies.Projections;
using BayesFish.Models.Timeline;

namespace BayesFish.Diagnostics.Studies.Advising;

/// <summary>What advice is asked for.</summary>
/// <param name="Rule">The rule.</param>
/// <param name="Interim">The catch of each year between the data and the year of advice.</param>
/// <param name="Previous">For the cap, in place of the catch of the year before.</param>
/// <param name="Seed">Of the future errors.</param>
internal sealed record AdviceRequest(CatchRule Rule, double[] Interim, double? Previous = null, long Seed = 1);

/// <summary>A catch that managers might choose.</summary>
internal sealed record CatchOption(string Name, double Catch)
{
    /// <summary>The name of the one that is offered where SPiCT would advise otherwise.</summary>
    public const string AsSpict = "The rule as SPiCT computes it";

    /// <summary>As it is projected and named in warnings: to five figures.</summary>
    public double Level =>
        double.Parse(Catch.ToString("G5", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}

/// <summary>A rule's advice with its checks, and the risks of other catches: all that the advice sheet shows.</summary>
internal sealed class AdviceStudy
{
    private readonly (Fit Fit, double Weight)[] fits;

    public AdviceStudy(Pool pool, AdviceRequest request, int threads)
    {
        Pool = pool;
        Request = request;
        fits = [.. pool.Members.Select(member => (member.Fit, member.Weight))];
        CheckedFit[] sources = [.. pool.Members.Select(member => member.Checked)];
        Checks =
        [
            CarriedChecks.Outcome("Checks of the fit", sources),
            .. CarriedChecks.Warnings(sources, new Bearing()),
        ];
        LacksMsy = MsyFooting.IsLacking(sources);
        if (!IsSound)
        {
            return;
        }

        var result = LacksMsy ? null : Apply(request.Rule);
        if (result is null || double.IsNaN(result.Status))
        {
            LacksMsy = true;
            result = Apply(request.Rule);
        }

        if (double.IsNaN(result.Catch))
        {
            Checks = [.. Checks, Undetermined()];
            return;
        }

        Result = result;
        Options = [.. OptionsBeside(result).Where(option => double.IsFinite(option.Catch))];
        var plan = new ProjectionPlan
        {
            Levels = [.. Options.Select(option => option.Level).Distinct().Order()],
            Interim = request.Interim,
            Years = 1,
            Seed = request.Seed,
        };
        Outlook = new Advice(new Projection(pool, plan, threads), threads);
        Checks = Outlook.Checks;
    }

    public Pool Pool { get; }

    public AdviceRequest Request { get; }

    public Check[] Checks { get; }

    public bool IsSound => Checks.All(check => check.Verdict != Verdict.Fail);

    /// <summary>Advice in terms of MSY is withheld, and <see cref="Result"/> rests on B0.</summary>
    public bool LacksMsy { get; }

    /// <summary>Null if a check failed.</summary>
    public RuleAdvice? Result { get; }

    /// <summary>The rule's catch first.</summary>
    public CatchOption[] Options { get; } = [];

    /// <summary>The projection of the options. Null if a check failed.</summary>
    public Advice? Outlook { get; }

    public int Year => Pool.Example.Stock.Years[^1] + (Request.Interim.Length + 1) * Pool.Example.Stock.Step;

    /// <summary>The advice, or NaN if it is withheld.</summary>
    public double Catch => Result is null || LacksMsy ? double.NaN : Result.Catch;

    /// <summary>What is offered where Fmsy is unsound, or else NaN.</summary>
    public double CatchOnB0 => Result is not null && LacksMsy ? Result.Catch : double.NaN;

    /// <summary>The position of an option among the levels of the outlook.</summary>
    public int LevelOf(CatchOption option) => Array.IndexOf(Outlook!.Projection.Plan.Levels, option.Level);

    /// <summary>The chance that an option leaves the stock below the rule's limit in Bmsy, a year later.</summary>
    public double RiskOfLimit(CatchOption option)
    {
        var level = LevelOf(option);
        return Outlook!.Projection.Mean(draw =>
        {
            var status = draw.Relative(draw.AtLevel[level].NextBiomass, Standard.Bmsy);
            var isBelow = status < Request.Rule.Limit ? 1 : 0;
            return double.IsNaN(status) ? double.NaN : isBelow;
        });
    }

    private Check Undetermined() =>
        new(
            "Catch is defined",
            Verdict.Fail,
            LacksMsy
                ? $"{MsyFooting.Reason}, and in too many draws no F holds the stock at a share of B0 either. Use "
                    + "project --catch to compare catches."
                : "The fit does not determine the catch or its uncertainty. Fit with --mcmc or firmer priors."
        );

    private RuleAdvice Apply(CatchRule rule) =>
        new RuleAdviser(fits, rule)
        {
            Interim = Request.Interim,
            Previous = Request.Previous,
            Seed = Request.Seed,
            IsOnB0 = LacksMsy,
        }.Advise();

    private IEnumerable<CatchOption> OptionsBeside(RuleAdvice result)
    {
        yield return new CatchOption(LacksMsy ? "The rule, on B0" : "The rule", result.Catch);
        if (result.Uncapped != result.Catch)
        {
            yield return new CatchOption("Without the cap", result.Uncapped);
        }

        if (
            fits is [({ Draws: null, Assessment.Model: IWanderingFishing }, _)]
            && Request.Interim.Length == 0
            && !LacksMsy
        )
        {
            var spict = new RuleAdviser(fits, Request.Rule) { Previous = Request.Previous, IsAsSpict = true }
                .Advise()
                .Catch;
            if (Math.Abs(spict - result.Catch) > 1e-3 * result.Catch)
            {
                yield return new CatchOption(CatchOption.AsSpict, spict);
            }
        }

        yield return new CatchOption("No catch", 0);
        yield return new CatchOption("Previous catch", result.Previous);

        // A rule that allows full fishing at any biomass.
        var flat = CatchRule.Dfo with { Limit = 0, Trigger = 1e-12 };
        if (LacksMsy)
        {
            yield return new CatchOption("Full F, median", Apply(flat).Catch);
            yield break;
        }

        yield return new CatchOption("Half Fmsy, median", Apply(flat with { Fmsy = 0.5 }).Catch);
        yield return new CatchOption("Fmsy, median", Apply(flat).Catch);
    }
}
