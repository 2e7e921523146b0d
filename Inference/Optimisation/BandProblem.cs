using BayesFish.Inference.Algebra;
using BayesFish.Inference.Engines;
using BayesFish.Inference.Modelling;
using BayesFish.Inference.Tensors;

namespace BayesFish.Inference.Optimisation;

/// <summary>The inner problem solved with its Hessian, as a band that may be as wide as the matrix.</summary>
internal sealed class BandProblem(Target target, CurvatureFloor? floor) : IInnerProblem
{
    private readonly JointObjective joint = new(target.Objective);
    private readonly IKernel thirdOrder = target.Objective.CreateKernel(Derivative.ThirdOrderProduct);
    private readonly int bandwidth = Math.Min(target.RandomBandwidth, target.Random.Length - 1);
    private readonly int count = target.InnerDirections;

    public bool HasDearFactor => true;

    public Evaluation Evaluate(double[] point) => joint.Evaluate(point);

    public double[][] HessianTimes(double[] point, double[][] directions) => joint.HessianTimes(point, directions);

    public InnerFactor? Factor(double[] point)
    {
        var hessian = this.Hessian(target, point);
        return Cholesky.Damped(hessian, out var damping) is { } factor
            ? new InnerFactor(damping > 0, vector => factor.Solve(vector), () => Determinant(point, hessian, factor))
            : null;
    }

    /// <summary>The derivative of ln det H is that of trace(WH), with W = H⁻¹ held fixed.</summary>
    private SlopedDeterminant Determinant(double[] point, SymmetricMatrix hessian, Cholesky factor)
    {
        var determinant = floor?.LogDeterminant(hessian, point)
            ?? new LogDeterminant(factor.LogDeterminant, factor.Inverse(), new double[target.Dimension]);
        var inverse = determinant.ByHessian;
        var slope = determinant.ByPoint;
        var directions = target.Combs(count);
        var pairs = Arrays.Of<double[]>(count, c =>
            [.. directions[c], .. target.Spread(rank => inverse[rank, Partner(rank, c)])]
        );
        foreach (var share in thirdOrder.Map(pairs, point))
        {
            Vectors.AddScaled(slope, 1, share);
        }

        return new SlopedDeterminant(determinant.Value, slope, determinant.IsAtFold);
    }

    /// <summary>The column of direction <paramref name="c"/> that can lie within the band of a row.</summary>
    private int Partner(int row, int c)
    {
        var first = Math.Max(0, row - bandwidth);
        var column = first + ((c - first) % count + count) % count;
        return column < target.Random.Length ? column : c;
    }
}
