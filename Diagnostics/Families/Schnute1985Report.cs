using BayesFish.Diagnostics.Fitting;
using BayesFish.Diagnostics.Pages;

namespace BayesFish.Diagnostics.Families;

internal static class Schnute1985Report
{
    public static void Add(Page page, Fit fit)
    {
    }
}
