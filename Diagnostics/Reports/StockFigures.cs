using BayesFish.Diagnostics.Figures;
using BayesFish.Diagnostics.Fitting;
using BayesFish.Models;

namespace BayesFish.Diagnostics.Reports;

/// <summary>Figures of the stock through time.</summary>
internal static class StockFigures
{
    public static Figure Biomass(Fit fit)
    {
        var assessment = fit.Assessment;
        var panel = Trajectory(fit, "biomass", "", assessment.Weight("Biomass"));
        Layer[] references =
        [
            new Rule("B0", fit["B0"].Best.Centre, Vertical: false) { Colour = Hue.Grey },
            new Rule("Bmsy", fit["Bmsy"].Best.Centre, Vertical: false) { Colour = Hue.Vermilion },
        ];
        return new Figure(
            "biomass",
            "Biomass",
            $"Biomass at the start of each {assessment.TimeName}, with its unfished level B0 and the level of MSY. {fit.IntervalSource()}",
            [panel with { Layers = [.. panel.Layers, .. references] }]);
    }

    public static Figure Trajectories(Fit fit)
    {
        var unit = new Rule("Level of MSY", 1, Vertical: false) { Colour = Hue.Vermilion };
        Panel Relative(string group, string title, string label)
        {
            var panel = Trajectory(fit, group, title, label);
            return panel with { Layers = [.. panel.Layers, unit] };
        }

        var hasRecruits = fit.Estimates.Any(estimate => estimate.Quantity.Group == "recruits");
        Panel[] panels =
        [
            Relative("B_Bmsy", "Relative biomass", "B / Bmsy"),
            Relative("F_Fmsy", "Relative fishing", "F / Fmsy"),
            Trajectory(fit, "F", fit.Stock.FishingName,
                fit.Stock.Step == 1 ? $"F (per {fit.Assessment.TimeName})" : $"F (per {fit.Stock.Step} {fit.Assessment.TimeName}s)"),
            hasRecruits
                ? Trajectory(fit, "recruits", "Recruitment", "Recruits (biomass / body weight)")
                : Trajectory(fit, "depletion", "Depletion", "B / B0"),
        ];
        return new Figure("trajectories", "Trajectories", $"Ratios are taken within each set of parameters. {fit.IntervalSource()}", panels)
        {
            Columns = 2,
        };
    }

    public static Figure Catches(Assessment assessment) => new(
        "catch",
        "Catch",
        "The catch as recorded.",
        [.. assessment.Model.Catches.Select(series => new Panel(
            assessment.Model.Catches.Count > 1 ? series.Name : "",
            assessment.Time(),
            assessment.Weight("Catch"),
            [new Bars("Catch", [.. series.Years.Select(year => (double)year)], series.Values, 0.8) { InLegend = false }])
        {
            FromZero = true,
        })]);

    /// <summary>A line with its band.</summary>
    public static Layer[] Ribbon(
        string label, double[] x, IReadOnlyList<Interval> intervals, Hue colour = Hue.Blue, string band = "95% interval") =>
    [
        new Band(band, x, [.. intervals.Select(i => i.Lower)], [.. intervals.Select(i => i.Upper)]) { Colour = colour },
        new Line(label, x, [.. intervals.Select(i => i.Centre)]) { Colour = colour },
    ];

    private static Panel Trajectory(Fit fit, string group, string title, string label)
    {
        var (years, estimates) = fit.Trajectory(group);
        return new Panel(title, fit.Assessment.Time(), label, Ribbon(fit.Centre(), years, [.. estimates.Select(estimate => estimate.Best)]))
        {
            FromZero = true,
        };
    }
}
