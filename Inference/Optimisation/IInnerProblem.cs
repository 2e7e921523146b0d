using BayesFish.Inference.Algebra;
using BayesFish.Inference.Modelling;

namespace BayesFish.Inference.Optimisation;

/// <summary>
/// The joint objective as Laplace's method needs it, with H, the Hessian of the random coordinates. Each thread needs
/// its own.
/// </summary>
internal interface IInnerProblem
{
    /// <summary>A factor takes so much longer than a solve that it pays to use an old one for further steps.</summary>
    bool HasDearFactor { get; }

    Evaluation Evaluate(double[] point);

    /// <summary>With the Hessian of all coordinates.</summary>
    double[][] HessianTimes(double[] point, double[][] directions);

    /// <summary>Null if H is not finite, or no damping makes it positive definite.</summary>
    InnerFactor? Factor(double[] point);
}

/// <summary>What can be asked of any inner problem.</summary>
internal static class InnerProblems
{
    /// <summary>H. Columns that share no row are found together, so a Markov chain takes three products.</summary>
    public static SymmetricMatrix Hessian(this IInnerProblem problem, Target target, double[] point)
    {
        var random = target.Random;
        var products = problem.HessianTimes(point, target.Combs(target.InnerDirections));
        return SymmetricMatrix.From(
            random.Length,
            (i, j) => products[j % products.Length][random[i]],
            target.RandomBandwidth
        );
    }
}

/// <summary>H at one point, ready to solve with.</summary>
/// <param name="IsDamped">It is not positive definite, so its diagonal has been raised.</param>
/// <param name="Solve">H⁻¹ times a vector.</param>
/// <param name="Determinant">ln det H, with its gradient over all coordinates.</param>
internal sealed record InnerFactor(bool IsDamped, Func<double[], double[]> Solve, Func<SlopedDeterminant> Determinant);

/// <summary>A log determinant and its gradient.</summary>
/// <param name="Value">The logarithm.</param>
/// <param name="Slope">Over all coordinates.</param>
/// <param name="IsAtFold">The inner mode is about to vanish, and the value has a cusp there.</param>
internal sealed record SlopedDeterminant(double Value, double[] Slope, bool IsAtFold = false);
