using BayesFish.Diagnostics.Fitting;

namespace BayesFish.Diagnostics.Comparison;

/// <summary>The log of the probability density of the data under a model, with its parameters integrated out.</summary>
/// <param name="Log">NaN if it could not be estimated.</param>
/// <param name="Error">The Monte Carlo standard error of the logarithm, or NaN if the method has none.</param>
/// <param name="Method">In words.</param>
internal sealed record Evidence(double Log, double Error, string Method)
{
    public static Evidence Of(Fit fit) => new(fit.Mode.LogIntegral + DataJacobian(fit), double.NaN, "Laplace approximation");

    /// <summary>Lognormal errors are densities of logarithms. This turns them into densities of the data, as normal errors are.</summary>
    private static double DataJacobian(Fit fit) =>
        -fit.Posterior.Trace.Data.Where(datum => datum.Law.IsLogScale && !datum.IsHeldOut).Sum(datum => Math.Log(datum.Value));
}
