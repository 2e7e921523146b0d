using BayesFish.Diagnostics.Fitting;
using BayesFish.Diagnostics.Pages;
using BayesFish.Diagnostics.Review;

namespace BayesFish.Diagnostics.Residuals;

internal sealed class ResidualAnalysis : IAnalysis
{
    public IEnumerable<Check> Checks => [];

    public static ResidualAnalysis Of(Fit fit) => new();

    public void AddTo(Page page)
    {
    }
}
