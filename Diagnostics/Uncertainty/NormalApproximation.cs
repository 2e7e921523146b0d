using BayesFish.Diagnostics.Fitting;
using BayesFish.Diagnostics.Pages;
using BayesFish.Diagnostics.Review;

namespace BayesFish.Diagnostics.Uncertainty;

internal sealed class NormalApproximation : IAnalysis
{
    public IEnumerable<Check> Checks => [];

    public static NormalApproximation Of(Fit fit) => new();

    public void AddTo(Page page)
    {
    }
}
