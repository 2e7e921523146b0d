using BayesFish.Inference;
using BayesFish.Inference.Algebra;
using BayesFish.Inference.Engines;
using BayesFish.Inference.Modelling;
using BayesFish.Inference.Optimisation;

namespace BayesFish.Diagnostics.Fitting.Review;

/// <summary>The Hessian times a direction.</summary>
internal sealed record HessianProduct(double[] Direction, double[] Result)
{
    /// <summary>The elements of the result that are known.</summary>
    public int[] Known { get; init; } = [.. Enumerable.Range(0, Result.Length)];
}

/// <summary>
/// What a fit's own engine says at the mode, in its kernels and on any tape, for the other to confirm.
/// </summary>
internal sealed class EngineClaims
{
    private const int Directions = 2;

    // With more coordinates than this, libtorch takes far longer over the whole Hessian than the fit did.
    private const int LargestWhole = 50;

    private readonly Random random = Randomness.Stream(1, "engines", 0);

    public EngineClaims(Target target, double[] point)
    {
        var kernels = new JointObjective(target.Objective);
        Scale = Array.ConvertAll(Diagonal(target, kernels, point), value => Math.Sqrt(Math.Max(1, Math.Abs(value))));
        IsWhole = !target.IsLarge && target.Dimension <= LargestWhole;

        // A fault in any element shows in products with random directions, at a fraction of the cost of them all.
        var directions = IsWhole ? Arrays.Of(point.Length, Axis) : Arrays.Of(Directions, _ => RandomDirection());
        var results = kernels.HessianTimes(point, directions);
        Evaluations.Add(kernels.Evaluate(point));
        Products.AddRange(directions.Zip(results, (direction, result) => new HessianProduct(direction, result)));
        if (target.Chain is { } chain)
        {
            AddChain(target, chain(), point);
        }
    }

    /// <summary>For each coordinate, the root of its curvature, or 1 if that is more.</summary>
    public double[] Scale { get; }

    /// <summary>The products take in every column of the Hessian.</summary>
    public bool IsWhole { get; }

    public List<Evaluation> Evaluations { get; } = [];

    public List<HessianProduct> Products { get; } = [];

    private static double[] Diagonal(Target target, JointObjective kernels, double[] point)
    {
        var combs = kernels.HessianTimes(point, target.Combs(target.InnerDirections));
        var diagonal = target.Spread(rank => combs[rank % combs.Length][target.Random[rank]]);
        var units = Array.ConvertAll(target.Outer, i => Vectors.Unit(point.Length, i));
        foreach (var (i, row) in target.Outer.Zip(kernels.HessianTimes(point, units)))
        {
            diagonal[i] = row[i];
        }

        return diagonal;
    }

    /// <summary>The forward and backward sweeps of the tape that found the mode, and its elimination.</summary>
    private void AddChain(Target target, IChainSolver solver, double[] point)
    {
        solver.MoveTo(point);
        var along = RandomDirection();
        Evaluations.Add(Evaluation.Checked(point, solver.Value(), solver.Gradient()));
        Products.Add(new HessianProduct(along, solver.HessianTimes(along)));

        // Otherwise the Hessian fails a check of its own.
        if (solver.IsPositive())
        {
            var product = Array.ConvertAll(target.Random, i => random.NextNormal() * Scale[i]);
            var solved = target.Spread(solver.Solve(product));
            var size = Math.Max(1, Vectors.MaxAbs(Arrays.Of(Scale.Length, i => solved[i] * Scale[i])));
            var direction = Array.ConvertAll(solved, element => element / size);
            Products.Add(
                new HessianProduct(direction, target.Spread(rank => product[rank] / size)) { Known = target.Random }
            );
        }
    }

    private double[] Axis(int i) => Arrays.Of(Scale.Length, j => i == j ? 1 / Scale[i] : 0);

    private double[] RandomDirection() => Array.ConvertAll(Scale, size => random.NextNormal() / size);
}
