using BayesFish.Diagnostics.Fitting;
using BayesFish.Diagnostics.Pages;

namespace BayesFish.Diagnostics.Families;

internal static class LudwigWaltersReport
{
    public static void Add(Page page, Fit fit)
    {
    }
}
