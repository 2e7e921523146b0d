namespace BayesFish.Inference.Optimisation;

/// <summary>A way to factor the Hessian of the random coordinates. Each thread needs its own.</summary>
internal interface IInnerCurvature
{
    /// <summary>A factor takes so much longer than a solve that it pays to use an old one for further steps.</summary>
    bool IsDear { get; }

    /// <summary>Null if the Hessian is not finite.</summary>
    /// <param name="point">Of all coordinates.</param>
    /// <param name="gradient">Of the random ones.</param>
    InnerFactor? At(double[] point, double[] gradient);
}

/// <summary>The Hessian H of the random coordinates at a point, ready to solve with.</summary>
/// <param name="Step">H⁻¹ times the gradient there.</param>
/// <param name="IsDamped">H is not positive definite, so its diagonal has been raised.</param>
/// <param name="SolveEach">H⁻¹ times each of some vectors.</param>
/// <param name="Determinant">ln det H, with its gradient over all coordinates.</param>
internal sealed record InnerFactor(
    double[] Step,
    bool IsDamped,
    Func<double[][], double[][]> SolveEach,
    Func<SlopedDeterminant> Determinant
)
{
    public double[] Solve(double[] vector) => SolveEach([vector])[0];
}

/// <summary>A log determinant and its gradient.</summary>
/// <param name="Value">The logarithm.</param>
/// <param name="Slope">Over all coordinates.</param>
/// <param name="IsAtFold">The inner mode is about to vanish, and the value has a cusp there.</param>
internal sealed record SlopedDeterminant(double Value, double[] Slope, bool IsAtFold = false);
