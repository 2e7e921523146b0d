using BayesFish.Inference.Modelling;
using BayesFish.Models.Data;
using BayesFish.Models.Input;
using static System.FormattableString;

namespace BayesFish.Diagnostics.Fitting;

/// <summary>
/// The rough processor time of a fit with its checks, so that a hopeless size is told before fitting. It depends on
/// the model alone, so every machine refuses the same files. See docs/limits.md.
/// </summary>
/// <param name="Coordinates">All that is estimated.</param>
/// <param name="Random">Those of them that are integrated out.</param>
/// <param name="Bandwidth">Of their Hessian.</param>
/// <param name="Scalars">The arithmetic in one evaluation of the objective.</param>
internal sealed record TimeNeed(int Coordinates, int Random, int Bandwidth, long Scalars)
{
    public const double MostSeconds = 3600;

    private const double LongWait = 120;

    // Seconds for each unit of work, from fits of simulated series on one x64 core.
    private const double PerScalar = 4e-5;
    private const double PerSquare = 6e-6;
    private const double PerScalarOfAxis = 1e-7;
    private const double PerCube = 1.5e-9;
    private const double PerScalarOfOuterColumn = 3e-7;
    private const double PerOuterCube = 4e-8;
    private const double PerScalarOfInnerColumn = 6e-7;
    private const double PerBandOperation = 3e-7;
    private const double PerScalarOfGradient = 2e-10;
    private const double PerElementOfMetric = 1e-11;
    private const double PerCubeOfMetric = 8e-9;

    /// <summary>
    /// The deviations are integrated out by elimination, whose time is in proportion to the arithmetic.
    /// </summary>
    public bool IsChain { get; init; }

    /// <summary>The posterior is sampled too.</summary>
    public bool IsSampled { get; init; }

    public double Seconds => PerScalar * Scalars + DenseSeconds + OuterSeconds + InnerSeconds + SamplingSeconds;

    /// <summary>The first stage of a fit, with a warning if the wait will be long.</summary>
    public string Stage =>
        Seconds < LongWait
            ? "Finding the mode"
            : Invariant($"Finding the mode; the fit may take {Seconds / 60:F0} minutes");

    /// <summary>Correlations, the normal approximation and one-step-ahead residuals.</summary>
    private double DenseSeconds =>
        PerScalarOfAxis * Scalars * Coordinates
        + PerSquare * Math.Pow(Coordinates, 2)
        + PerCube * Math.Pow(Coordinates, 3);

    /// <summary>Newton's method on the optimised coordinates, in the fit and in the refits that check it.</summary>
    private double OuterSeconds
    {
        get
        {
            var outer = Coordinates - Random;
            return PerScalarOfOuterColumn * Scalars * outer + PerOuterCube * Math.Pow(outer, 3);
        }
    }

    /// <summary>The Laplace approximation, which fills and factors a band at every step of the search.</summary>
    private double InnerSeconds
    {
        get
        {
            var columns = Math.Min(Random, 2.0 * Bandwidth + 1);
            var band = Math.Min(Random, Bandwidth + 1.0);
            return IsChain ? 0 : PerScalarOfInnerColumn * Scalars * columns + PerBandOperation * Random * band * band;
        }
    }

    /// <summary>
    /// Warm-up and a first round in lockstep. A posterior that needs NUTS takes several times as long.
    /// </summary>
    private double SamplingSeconds
    {
        get
        {
            const double Steps = 15;
            var iterations = 15_000 + 13.0 * Coordinates;
            var gradient = PerScalarOfGradient * Scalars + PerElementOfMetric * Math.Pow(Coordinates, 2);
            return IsSampled ? iterations * Steps * gradient + PerCubeOfMetric * Math.Pow(Coordinates, 3) : 0;
        }
    }

    public static TimeNeed Of(Posterior posterior, bool isSampled) =>
        new(
            posterior.Target.Dimension,
            posterior.Target.Random.Length,
            posterior.Target.RandomBandwidth,
            posterior.Size.Scalars
        )
        {
            IsChain = posterior.Target.Chain is not null,
            IsSampled = isSampled,
        };

    /// <param name="file">The assessment file.</param>
    /// <exception cref="InputException">The fit would take over <see cref="MostSeconds"/>.</exception>
    public void Require(Location file)
    {
        if (Seconds <= MostSeconds)
        {
            return;
        }

        var remedy =
            InnerSeconds > Seconds / 2
                ? Invariant($"most goes on integrating out {Random} deviations, so fix their sd ")
                    + "(as in recruit_sd = 0.5) or use fewer years"
                : "use fewer years or longer time steps, or fix the sd of the yearly deviations at 0";
        remedy = Seconds - SamplingSeconds <= MostSeconds ? $"leave out --mcmc, or {remedy}" : remedy;
        throw new InputException(
            file,
            Invariant($"a fit of these {Coordinates} parameters would take about {Seconds / 60:F0} minutes, ")
                + Invariant($"and the limit is {MostSeconds / 60:F0}; {remedy}")
        );
    }
}
