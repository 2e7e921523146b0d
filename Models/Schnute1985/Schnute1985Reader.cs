using BayesFish.Models.Population;

namespace BayesFish.Models.Schnute1985;

internal static class Schnute1985Reader
{
    public static IStockModel? Read(AssessmentSections input) => null;
}
