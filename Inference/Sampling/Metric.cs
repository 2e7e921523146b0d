using BayesFish.Inference.Algebra;
using MathNet.Numerics.LinearAlgebra;

namespace BayesFish.Inference.Sampling;

/// <summary>A dense metric, as the change of variables x = Lz under which the posterior is as round as it can be made.</summary>
internal sealed class Metric
{
    private Metric(SymmetricMatrix covariance, Cholesky factor)
    {
        (Covariance, Factor) = (covariance, factor);
        Lower = new TriangularProduct(Dimension, upper: false, (i, j) => factor[i, j]);
        Upper = new TriangularProduct(Dimension, upper: true, (i, j) => factor[j, i]);
    }

    /// <summary>LL'.</summary>
    public SymmetricMatrix Covariance { get; }

    public Cholesky Factor { get; }

    /// <summary>Multiplies by L.</summary>
    public TriangularProduct Lower { get; }

    /// <summary>Multiplies by L'.</summary>
    public TriangularProduct Upper { get; }

    public int Dimension => Covariance.Size;

    public static Metric Identity(int dimension) => Of(new SymmetricMatrix(dimension).WithRidge(_ => 1))!;

    /// <summary>Null if the matrix is not positive definite.</summary>
    public static Metric? Of(SymmetricMatrix covariance) => Cholesky.Of(covariance) is { } factor ? new Metric(covariance, factor) : null;

    /// <summary>Points from this metric's variables.</summary>
    public double[][] ToCoordinates(IReadOnlyList<double[]> positions) => Lower.Map(positions);

    /// <summary>The metric that best fits draws and their gradients, both given in this metric's variables z.</summary>
    /// <remarks>
    /// It minimises the Fisher divergence from a standard normal: S Cov(g) S = Cov(z), solved by the geometric mean of Cov(z)
    /// and Cov(g)⁻¹. For a normal posterior that is exact once there are more draws than dimensions. Both covariances are shrunk
    /// towards the identity, so directions that the draws do not span keep the present metric.
    /// </remarks>
    public Metric Refit(IReadOnlyList<double[]> positions, IReadOnlyList<double[]> gradients)
    {
        var n = Dimension;
        if (Cholesky.Of(ShrunkCovariance(gradients)) is not { } gradientFactor)
        {
            return this;
        }

        // With Cov(g) = RR' and R'Cov(z)R = VDV', S = R'⁻¹ V √D V' R⁻¹.
        var draws = ShrunkCovariance(positions);
        var r = Square(n, (i, j) => gradientFactor[j, i]);
        var half = Times(r, Square(n, (i, j) => draws[i, j]));
        var eigen = SymmetricMatrix.From(n, (i, j) => Vectors.Dot(half[i], r[j])).ToMatrix().Evd(Symmetricity.Symmetric);
        double[][] axes = [.. Enumerable.Range(0, n).Select(k =>
            gradientFactor.SolveUpper((eigen.EigenVectors.Column(k) * Math.Pow(eigen.EigenValues[k].Real, 0.25)).ToArray()))];
        var root = Times(Square(n, (i, j) => Factor[i, j]), axes);
        return Of(SymmetricMatrix.From(n, (i, j) => Vectors.Dot(root[i], root[j]))) ?? this;
    }

    private static double[][] Square(int n, Func<int, int, double> element)
    {
        var rows = new double[n][];
        for (var i = 0; i < n; i++)
        {
            rows[i] = new double[n];
            for (var j = 0; j < n; j++)
            {
                rows[i][j] = element(i, j);
            }
        }

        return rows;
    }

    private static double[][] Times(double[][] rows, double[][] columns) => Square(rows.Length, (i, j) => Vectors.Dot(rows[i], columns[j]));

    private static SymmetricMatrix ShrunkCovariance(IReadOnlyList<double[]> rows)
    {
        var columns = Vectors.Transpose(rows);
        var ones = Enumerable.Repeat(1.0, rows.Count).ToArray();
        foreach (var column in columns)
        {
            Vectors.AddScaled(column, -Vectors.Dot(column, ones) / rows.Count, ones);
        }

        var priorDraws = 2 + columns.Length / 8.0;
        return SymmetricMatrix.From(
            columns.Length, (i, j) => (Vectors.Dot(columns[i], columns[j]) + (i == j ? priorDraws : 0)) / (rows.Count + priorDraws));
    }
}
