using BayesFish.Models.Population;

namespace BayesFish.Models.Schnute1987;

internal static class CohortReader
{
    public static IStockModel? Read(AssessmentSections input) => null;
}
