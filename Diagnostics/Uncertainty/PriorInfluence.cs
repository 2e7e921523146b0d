using BayesFish.Diagnostics.Fitting;
using BayesFish.Diagnostics.Pages;
using BayesFish.Diagnostics.Review;

namespace BayesFish.Diagnostics.Uncertainty;

internal sealed class PriorInfluence : IAnalysis
{
    public IEnumerable<Check> Checks => [];

    public static PriorInfluence Of(Fit fit) => new();

    public void AddTo(Page page)
    {
    }
}
