using BayesFish.Models.Population;
using static System.FormattableString;

namespace BayesFish.Models.Iscam;

/// <summary>What iscam's projection file (<c>.pfc</c>) asks for.</summary>
/// <param name="Catches">The rows of the decision table.</param>
/// <param name="PeriodEnds">The last years of the periods over which biomass and F are averaged.</param>
/// <param name="LowYear">The year whose biomass is the limit reference point.</param>
internal sealed record IscamProjection(double[] Catches, int[] PeriodEnds, int? LowYear)
{
    private const int AveragingControls = 6;
    private const int AllControls = 9;

    public static IscamProjection None { get; } = new([], [], null);

    public static IscamProjection Read(AdmbText text, List<string> notes)
    {
        var catches = AdmbText.Many(
            text.Count("the number of catch levels", 0), i => text.Number($"catch level {i}", value => value >= 0, "use 0 or more"));
        var count = text.Integer(
            "the number of projection controls", AveragingControls, AllControls, "use the 6 to 9 controls of the delay-difference model");
        var years = AdmbText.Many(count, i => text.Integer($"projection control {i}", 0, 9999, "give a year"));
        text.Marker("the end marker", -999);
        notes.Add("No effect: projection controls 1 to 6. M and growth are constant, and future recruitment follows the fitted curve.");
        return new IscamProjection(
            catches, [.. years.Skip(AveragingControls).Take(2).Distinct()], count == AllControls ? years[^1] : null);
    }

    /// <summary>DFO's historical reference points. Any whose years are not all in the assessment is left out, with a note.</summary>
    public IEnumerable<ReferencePoint> References(int firstYear, int lastYear, Action<string> note)
    {
        ReferencePoint[] points =
        [
            .. LowYear is { } low ? [new ReferencePoint(Invariant($"B{low}"), "biomass", (low, low))] : Array.Empty<ReferencePoint>(),
            .. PeriodEnds.Select(end => new ReferencePoint(Invariant($"Bavg {firstYear}-{end}"), "biomass", (firstYear, end))),
            .. PeriodEnds.Select(end => new ReferencePoint(Invariant($"Favg {firstYear}-{end}"), "F", (firstYear, end))),
        ];
        var fitting = points.ToLookup(point => point.Years!.Value.Last >= firstYear && point.Years.Value.Last <= lastYear);
        if (fitting[false].Any())
        {
            note($"Left out, as their years are not in the data: reference points "
                + $"{string.Join(", ", fitting[false].Select(p => p.Name))}.");
        }

        return fitting[true];
    }
}
