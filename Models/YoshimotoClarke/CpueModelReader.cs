using BayesFish.Models.Population;

namespace BayesFish.Models.YoshimotoClarke;

internal static class CpueModelReader
{
    public static IStockModel? ReadSchaefer(AssessmentSections input) => null;
    public static IStockModel? ReadFox(AssessmentSections input) => null;
    public static IStockModel? ReadSchnute(AssessmentSections input) => null;
    public static IStockModel? ReadIntegratedFox(AssessmentSections input) => null;
}
