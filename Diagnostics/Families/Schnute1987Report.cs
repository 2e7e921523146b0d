using BayesFish.Diagnostics.Fitting;
using BayesFish.Diagnostics.Pages;

namespace BayesFish.Diagnostics.Families;

internal static class Schnute1987Report
{
    public static void Add(Page page, Fit fit)
    {
    }
}
