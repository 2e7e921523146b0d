using System.Globalization;
using BayesFish.Inference.Distributions;
using BayesFish.Inference.Modelling;
using BayesFish.Inference.Tensors;
using BayesFish.Models.Data;
using static BayesFish.Inference.Tensors.TensorMath;

namespace BayesFish.Models.Input.Parameters;

/// <summary>An entry of <c>[derived]</c>: a prior or a limit on a reported quantity, or on every year of one.</summary>
/// <remarks>
/// It multiplies the posterior as one more observation would, so the parameters keep their own priors too.
/// </remarks>
internal sealed record DerivedPrior(string Name, Prior? Prior, double Lower, double Upper, Location Where)
{
    // A limit is a normal tail whose sd is this share of the limit, so that it has a gradient.
    private const double Softness = 0.01;

    private bool IsOnReferencePoint => Name.Split('[')[0] == "reference";

    public static List<DerivedPrior> ReadAll(AssessmentFile file)
    {
        var section = file.Root.Table("derived");
        var priors = new List<DerivedPrior>();
        foreach (var key in section.Keys)
        {
            var table = section.Table(key);
            var (lower, upper) = PriorReader.Bounds(table);
            var isLimit = !table.Has("prior") && (table.Has("lower") || table.Has("upper"));
            if (isLimit && !(lower < upper))
            {
                section.Problem(key, $"{table.Name} needs lower below upper");
            }

            var prior = isLimit ? null : PriorReader.Read(table, file);
            priors.Add(
                new DerivedPrior(key, prior, prior?.Lower ?? lower, prior?.Upper ?? upper, section.LocationOf(key))
            );
        }

        return priors;
    }

    /// <summary>False where <see cref="IsCutOff"/> must be, which spares a trace of the model.</summary>
    public bool MayBeCutOff(AssessmentFile file) => file.MayHaveFuller || IsOnReferencePoint;

    /// <summary>Whether its quantity is absent only because some data are left out.</summary>
    /// <param name="file">The assessment file.</param>
    /// <param name="reported">The quantities of the model as it is.</param>
    public bool IsCutOff(AssessmentFile file, IReadOnlyList<Quantity> reported)
    {
        if (reported.Any(quantity => quantity.Name == Name || quantity.Group == Name))
        {
            return false;
        }

        var parts = Name.TrimEnd(']').Split('[', 2);
        var label = parts.ElementAtOrDefault(1) ?? "";
        if (IsOnReferencePoint && file.Root.Table("reference_points").Keys.Contains(label))
        {
            return true;
        }

        // The fuller data need not make a valid model, so a year or a series is also known by its label.
        var isKnownGroup = reported.Any(quantity => quantity.Group == parts[0]);
        int? year = int.TryParse(label, CultureInfo.InvariantCulture, out var number) ? number : null;
        bool HasLabel(FullerInput fuller) =>
            fuller.SeriesNames.Contains(label) || fuller.CatchYears.Any(known => year == known || year == known + 1);
        return file.Fuller.Any(fuller =>
            fuller.Quantities.Value.Count > 0
                ? fuller.Quantities.Value.Contains(Name)
                : isKnownGroup && HasLabel(fuller)
        );
    }

    public void Apply(ModelContext model)
    {
        var quantities = model.Trace.Quantities;
        int[] chosen =
        [
            .. Enumerable
                .Range(0, quantities.Count)
                .Where(i => quantities[i].Name == Name || quantities[i].Group == Name),
        ];
        if (chosen.Length == 0)
        {
            var names = quantities.Select(quantity =>
                Name.Contains('[', StringComparison.Ordinal) ? quantity.Name : quantity.Group
            );
            var nearest = Spelling.Nearest(Name, names.Distinct());
            throw new InputException(
                Where,
                $"derived.{Name} is not a quantity of this model; "
                    + (
                        nearest is null
                            ? "use a name from summary.csv, such as \"depletion[1990]\""
                            : $"did you mean \"{nearest}\"?"
                    )
            );
        }

        var values = model.Trace.ValuesOf(chosen);
        var beyond = Beyond(Lower - values, Lower) + Beyond(values - Upper, Upper);
        model.AddTerm($"{Name} (derived)", TermKind.Prior, (Prior?.LogDensity(values) ?? 0) - Square(beyond) / 2);
    }

    public override string ToString() => Prior?.ToString() ?? $"limited to {new Domain(Lower, Upper)}";

    private static Tensor Beyond(Tensor excess, double limit) =>
        double.IsFinite(limit) ? Max(excess, 0) / (Softness * (limit == 0 ? 1 : Math.Abs(limit))) : 0;
}
