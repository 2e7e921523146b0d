using BayesFish.Models.Population;

namespace BayesFish.Models.Schnute1987;

internal static class Schnute1987Reader
{
    public static IStockModel? Read(AssessmentSections input) =>
        input.Structure.Choice("form", ["moments", "cohort"], "moments") == "cohort" ? CohortReader.Read(input) : null;
}
