using BayesFish.Inference;
using BayesFish.Inference.Algebra;
using BayesFish.Inference.Engines;
using BayesFish.Inference.Engines.Compiled;
using BayesFish.Inference.Engines.Dispatch;
using BayesFish.Inference.Modelling;
using BayesFish.Inference.Optimisation;
using BayesFish.Inference.Tensors;
using BayesFish.Models;
using BayesFish.Tests.Support;
using MathNet.Numerics.LinearAlgebra;
using static BayesFish.Inference.Tensors.TensorMath;

namespace BayesFish.Tests.Inference;

/// <summary>Elimination against dense algebra on the Hessian that libtorch finds.</summary>
public sealed class EliminationTests
{
    private const int Outer = 2;

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 12)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Solver_AgreesWithTheDenseHessian(int seed)
    {
        const int Years = 7;
        const double Ridge = 0.3;
        var random = new Random(seed);
        var program = Recursion(seed, Years);
        int[] sequence = [.. Enumerable.Range(Outer, Years)];
        var torch = new JointObjective(program.On(Engine.Torch));
        Matrix<double> Inner(double[] at) => torch.Hessian(at).Keep(sequence).WithRidge(_ => Ridge).ToMatrix();
        var point = Array.ConvertAll(random.NextNormals(Outer + Years), normal => 0.3 * normal);
        double Slope(int i)
        {
            double At(double step) =>
                Math.Log(Inner(Vectors.Step(point, step, Vectors.Unit(point.Length, i))).Determinant());
            return (At(1e-5) - At(-1e-5)) / 2e-5;
        }

        var vector = random.NextNormals(Years);
        var direction = random.NextNormals(point.Length);
        var solver = Unlimited(program, sequence);
        solver.MoveTo(new double[point.Length]);
        solver.Solve(vector);
        solver.MoveTo(point, Ridge);

        Assert.True(solver.IsPositive());
        Close.Relative(torch.Evaluate(point).Value, solver.Value(), 1e-13);
        Close.All(torch.Evaluate(point).Gradient, solver.Gradient(), 1e-12);
        Close.All(Inner(point).Solve(Vector<double>.Build.Dense(vector)).ToArray(), solver.Solve(vector), 1e-11);
        Assert.Equal(Math.Log(Inner(point).Determinant()), solver.LogDeterminant(), 1e-11);
        Close.All(Arrays.Of(point.Length, Slope), solver.LogDeterminantSlope(), 1e-7);
        Close.All(torch.HessianTimes(point, [direction])[0], solver.HessianTimes(direction), 1e-11);

        var least = Inner(point).Evd().EigenValues.Min(value => value.Real);
        solver.MoveTo(point, Ridge - least + 1e-6);
        Assert.True(solver.IsPositive());
        solver.MoveTo(point, Ridge - least - 1e-6);
        Assert.False(solver.IsPositive());
    }

    [Fact]
    public void Size_IsInProportionToTheYears_ThoughTheHessianIsDense()
    {
        int Nodes(int years)
        {
            var function = ScalarProgram.Of(Recursion(seed: 1, years));
            var graph = new ScalarGraph(function.Graph, growth: 1);
            Assert.NotNull(
                Elimination.Of(graph, function.Outputs[0], function.Inputs[Outer..], graph.Constant(0), 1e9)
            );
            return graph.Count;
        }

        Assert.Equal(39, Recursion(seed: 1, 40).On(Engine.Compiled).HessianBandwidth([.. Enumerable.Range(Outer, 40)]));
        Assert.InRange(Nodes(400) / (double)Nodes(40), 9, 11);
    }

    [Fact]
    public void AFunctionThatHandsOnEveryYear_HasNoChain()
    {
        var x = Tensor.Input(100);
        var program = new TensorProgram([x], Exp(Square(x - x.Mean())).Sum());

        Assert.Null(program.On(Engine.Compiled).Chain([.. Enumerable.Range(0, x.Length)]));
    }

    [Fact]
    public void DelayDifference_HasTheLaplaceObjectiveOfTheDenseHessian()
    {
        var assessment = Assessment.Load(Paths.Project("examples/delay-difference/delay-difference.toml"));
        var target = new Posterior(assessment).Target;
        var dense = target with { Objective = new WithoutChain(target.Objective) };
        var at = Arrays.Pick(target.Start, target.Outer);

        var expected = new LaplaceObjective(dense, target.Start).Evaluate(at);
        var actual = new LaplaceObjective(target, target.Start).Evaluate(at);

        Assert.NotNull(target.Chain);
        Assert.Equal(expected.Value, actual.Value, 1e-9);
        Close.All(expected.Gradient, actual.Gradient, 1e-8);
    }

    /// <summary>A solver, however large its elimination is beside so short a series.</summary>
    private static IChainSolver Unlimited(TensorProgram program, int[] sequence) =>
        ChainTape
            .Of(ScalarProgram.Of(program).Differentiate(Derivative.Gradient), sequence, growth: 100)!
            .NewSolver([]);

    /// <summary>Three stocks that every primitive mixes in some random way, with one deviation a year.</summary>
    private static TensorProgram Recursion(int seed, int years)
    {
        var x = Tensor.Input(Outer + years);
        Tensor[] stocks = [x[0], x[1], 0.5];
        List<Tensor> terms = [];
        for (var year = 0; year < years; year++)
        {
            // Every year takes the same steps.
            var random = new Random(seed);
            var deviation = x[Outer + year];
            List<Tensor> pool = [.. stocks, x[1], deviation];
            for (var step = 0; step < 12; step++)
            {
                var a = pool[random.Next(pool.Count)];
                var b = pool[^random.Next(1, 4)];
                pool.Add(
                    random.Next(7) switch
                    {
                        0 => 0.5 * a * b,
                        1 => a / (2 + b * b),
                        2 => Exp(-Square(a)) - 0.3 * b,
                        3 => Log(1 + Exp(0.5 * (a - b))) - 0.7,
                        4 => Sqrt(1 + a * a + b * b) - 1,
                        5 => IfPositive(a - 0.0123, 0.5 * b, -a * a),
                        _ => 0.4 * (a + b),
                    }
                );
            }

            stocks = [0.5 * stocks[0] + 0.3 * deviation + 0.1 * pool[^1], 0.3 * pool[^2], 0.5 * stocks[1]];
            terms.Add(2 * Square(deviation) + Square(stocks[0] - 0.1) * Exp(x[0]) + 0.1 * pool[^3] * stocks[2]);
        }

        return new TensorProgram([x], Tensor.Concat(terms).Sum());
    }

    private sealed class WithoutChain(IFunction function) : IFunction
    {
        public int Dimension => function.Dimension;

        public IKernel CreateKernel(Derivative derivative) => function.CreateKernel(derivative);
    }
}
