using BayesFish.Inference;
using BayesFish.Inference.Algebra;
using BayesFish.Inference.Engines;
using BayesFish.Inference.Sampling;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace BayesFish.Tests.Inference;

/// <summary>The metric's products, and the momenta that move under it.</summary>
public sealed class MetricTests
{
    [Theory]
    [InlineData(5, 0)]
    [InlineData(16, 3)]
    [InlineData(101, 7)]
    public void LowerAndUpper_AreOneMatrixAndItsTranspose_InTheSameBitsAtAnyWidth(int coupled, int details)
    {
        var metric = Metric.Of(Autoregressive(coupled), details)!;
        var lower = FactorOf(metric);
        var vector = new Random(coupled).NextNormals(metric.Dimension);
        double[] Product(bool isUpper, int lanes)
        {
            var source = new double[metric.Dimension * lanes];
            var target = new double[source.Length];
            KernelLanes.Scatter(vector, source.AsSpan(lanes - 1), lanes);
            Action apply = isUpper
                ? () => metric.Upper(source, target, lanes)
                : () => metric.Lower(source, target, lanes);
            apply();
            return Arrays.Of(metric.Dimension, i => target[i * lanes + lanes - 1]);
        }

        var dense = Vector<double>.Build.Dense(vector);
        Close.All((lower * dense).ToArray(), Product(isUpper: false, 8), 1e-13);
        Close.All((lower.Transpose() * dense).ToArray(), Product(isUpper: true, 8), 1e-13);
        Assert.Equal(Product(isUpper: true, 4), Product(isUpper: true, 8));
        Assert.Equal(Product(isUpper: false, 16), Product(isUpper: false, 8));
        Close.All(vector, metric.FromCoordinates(Product(isUpper: false, 8)), 1e-12);
        Assert.Equal(vector[coupled..], Product(isUpper: false, 8)[coupled..]);
    }

    [Fact]
    public void DistantBlocks_AreCleared_AndThePosteriorStaysRound()
    {
        var covariance = Autoregressive(120);
        var lower = FactorOf(Metric.Of(covariance)!);

        var whitened = lower.Inverse() * covariance.ToMatrix() * lower.Inverse().Transpose();

        Assert.InRange(lower.Enumerate().Count(element => element != 0), 120, 120 * 120 / 6);
        Assert.All(whitened.Evd().EigenValues, value => Assert.InRange(value.Real, 1 / 4.0, 4));
    }

    [Fact]
    public void Momenta_AreStandardNormal_IntoTheTail()
    {
        const int Count = 2_000_000;
        double[] edges = [double.NegativeInfinity, .. Arrays.Of(33, i => i / 4.0 - 4), double.PositiveInfinity];
        var source = new Ziggurat(new Random(1));
        var counts = new int[edges.Length - 1];
        for (var i = 0; i < Count; i++)
        {
            counts[~Array.BinarySearch(edges, source.Next()) - 1]++;
        }

        var statistic = Arrays.Sum(counts.Length, i =>
        {
            var expected = Count * (Normal.CDF(0, 1, edges[i + 1]) - Normal.CDF(0, 1, edges[i]));
            return Math.Pow(counts[i] - expected, 2) / expected;
        });

        Assert.InRange(ChiSquared.CDF(counts.Length - 1, statistic), 0.001, 0.999);
    }

    private static SymmetricMatrix Autoregressive(int size) =>
        SymmetricMatrix.From(size, (i, j) => Math.Pow(0.6, i - j));

    private static Matrix<double> FactorOf(Metric metric) =>
        Matrix<double>.Build.DenseOfColumnArrays(
            metric.ToCoordinates(Arrays.Of(metric.Dimension, i => Vectors.Unit(metric.Dimension, i)))
        );
}
