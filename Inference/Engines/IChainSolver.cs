namespace BayesFish.Inference.Engines;

/// <summary>
/// A scalar function at one point, with H, its Hessian in a sequence of its coordinates. All takes time in proportion
/// to the length of the sequence. It owns its memory, so each thread needs its own.
/// </summary>
internal interface IChainSolver
{
    /// <summary>Sets the point, and a ridge for the diagonal of H. Setting the same again costs nothing.</summary>
    void MoveTo(double[] point, double ridge = 0);

    double Value();

    double[] Gradient();

    /// <summary>The whole Hessian, with no ridge, times a direction of all coordinates.</summary>
    double[] HessianTimes(double[] direction);

    /// <summary>Whether H is finite and positive definite. If not, what follows means nothing.</summary>
    bool IsPositive();

    /// <summary>H⁻¹ times a vector.</summary>
    double[] Solve(double[] vector);

    /// <summary>ln det H.</summary>
    double LogDeterminant();

    /// <summary>Its gradient over all coordinates.</summary>
    double[] LogDeterminantSlope();
}

/// <summary>The first and last positions in a sequence of coordinates on which an output depends.</summary>
/// <remarks>If it depends on none, the last is before the first.</remarks>
internal readonly record struct Stretch(int First, int Last)
{
    public int Length => Math.Max(0, Last - First + 1);
}
