using BayesFish.Inference;
using BayesFish.Inference.Algebra;
using BayesFish.Inference.Engines;
using BayesFish.Inference.Engines.Dispatch;
using BayesFish.Inference.Modelling;
using BayesFish.Inference.Optimisation;
using BayesFish.Inference.Tensors;

namespace BayesFish.Diagnostics.Fitting.Review;

/// <summary>
/// How far the two engines differ at the mode. They share the model, but neither derivatives nor arithmetic.
/// </summary>
/// <param name="Objective">Relative to its size, or to 1 if that is more.</param>
/// <param name="Gradient">The largest difference, with each coordinate measured by its curvature.</param>
/// <param name="Hessian">The largest difference, relative to the diagonal.</param>
internal sealed record EngineAgreement(double Objective, double Gradient, double Hessian)
{
    public const string CheckName = "Engines agree";

    private const double Tolerance = 1e-6;
    private const int Directions = 2;

    // Central differences of the fourth order, in units of a coordinate's curvature, and how close they must come.
    private const double Step = 1e-3;
    private const double CloseEnough = 1e-9;
    private static readonly double[] Offsets = [-2, -1, 1, 2];
    private static readonly double[] Weights = [1 / 12.0, -8 / 12.0, 8 / 12.0, -1 / 12.0];

    // With more coordinates than this, libtorch takes far longer over the whole Hessian than the fit did.
    private const int LargestWhole = 50;

    public Check Check =>
        new(
            CheckName,
            Objective < Tolerance && Gradient < Tolerance && Hessian < Tolerance ? Verdict.Pass : Verdict.Fail,
            $"At the mode the compiled engine and libtorch differ by {Numbers.Readable(Objective, 1)} in the "
                + "objective, "
                + $"{Numbers.Readable(Gradient, 1)} in the gradient and {Numbers.Readable(Hessian, 1)} in the Hessian "
                + "(relative)."
        );

    /// <summary>The agreement and its check, or only a warning where libtorch does not load.</summary>
    public static (EngineAgreement? Agreement, Check Check) Try(Fit fit)
    {
        try
        {
            var agreement = Of(fit);
            return (agreement, agreement.Check);
        }
        catch (Exception error)
            when (error is TypeInitializationException or DllNotFoundException or NotSupportedException)
        {
            return (
                null,
                new Check(CheckName, Verdict.Warn, "libtorch did not load, so the engines were not compared.")
            );
        }
    }

    public static EngineAgreement Of(Fit fit)
    {
        var target = fit.Posterior.Target;
        var point = fit.Mode.Point;
        var own = new JointObjective(target.Objective);
        var scale = Array.ConvertAll(Diagonal(fit, own), curvature => Math.Sqrt(Math.Max(1, Math.Abs(curvature))));
        var products = Products(target, point, own, scale);
        var engine = fit.Posterior.Engine == Engine.Torch ? Engine.Compiled : Engine.Torch;
        var other = fit
            .Posterior.Trace.Program(fit.Posterior.Trace.Objective)
            .On(engine, Offsets.Length * products.Length + 1);
        var directions = Array.ConvertAll(products, product => product.Direction);
        double HessianGap(double[][] theirs) =>
            products.Zip(theirs, (ours, product) => ours.GapTo(product, scale)).Aggregate(0.0, Math.Max);

        // libtorch takes several times as long over second derivatives as over first ones. So a few directions are
        // tried by central differences, and exactly only if those do not agree.
        var differenced = IsWhole(target) ? [] : directions;
        var moved = differenced.SelectMany(along => Offsets.Select(steps => Vectors.Step(point, steps * Step, along)));
        var rows = other.CreateKernel(Derivative.Gradient).Map([point, .. moved]);
        double[] Difference(int k) =>
            Arrays.Of(point.Length, i =>
                Arrays.Sum(Weights.Length, j => Weights[j] * rows[1 + k * Weights.Length + j][1 + i]) / Step
            );
        var hessian = IsWhole(target) ? double.NaN : HessianGap(Arrays.Of(differenced.Length, Difference));
        if (!(hessian < CloseEnough))
        {
            hessian = HessianGap(new JointObjective(other).HessianTimes(point, directions));
        }

        var ours = own.Evaluate(point);
        var objective = Math.Abs(ours.Value - rows[0][0]) / Math.Max(1, Math.Abs(ours.Value));
        return new EngineAgreement(objective, Gap(ours.Gradient, rows[0][1..], scale), hessian);
    }

    private static bool IsWhole(Target target) => !target.IsLarge && target.Dimension <= LargestWhole;

    /// <summary>What the fit's own engine says of the Hessian.</summary>
    private static Product[] Products(Target target, double[] point, JointObjective own, double[] scale)
    {
        // A fault in any element shows in products with random directions, at a fraction of the cost of them all.
        var random = Randomness.Stream(1, "engines", 0);
        double[] RandomDirection() => Array.ConvertAll(scale, size => random.NextNormal() / size);
        double[] Axis(int i) => Arrays.Of(point.Length, j => i == j ? 1 / scale[i] : 0);
        var directions = IsWhole(target)
            ? Arrays.Of(point.Length, Axis)
            : Arrays.Of(Directions, _ => RandomDirection());
        var products = directions.Zip(own.HessianTimes(point, directions), (along, result) =>
            new Product(along, result)
        );
        return SolvedByChain(target, point, RandomDirection(), scale) is { } solved
            ? [.. products, solved]
            : [.. products];
    }

    private static double Gap(double[] a, double[] b, double[] scale) =>
        Vectors.MaxAbs(Arrays.Of(scale.Length, i => (a[i] - b[i]) / scale[i]));

    /// <summary>Of the joint Hessian.</summary>
    private static double[] Diagonal(Fit fit, JointObjective own)
    {
        var target = fit.Posterior.Target;
        var point = fit.Mode.Point;
        var units = Array.ConvertAll(target.Outer, i => Vectors.Unit(point.Length, i));
        var combs = own.HessianTimes(point, target.Combs(target.InnerDirections));
        var diagonal = target.Spread(rank => combs[rank % combs.Length][target.Random[rank]]);
        foreach (var (i, row) in target.Outer.Zip(own.HessianTimes(point, units)))
        {
            diagonal[i] = row[i];
        }

        return diagonal;
    }

    /// <summary>
    /// Where the mode came from an elimination, a direction that it solved for, about 1 at most in size.
    /// </summary>
    private static Product? SolvedByChain(Target target, double[] point, double[] noise, double[] scale)
    {
        var solver = target.Chain?.Invoke();
        solver?.MoveTo(point);
        if (solver is null || !solver.IsPositive())
        {
            return null;
        }

        var product = Array.ConvertAll(target.Random, i => noise[i] * scale[i] * scale[i]);
        var direction = target.Spread(solver.Solve(product));
        var size = Math.Max(1, Vectors.MaxAbs(Arrays.Of(scale.Length, i => direction[i] * scale[i])));
        return new Product(Array.ConvertAll(direction, x => x / size), target.Spread(rank => product[rank] / size))
        {
            Known = target.Random,
        };
    }

    /// <summary>The Hessian times a direction.</summary>
    private sealed record Product(double[] Direction, double[] Result)
    {
        /// <summary>The elements of the result that are known.</summary>
        public int[] Known { get; init; } = [.. Enumerable.Range(0, Result.Length)];

        public double GapTo(double[] other, double[] scale) =>
            Gap(Arrays.Pick(Result, Known), Arrays.Pick(other, Known), Arrays.Pick(scale, Known));
    }
}
