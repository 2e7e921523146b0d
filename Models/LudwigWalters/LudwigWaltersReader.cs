using BayesFish.Models.Population;

namespace BayesFish.Models.LudwigWalters;

internal static class LudwigWaltersReader
{
    public static IStockModel? ReadRicker(AssessmentSections input) => null;
    public static IStockModel? ReadDeriso(AssessmentSections input) => null;
}
