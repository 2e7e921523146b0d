namespace BayesFish.Inference.Algebra;

/// <summary>The factor L of a positive definite matrix A = LL'.</summary>
/// <remarks>
/// MathNet's has no banded form, and throws on the indefinite matrices that an optimiser meets at every other step.
/// </remarks>
internal sealed class Cholesky
{
    // Only the lower band of this storage means anything.
    private readonly SymmetricMatrix lower;

    private Cholesky(SymmetricMatrix lower) => this.lower = lower;

    public int Size => lower.Size;

    /// <summary>ln det A.</summary>
    public double LogDeterminant => 2 * Arrays.Sum(Size, i => Math.Log(lower[i, i]));

    /// <summary>An element of L.</summary>
    public double this[int i, int j] => j > i ? 0 : lower[i, j];

    /// <summary>The factor, or null if the matrix is not finite and positive definite.</summary>
    public static Cholesky? Of(SymmetricMatrix matrix)
    {
        var lower = new SymmetricMatrix(matrix.Size, matrix.Bandwidth);
        return TryFactor(matrix, 0, lower) ? new Cholesky(lower) : null;
    }

    /// <summary>
    /// The factor after the diagonal has been inflated just enough, or null if the matrix is not finite.
    /// </summary>
    /// <param name="matrix">Any symmetric matrix.</param>
    /// <param name="damping">The relative inflation that was needed: 0 for a positive definite matrix.</param>
    public static Cholesky? Damped(SymmetricMatrix matrix, out double damping)
    {
        damping = 0;
        var lower = new SymmetricMatrix(matrix.Size, matrix.Bandwidth);
        var isFactored = TryFactor(matrix, 0, lower);
        var canBeMended = !isFactored && matrix.IsFinite;
        for (var trial = 1e-8; canBeMended && !isFactored && trial < 1e20; trial *= 10)
        {
            // Twice what first suffices keeps the result clear of singular.
            damping = 2 * trial;
            isFactored = TryFactor(matrix, trial, lower) && TryFactor(matrix, damping, lower);
        }

        return isFactored ? new Cholesky(lower) : null;
    }

    /// <summary>The factor of another matrix: L with some elements below the diagonal set to 0.</summary>
    public Cholesky Without(Func<int, int, bool> isCleared) =>
        new(SymmetricMatrix.From(Size, (i, j) => j < i && isCleared(i, j) ? 0 : lower[i, j], lower.Bandwidth));

    /// <summary>A⁻¹b.</summary>
    public double[] Solve(ReadOnlySpan<double> b) => SolveUpper(SolveLower(b));

    /// <summary>L⁻¹b, where the elements of b before <paramref name="first"/> are zero.</summary>
    public double[] SolveLower(ReadOnlySpan<double> b, int first = 0)
    {
        var x = b.ToArray();
        for (var i = first; i < Size; i++)
        {
            var row = lower.Row(i)[Math.Max(0, first - lower.First(i))..];
            x[i] = (x[i] - Vectors.Dot(row[..^1], x.AsSpan(i + 1 - row.Length))) / row[^1];
        }

        return x;
    }

    /// <summary>L'⁻¹b, which turns standard normal numbers into a draw with precision A.</summary>
    public double[] SolveUpper(ReadOnlySpan<double> b)
    {
        var x = b.ToArray();
        for (var i = Size - 1; i >= 0; i--)
        {
            var row = lower.Row(i);
            x[i] /= row[^1];
            if (x[i] != 0)
            {
                Vectors.AddScaled(x.AsSpan(lower.First(i)..i), -x[i], row);
            }
        }

        return x;
    }

    /// <summary>The elements of A⁻¹ that lie within the band of A: all of them for a dense matrix.</summary>
    /// <remarks>A banded matrix takes the recursion of Takahashi, Fagan and Chin (1973), linear in its size.</remarks>
    public SymmetricMatrix Inverse()
    {
        if (lower.Bandwidth == Size - 1)
        {
            // A⁻¹ = L'⁻¹L⁻¹, and column j of L⁻¹ is zero above the diagonal.
            var columns = Arrays.Of(Size, j => SolveLower(Vectors.Unit(Size, j), first: j));
            return SymmetricMatrix.From(Size, (i, j) => Vectors.Dot(columns[i].AsSpan(i), columns[j].AsSpan(i)));
        }

        var inverse = new SymmetricMatrix(Size, lower.Bandwidth);
        var below = new double[lower.Bandwidth];
        var product = new double[lower.Bandwidth];
        for (var j = Size - 1; j >= 0; j--)
        {
            var count = Math.Min(Size - 1 - j, lower.Bandwidth);
            for (var k = 0; k < count; k++)
            {
                below[k] = lower.Row(j + 1 + k)[^(k + 2)];
            }

            // The block of the inverse that follows j, times the column of L below j, a stored row at a time.
            for (var k = 0; k < count; k++)
            {
                var row = inverse.Row(j + 1 + k)[^(k + 1)..];
                product[k] = Vectors.Dot(row, below);
                Vectors.AddScaled(product.AsSpan(0, k), below[k], row);
            }

            var pivot = lower[j, j];
            var diagonal = 1 / pivot;
            for (var k = 0; k < count; k++)
            {
                var element = -product[k] / pivot;
                inverse.Row(j + 1 + k)[^(k + 2)] = element;
                diagonal -= below[k] * element;
            }

            inverse[j, j] = diagonal / pivot;
        }

        return inverse;
    }

    /// <summary>Overwrites <paramref name="lower"/> with the factor of a matrix whose diagonal is inflated.</summary>
    private static bool TryFactor(SymmetricMatrix matrix, double inflation, SymmetricMatrix lower)
    {
        for (var i = 0; i < matrix.Size; i++)
        {
            var source = matrix.Row(i);
            var row = lower.Row(i);
            var first = lower.First(i);
            for (var k = 0; k < row.Length - 1; k++)
            {
                var other = lower.Row(first + k);
                row[k] = (source[k] - Vectors.Dot(row[..k], other[^(k + 1)..])) / other[^1];
            }

            var diagonal = source[^1] + inflation * Math.Max(Math.Abs(source[^1]), 1e-10);
            row[^1] = Math.Sqrt(diagonal - Vectors.Dot(row[..^1], row));
            if (!(row[^1] > 0 && double.IsFinite(row[^1])))
            {
                return false;
            }
        }

        return true;
    }
}
