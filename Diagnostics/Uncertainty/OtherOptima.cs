using BayesFish.Diagnostics.Fitting;
using BayesFish.Diagnostics.Pages;
using BayesFish.Diagnostics.Review;

namespace BayesFish.Diagnostics.Uncertainty;

internal sealed class OtherOptima : IAnalysis
{
    public IEnumerable<Check> Checks => [];

    public static OtherOptima Of(Fit fit) => new();

    public void AddTo(Page page)
    {
    }
}
