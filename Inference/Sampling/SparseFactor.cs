using BayesFish.Inference.Algebra;

namespace BayesFish.Inference.Sampling;

/// <summary>
/// Clears the blocks of a metric's factor that hardly matter, so that products with it can skip them.
/// </summary>
/// <remarks>
/// Years that lie far apart are all but unrelated, and what draws say of that is mostly noise. Any factor gives the
/// same posterior.
/// </remarks>
internal static class SparseFactor
{
    private const int Side = TriangularProduct.Panel;

    // With fewer coordinates the products cost little beside a gradient.
    private const int FewestCoordinates = 8 * Side;

    // The mean square by which the cleared blocks may move a whitened coordinate, whose own variance is 1.
    private const double AllowedError = 0.02;

    /// <summary>A lower triangular matrix near the factor.</summary>
    public static Cholesky Of(Cholesky factor)
    {
        if (factor.Size < FewestCoordinates)
        {
            return factor;
        }

        var precision = factor.Inverse();
        var count = (factor.Size + Side - 1) / Side;
        var blocks = Enumerable
            .Range(0, count)
            .SelectMany(row => Arrays.Of(row, column => new Block(row, column, Error(factor, precision, row, column))));
        var isCleared = new bool[count, count];
        var left = AllowedError * factor.Size;
        foreach (var block in blocks.OrderBy(block => block.Error))
        {
            left -= block.Error;
            isCleared[block.Row, block.Column] = left > 0;
        }

        return factor.Without((i, j) => isCleared[i / Side, j / Side]);
    }

    /// <summary>The sum of the squares of L⁻¹ times one block of L.</summary>
    private static double Error(Cholesky factor, SymmetricMatrix precision, int row, int column)
    {
        var top = row * Side;
        var rows = Arrays.Of(Math.Min(Side, factor.Size - top), i =>
            Arrays.Of(Side, j => factor[top + i, column * Side + j])
        );
        return Arrays.Sum(rows.Length, i =>
            Arrays.Sum(rows.Length, k => precision[top + i, top + k] * Vectors.Dot(rows[i], rows[k]))
        );
    }

    private sealed record Block(int Row, int Column, double Error);
}
