using BayesFish.Diagnostics.Fitting;
using BayesFish.Diagnostics.Pages;
using BayesFish.Diagnostics.Review;

namespace BayesFish.Diagnostics.Uncertainty;

internal sealed class Identifiability : IAnalysis
{
    public IEnumerable<Check> Checks => [];

    public static Identifiability Of(Fit fit) => new();

    public void AddTo(Page page)
    {
    }
}
