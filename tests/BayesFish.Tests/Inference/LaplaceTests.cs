using BayesFish.Diagnostics.Fitting;
using BayesFish.Inference.Algebra;
using BayesFish.Inference.Distributions;
using BayesFish.Inference.Engines;
using BayesFish.Inference.Modelling;
using BayesFish.Inference.Optimisation;
using BayesFish.Inference.Tensors;
using BayesFish.Models;
using BayesFish.Tests.Support;
using static BayesFish.Inference.Tensors.TensorMath;
using static BayesFish.Tests.Inference.InlineModel;
using Normal = MathNet.Numerics.Distributions.Normal;

namespace BayesFish.Tests.Inference;

public sealed class LaplaceTests
{
    private static readonly double[] Data = [0.9, 1.6, 0.7, 0.4, 1.1, 2.3, 1.8, 0.6];

    public static TheoryData<string> Engines => [.. Enum.GetNames<Engine>()];

    [Theory]
    [MemberData(nameof(Engines))]
    public void Evaluate_OnALinearGaussianChainEqualsTheKalmanFilter(string engine)
    {
        static double Kalman(double[] point)
        {
            double rho = point[0],
                mean = 0,
                variance = 0,
                total = 0;
            foreach (var y in Data)
            {
                mean = rho * mean;
                variance = rho * rho * variance + Math.Exp(2 * point[1]);
                total -= Normal.PDFLn(mean, Math.Sqrt(variance + 0.09), y);
                var gain = variance / (variance + 0.09);
                mean = mean + gain * (y - mean);
                variance = (1 - gain) * variance;
            }

            return total;
        }

        void Define(ModelContext model)
        {
            Tensor rho = model.Parameter("rho", Prior.Uniform()),
                sd = model.Parameter("sd", Prior.LogUniform()),
                state = 0;
            for (var t = 0; t < Data.Length; t++)
            {
                state = model.State("state", t, Distribution.Normal(rho * state, sd), 0);
                model.Observe(new Observations("y", "index", [t], [Data[t]]), Distribution.Normal(state, 0.3));
            }
        }

        var target = Posterior(Define, Enum.Parse<Engine>(engine)).Target;
        double[] at = [0.7, -0.5];
        var result = new LaplaceObjective(target, target.Start).Evaluate(at);
        Assert.Equal(1, target.RandomBandwidth);
        Assert.Equal(Kalman(at), result.Value, 1e-10);
        Close.All(Differences(Kalman, at), result.Gradient, 1e-7);
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public void Find_WithIndependentDeviationsGivesTheClosedForm(string engine)
    {
        var (mode, values, errors) = ModeTests.Fit(
            model =>
            {
                Tensor mean = model.Parameter("mean", Prior.Uniform()),
                    sd = model.Parameter("sd", Prior.LogUniform());
                model.Observe(
                    Series(Data),
                    Distribution.Normal(mean + model.Deviations("deviation", Series(Data).Times, sd), 0.3)
                );
            },
            Enum.Parse<Engine>(engine)
        );
        double n = Data.Length,
            mean = Data.Average(),
            variance = Data.Average(y => (y - mean) * (y - mean));
        var sd = Math.Sqrt(variance - 0.09);
        Close.All([mean, sd, .. Data.Select(y => (y - mean) * sd * sd / variance)], values, 1e-6);
        Close.All([Math.Sqrt(variance / n), variance / sd / Math.Sqrt(2 * n)], errors.AsSpan(0, 2), 1e-6);
        Assert.Equal(n / 2 * (1 + Math.Log(2 * Math.PI * variance)), mode.Objective, 1e-9);
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public void Evaluate_WithDenseDeviationsGivesTheClosedForm(string engine)
    {
        // One observation of the sum of five deviations.
        static double Exact(double[] point) => -Normal.PDFLn(0, Math.Sqrt(5 * Math.Exp(2 * point[0]) + 0.09), 2);
        var target = Posterior(
            model =>
                model.Observe(
                    Series(2),
                    Distribution.Normal(
                        model.Deviations("d", [1, 2, 3, 4, 5], model.Parameter("sd", Prior.LogUniform())).Sum(),
                        0.3
                    )
                ),
            Enum.Parse<Engine>(engine)
        ).Target;
        var result = new LaplaceObjective(target, target.Start).Evaluate([-0.4]);
        Assert.Equal(4, target.RandomBandwidth);
        Assert.Equal(Exact([-0.4]), result.Value, 1e-10);
        Close.All(Differences(Exact, [-0.4]), result.Gradient, 1e-7);
    }

    [Theory]
    [InlineData(nameof(Engine.Compiled), 1)]
    [InlineData(nameof(Engine.Compiled), 2)]
    [InlineData(nameof(Engine.Compiled), 5)]
    [InlineData(nameof(Engine.Torch), 2)]
    public void Evaluate_OnANonlinearModelHasTheGradientOfItsValue(string engine, int lag)
    {
        void Define(ModelContext model)
        {
            Tensor r = model.Parameter("r", Prior.LogNormal(0.4, 1)),
                sd = model.Parameter("sd", Prior.Gamma(2, 5));
            List<Tensor> states = [.. Enumerable.Repeat((Tensor)1, lag)];
            for (var t = 0; t < Data.Length; t++)
            {
                states.Add(
                    model.State("state", t, Distribution.LogNormal(states[^1] * Exp(r * (1 - states[^lag])), sd), 1)
                );
            }

            model.Observe(Series(Data), Distribution.Normal(Tensor.Concat(states.Skip(lag)), 0.3));
        }

        var target = Posterior(Define, Enum.Parse<Engine>(engine)).Target;
        var objective = new LaplaceObjective(target, target.Start);
        var dense = new LaplaceObjective(target with { RandomBandwidth = int.MaxValue }, target.Start);
        double[] at = [-1, -0.9];
        Assert.Equal(lag, target.RandomBandwidth);
        Assert.Equal(dense.Evaluate(at).Value, objective.Evaluate(at).Value, 1e-9);
        Close.All(Differences(point => objective.Evaluate(point).Value, at), objective.Evaluate(at).Gradient, 1e-6);
    }

    [Fact]
    public void StandardErrors_SettleAsAnIndexBecomesExact()
    {
        double ErrorOfMsy(string sd)
        {
            var guppy = Assessment.Load(Paths.Project("examples/guppy/guppy.toml"), [$"parameters.index_sd={sd}"]);
            return Fit.Run(guppy, new FitOptions { Restarts = 0 })["MSY"].StandardError;
        }

        Close.Relative(ErrorOfMsy("1e-4"), ErrorOfMsy("1e-6"), 1e-3);
    }

    [Fact]
    public void Find_WhereTheInnerModeSplitsSaysSoAndIsNearTheTrueMarginalMode()
    {
        // With x = mean + d the inner Hessian is 1/sd² - 1 + 6x². It vanishes at x = 0 and sd = 1, where the true
        // marginal is smooth.
        var target = Posterior(
            model =>
            {
                Tensor mean = model.Parameter("mean", Prior.Normal(0.1, 1)),
                    sd = model.Parameter("sd", Prior.LogNormal(0.9, 0.3));
                var x = mean + model.Deviations("d", [1], sd);
                model.Observe(Series(0.5), Distribution.Normal(x * x, 1));
            },
            Engine.Compiled
        ).Target;
        var mode = ModeFinder.Find(target, new ModeOptions());
        Assert.True(mode.Converged && mode.HasCovariance);
        Assert.True(mode.CurvatureFloor > 0);

        static double Marginal(double mean, double logSd) =>
            Normal.PDF(0.1, 1, mean)
            * Normal.PDF(Math.Log(0.9), 0.3, logSd)
            * Enumerable
                .Range(-60, 121)
                .Select(i => i / 20.0)
                .Sum(x => Normal.PDF(mean, Math.Exp(logSd), x) * Normal.PDF(x * x, 1, 0.5));
        var grid = Enumerable.Range(-30, 61).Select(i => i / 50.0).ToArray();
        var peak = grid.SelectMany(mean => grid.Select(logSd => (Mean: mean, LogSd: logSd)))
            .MaxBy(point => Marginal(point.Mean, point.LogSd));

        // Within a third of each prior's sd.
        Assert.Equal(peak.Mean, mode.Point[0], 1.0 / 3);
        Assert.Equal(peak.LogSd, mode.Point[1], 0.1);
    }

    [Theory]
    [InlineData(nameof(Engine.Compiled), 2.5, true)]
    [InlineData(nameof(Engine.Torch), 2.5, true)]
    [InlineData(nameof(Engine.Compiled), 0.2, false)]
    public void Evaluate_UnderAFloorHasTheGradientOfItsValue(string engine, double sum, bool binds)
    {
        // A sum above what the prior expects takes curvature from the difference of its parts, and one below adds it.
        void Define(ModelContext model)
        {
            var mean = model.Parameter("mean", Prior.Normal(0, 1));
            var sd = model.Parameter("sd", Prior.LogNormal(0.5, 0.3));
            var first = model.Deviation("centred", 1, sd, free => (free - mean, 0));
            var second = model.Deviations("scaled", [1], 0.8 * sd);
            model.Observe(Series(sum), Distribution.LogNormal(Exp(mean + first) + Exp(mean + second), 0.3));
        }

        var target = Posterior(Define, Enum.Parse<Engine>(engine)).Target;
        var floored = new LaplaceObjective(target, target.Start, leastCurvature: 1);
        double[] at = [-0.3, -0.6];
        var plain = new LaplaceObjective(target, target.Start).Evaluate(at);
        Assert.Equal(binds, floored.Evaluate(at).Value > plain.Value + 1e-9);
        Close.All(Differences(point => floored.Evaluate(point).Value, at), floored.Evaluate(at).Gradient, 1e-6);
    }

    private static double[] Differences(Func<double[], double> function, double[] at) =>
        [
            .. at.Select(
                (_, i) =>
                    (
                        function(Vectors.Step(at, 1e-4, Vectors.Unit(at.Length, i)))
                        - function(Vectors.Step(at, -1e-4, Vectors.Unit(at.Length, i)))
                    ) / 2e-4
            ),
        ];
}
