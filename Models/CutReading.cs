using BayesFish.Inference.Modelling;
using BayesFish.Models.Data;
using BayesFish.Models.Input;
using BayesFish.Models.Timeline;

namespace BayesFish.Models;

/// <summary>A model as its family read it, with the file and the data that it was read from.</summary>
internal sealed record ModelReading(AssessmentFile File, string Family, IStockModel? Model, DataSection? Data);

/// <summary>
/// Reads a model whose data may have been cut, so that what has lost its data is dropped with a note.
/// </summary>
/// <param name="open">Opens the input afresh, with some overrides.</param>
/// <param name="read">Reads the model of an opened input.</param>
internal sealed class CutReading(
    Func<IReadOnlyList<string>, AssessmentFile> open,
    Func<AssessmentFile, ModelReading> read
)
{
    private static readonly string[] CutKeys = ["first_year", "last_year", DataCut.PeelKey];

    /// <param name="overrides">The settings laid over the input.</param>
    /// <param name="heldOutFrom">The first year whose observations will not be fitted, if there is one.</param>
    public ModelReading Read(IReadOnlyList<string> overrides, int? heldOutFrom)
    {
        List<string> emptied = [];
        while (true)
        {
            var file = open(overrides);
            file.HeldOutFrom = heldOutFrom;
            var isCut = heldOutFrom is not null || CutKeys.Any(file.HasData);
            List<Lazy<FullerInput?>> fuller = [.. FullerInputs(overrides, isCut)];
            file.Fuller = fuller.Select(one => one.Value).OfType<FullerInput>();
            file.MayHaveFuller = fuller.Count > 0;
            emptied.ForEach(file.DropEmptied);

            var reading = read(file);
            if (file.EmptiedKeys.Count == emptied.Count)
            {
                return reading;
            }

            emptied = [.. file.EmptiedKeys];
        }
    }

    private static bool SetsData(string option) =>
        option.Split('.', '=')[0].Trim().Trim('"', '\'').Equals("data", StringComparison.Ordinal);

    private static HashSet<string> QuantitiesOf(ModelReading reading)
    {
        if (reading.Model is null || reading.File.Problems.Count > 0)
        {
            return [];
        }

        var context = new ModelContext();
        reading.Model.Define(context).Report(context);
        return [.. context.Trace.Quantities.SelectMany(quantity => new[] { quantity.Name, quantity.Group })];
    }

    /// <summary>The input as it stood before each override of its data, and in all its years.</summary>
    private IEnumerable<Lazy<FullerInput?>> FullerInputs(IReadOnlyList<string> overrides, bool isCut)
    {
        if (isCut)
        {
            yield return new(() => Fuller(overrides, inAllYears: true));
        }

        foreach (var (position, _) in overrides.Index().Where(entry => SetsData(entry.Item)).Reverse())
        {
            string[] earlier = [.. overrides.Where((option, i) => i < position || !SetsData(option))];
            yield return new(() => Fuller(earlier, inAllYears: false));
            yield return new(() => Fuller(earlier, inAllYears: true));
        }
    }

    /// <summary>Null if the input cannot be read so. Lesser mistakes do not matter, as it is not fitted.</summary>
    private FullerInput? Fuller(IReadOnlyList<string> overrides, bool inAllYears)
    {
        try
        {
            var file = open(overrides);
            if (inAllYears)
            {
                Array.ForEach(CutKeys, file.RemoveData);
            }

            var reading = read(file);
            var catches = reading.Model?.Catches ?? reading.Data?.AsRead[DataKeys.Catch] ?? [];
            var series = reading.Data?.AsRead.Series.Values.SelectMany(all => all) ?? [];
            return new FullerInput(
                file.KeysRead(),
                catches.SelectMany(one => one.Years).ToHashSet(),
                [.. (reading.Data?.AsRead[DataKeys.Catch] ?? []).Select(one => one.Name)],
                series.Select(one => one.Name).ToHashSet(),
                new(() => QuantitiesOf(reading))
            );
        }
        catch (InputException)
        {
            return null;
        }
    }
}
