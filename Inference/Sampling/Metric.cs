using BayesFish.Inference.Algebra;

namespace BayesFish.Inference.Sampling;

/// <summary>
/// A dense metric, as the change of variables x = Lz under which the posterior is as round as it can be made.
/// </summary>
/// <remarks>Any details, which come after the coupled coordinates, are left as they are and cost nothing.</remarks>
internal sealed class Metric
{
    private const int MostMeans = 30;
    private const double CloseEnough = 0.02;

    private readonly SymmetricMatrix covariance;
    private readonly Cholesky factor;
    private readonly TriangularProduct lower;
    private readonly TriangularProduct upper;

    private Metric(SymmetricMatrix covariance, Cholesky factor, int details)
    {
        this.covariance = covariance;
        this.factor = factor;
        Dimension = Coupled + details;
        lower = new TriangularProduct(Coupled, upper: false, (i, j) => factor[i, j]);
        upper = new TriangularProduct(Coupled, upper: true, (i, j) => factor[j, i]);
    }

    public int Dimension { get; }

    /// <summary>The coordinates that are not details.</summary>
    public int Coupled => covariance.Size;

    public static Metric Identity(int coupled, int details = 0) =>
        Of(new SymmetricMatrix(coupled).WithRidge(_ => 1), details)!;

    /// <summary>Null if the matrix is not positive definite.</summary>
    public static Metric? Of(SymmetricMatrix covariance, int details = 0) =>
        Cholesky.Of(covariance) is { } factor ? new Metric(covariance, SparseFactor.Of(factor), details) : null;

    /// <summary>An element of the covariance that it was made from, which is about LL'.</summary>
    public double Covariance(int i, int j) => Math.Max(i, j) < Coupled ? covariance[i, j] : Convert.ToDouble(i == j);

    /// <summary>Points from this metric's variables.</summary>
    public double[][] ToCoordinates(IReadOnlyList<double[]> positions)
    {
        if (Coupled == Dimension)
        {
            return lower.Map(positions);
        }

        var heads = lower.Map([.. positions.Select(position => position[..Coupled])]);
        return Arrays.Of<double[]>(heads.Length, i => [.. heads[i], .. positions[i].AsSpan(Coupled)]);
    }

    /// <summary>The reverse, for one point.</summary>
    public double[] FromCoordinates(double[] point) =>
        [.. factor.SolveLower(point.AsSpan(0, Coupled)), .. point.AsSpan(Coupled)];

    /// <summary>Multiplies the vector in each lane by L.</summary>
    public void Lower(ReadOnlySpan<double> source, Span<double> target, int lanes) =>
        Apply(lower, source, target, lanes);

    /// <summary>Multiplies the vector in each lane by L'.</summary>
    public void Upper(ReadOnlySpan<double> source, Span<double> target, int lanes) =>
        Apply(upper, source, target, lanes);

    /// <summary>The metric that best fits draws and their gradients, both given in this metric's variables z.</summary>
    /// <remarks>
    /// It minimises the Fisher divergence from a standard normal: S Cov(g) S = Cov(z), solved by the geometric mean of
    /// Cov(z) and Cov(g)⁻¹. For a normal posterior that is exact once there are more draws than dimensions. Both
    /// covariances are shrunk towards the identity, so directions that the draws do not span keep the present metric.
    /// </remarks>
    public Metric Refit(IReadOnlyList<double[]> positions, IReadOnlyList<double[]> gradients, int threads = 1)
    {
        var covariances = Workers.Map(2, threads, i => ShrunkCovariance(i == 0 ? positions : gradients));
        if (GeometricMean(covariances, threads) is not { } mean)
        {
            return this;
        }

        // LSL', from the columns of LS.
        var n = Coupled;
        var columns = lower.Map(Vectors.Transpose(lower.Map(Arrays.Of(n, j => Arrays.Of(n, i => mean[i, j])))));
        return Of(SymmetricMatrix.From(n, (i, j) => columns[i][j]), Dimension - n) ?? this;
    }

    /// <summary>
    /// Of the first of a pair and the inverse of the second, as the limit of their arithmetic and harmonic means.
    /// </summary>
    /// <remarks>
    /// It converges quadratically, and every step is positive definite, so that any will serve as a metric.
    /// </remarks>
    private static SymmetricMatrix? GeometricMean(SymmetricMatrix[] pair, int threads)
    {
        for (var step = 0; step < MostMeans; step++)
        {
            if (Workers.Map(2, threads, i => Cholesky.Of(pair[i])?.Inverse()) is not [{ } first, { } second])
            {
                return null;
            }

            // The trace of the product exceeds the dimension by twice the sum of the relative errors that are left.
            pair = [pair[0].Mean(second), pair[1].Mean(first)];
            if (pair[0].TraceOfProduct(pair[1]) - first.Size < CloseEnough)
            {
                break;
            }
        }

        return pair[0];
    }

    private void Apply(TriangularProduct product, ReadOnlySpan<double> source, Span<double> target, int lanes)
    {
        product.Apply(source, target, lanes);
        source[(Coupled * lanes)..(Dimension * lanes)].CopyTo(target[(Coupled * lanes)..]);
    }

    private SymmetricMatrix ShrunkCovariance(IReadOnlyList<double[]> rows)
    {
        var columns = Vectors.Transpose(rows)[..Coupled];
        Array.ForEach(columns, column => Vectors.Centre(column));
        var priorDraws = 2 + columns.Length / 8.0;
        return SymmetricMatrix.From(columns.Length, (i, j) =>
            (Vectors.Dot(columns[i], columns[j]) + (i == j ? priorDraws : 0)) / (rows.Count + priorDraws)
        );
    }
}
