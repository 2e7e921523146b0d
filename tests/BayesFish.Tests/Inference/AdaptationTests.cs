using BayesFish.Inference;
using BayesFish.Inference.Algebra;
using BayesFish.Inference.Sampling;
using MathNet.Numerics.LinearAlgebra;

namespace BayesFish.Tests.Inference;

public sealed class AdaptationTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(30)]
    public void Refit_FindsTheCovarianceOfANormalFromDrawsAndGradients(double scale)
    {
        const int Size = 11;
        var random = new Random(1);
        Matrix<double> Root() => Matrix<double>.Build.Dense(Size, Size, (i, j) => i == j ? 1
                : i > j ? random.NextNormal() / 3
                : 0);
        var root = scale * Root();
        var old = Root();
        var covariance = root * root.Transpose();
        var oldCovariance = old * old.Transpose();
        var points = Arrays.Of(40_000, _ => root * Vector<double>.Build.Dense(random.NextNormals(Size)));
        var whiten = old.Inverse();
        var slope = old.Transpose() * covariance.Inverse();

        var fitted = Metric
            .Of(SymmetricMatrix.From(Size, (i, j) => oldCovariance[i, j]))!
            .Refit([.. points.Select(x => (whiten * x).ToArray())], [.. points.Select(x => (slope * x).ToArray())]);

        // The only error is the shrinking of the gradients' covariance, which shows where that is tiny.
        var relative =
            root.Inverse() * SymmetricMatrix.From(Size, fitted.Covariance).ToMatrix() * root.Inverse().Transpose();
        Assert.All(relative.Evd().EigenValues, value => Assert.InRange(value.Real, scale == 1 ? 0.99 : 0.5, 1.01));
    }

    [Theory]
    [InlineData(3)]
    [InlineData(8)]
    [InlineData(33)]
    public void Jittered_TakesEachLengthFromHalfTheLongestEquallyOften(int longest)
    {
        var counts = Enumerable.Range(0, 3000).CountBy(path => PathLength.Jittered(longest, path)).ToDictionary();
        Assert.Equal(Enumerable.Range((longest + 1) / 2, longest / 2 + 1), counts.Keys.Order());
        Assert.InRange(counts.Values.Max() - counts.Values.Min(), 0, 6);
    }

    [Theory]
    [InlineData(0.5, 0.1, 22)]
    [InlineData(2, 0.1, 44)]
    [InlineData(1, 5, 3)]
    [InlineData(4, 0.1, null)]
    [InlineData(1, 0.001, null)]
    public void Adapted_FollowsTheWidestCoordinateOrLeavesItToNuts(double spread, double stepSize, int? expected)
    {
        double[][][] points =
        [
            [
                [7, 3 * spread],
                [7.1, -3 * spread],
            ],
        ];
        Assert.Equal(
            expected,
            PathLength.Adapted(points, Metric.Of(SymmetricMatrix.From(2, (i, j) => i == j ? 9 : 1))!, stepSize)
        );
    }
}
