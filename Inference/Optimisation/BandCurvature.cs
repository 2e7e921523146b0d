using BayesFish.Inference.Algebra;
using BayesFish.Inference.Engines;
using BayesFish.Inference.Modelling;
using BayesFish.Inference.Tensors;

namespace BayesFish.Inference.Optimisation;

/// <summary>The inner Hessian from products with it, as a band that may be as wide as the matrix.</summary>
/// <remarks>Columns that share no row are evaluated together, so a Markov chain of any length takes three.</remarks>
internal sealed class BandCurvature(Target target, JointObjective joint, CurvatureFloor? floor) : IInnerCurvature
{
    private readonly int[] random = target.Random;
    private readonly int bandwidth = Math.Min(target.RandomBandwidth, target.Random.Length - 1);
    private readonly int count = target.InnerDirections;

    public bool IsDear => true;

    // Direction c moves every random coordinate whose rank is c modulo the number of directions.
    private double[][] Directions => field ??= Arrays.Of(count, c => target.Spread(rank => rank % count == c ? 1 : 0));

    private IKernel ThirdOrder => field ??= target.Objective.CreateKernel(Derivative.ThirdOrderProduct);

    public SymmetricMatrix Hessian(double[] point)
    {
        var products = joint.HessianTimes(point, Directions);
        return SymmetricMatrix.From(random.Length, (i, j) => products[j % count][random[i]], bandwidth);
    }

    public InnerFactor? At(double[] point, double[] gradient)
    {
        var hessian = Hessian(point);
        if (Cholesky.Damped(hessian, out var damping) is not { } factor)
        {
            return null;
        }

        return new InnerFactor(
            factor.Solve(gradient),
            IsDamped: damping > 0,
            vectors => Array.ConvertAll(vectors, vector => factor.Solve(vector)),
            () => Determinant(point, hessian, factor)
        );
    }

    /// <summary>The derivative of ln det H is that of trace(WH), with W = H⁻¹ held fixed.</summary>
    private SlopedDeterminant Determinant(double[] point, SymmetricMatrix hessian, Cholesky factor)
    {
        var determinant = floor?.LogDeterminant(hessian, point)
            ?? new LogDeterminant(factor.LogDeterminant, factor.Inverse(), new double[target.Dimension]);
        var inverse = determinant.ByHessian;
        var slope = determinant.ByPoint;
        var pairs = Arrays.Of<double[]>(count, c =>
            [.. Directions[c], .. target.Spread(rank => inverse[rank, Partner(rank, c)])]
        );
        foreach (var share in ThirdOrder.Map(pairs, point))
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
        return column < random.Length ? column : c;
    }
}
