using BayesFish.Inference.Algebra;
using BayesFish.Inference.Modelling;
using MathNet.Numerics;

namespace BayesFish.Inference.Optimisation;

/// <summary>
/// The objective of the outer coordinates, with the random ones integrated out by the Laplace approximation.
/// </summary>
/// <remarks>
/// The value and its exact gradient are those of Skaug and Fournier (2006).
/// </remarks>
internal sealed class LaplaceObjective : IObjective
{
    private const int InnerIterations = 100;
    private const int ChordSteps = 30;
    private const double LargestPull = 1e4;
    private const double Solved = 1e-20;

    // A prediction that moves the inner mode less than this is taken on trust.
    private const double SafeShift = 1e-3;

    private readonly Target target;
    private readonly IInnerProblem joint;
    private readonly int[] outer;
    private readonly int[] random;
    private readonly CurvatureFloor? floor;

    // The inner search starts from the best point seen, so that a wild trial step cannot lead it astray.
    private double[] warmStart;
    private InnerFactor? warmFactor;
    private double bestValue = double.PositiveInfinity;

    /// <param name="target">The posterior.</param>
    /// <param name="start">Of all coordinates.</param>
    /// <param name="leastCurvature">The <see cref="CurvatureFloor"/>, or 0 for the plain approximation.</param>
    public LaplaceObjective(Target target, double[] start, double leastCurvature = 0)
    {
        floor = leastCurvature > 0 ? new CurvatureFloor(target, leastCurvature) : null;
        this.target = target;

        // A floor needs the Hessian itself.
        joint =
            floor is null && target.Chain is { } chain
                ? new ChainProblem(target, chain())
                : new BandProblem(target, floor);
        outer = target.Outer;
        random = target.Random;
        warmStart = start;
    }

    public Evaluation Evaluate(double[] point)
    {
        if (Solve(point) is not var (at, factor))
        {
            return Evaluation.Impossible(point);
        }

        var determinant = factor.Determinant();
        var logDetSlope = Array.ConvertAll(determinant.Slope, slope => slope / 2);

        // The inner mode moves with the outer coordinates, and the determinant with it. What rounding leaves of the
        // inner gradient is allowed for too, since very precise data make that large.
        var innerSlope = Array.ConvertAll(random, i => logDetSlope[i] + at.Gradient[i]);
        var shift = factor.Solve(innerSlope);
        var indirect = joint.HessianTimes(at.Point, [target.Spread(shift)])[0];
        var value = at.Value + determinant.Value / 2 - random.Length * Constants.LogSqrt2Pi;
        var result = Evaluation.Checked(
            point,
            value,
            Array.ConvertAll(outer, i => at.Gradient[i] + logDetSlope[i] - indirect[i])
        );

        // Where the inner mode is about to split or vanish, ln det H dives towards minus infinity although the integral
        // does not. The sign of it is that the determinant's slope would move the inner mode by a hundred of its own
        // standard errors.
        var pull = Vectors.Dot(shift, innerSlope);
        result = result with { IsSpurious = pull > LargestPull || determinant.IsAtFold };
        if (result.Value < bestValue)
        {
            bestValue = result.Value;
            warmStart = at.Point;
            warmFactor = factor;
        }

        return result;
    }

    /// <summary>Central differences of the exact gradient.</summary>
    public SymmetricMatrix Hessian(double[] point)
    {
        const double Step = 1e-4;
        double[] Column(int i)
        {
            var unit = Vectors.Unit(point.Length, i);
            var up = Evaluate(Vectors.Step(point, Step, unit));
            var down = Evaluate(Vectors.Step(point, -Step, unit));
            return Vectors.Step(up.Gradient, up.IsFinite && down.IsFinite ? -1 : double.NaN, down.Gradient);
        }

        var columns = Arrays.Of(point.Length, Column);
        return SymmetricMatrix.From(point.Length, (i, j) => (columns[i][j] + columns[j][i]) / (4 * Step));
    }

    /// <summary>All coordinates: the outer ones as given, and the random ones at their mode.</summary>
    public double[] Complete(double[] point) => Solve(point)?.At.Point ?? warmStart;

    /// <summary>
    /// The elements of the precision of all coordinates, in which the random ones carry their own uncertainty and that
    /// of the outer ones.
    /// </summary>
    /// <remarks>
    /// It is the joint Hessian, with the outer block chosen so that its marginal is <paramref name="outerHessian"/>.
    /// </remarks>
    public Func<int, int, double> JointPrecision(double[] completePoint, SymmetricMatrix outerHessian)
    {
        var rows = OuterRows(completePoint);
        var inner = joint.Hessian(target, completePoint);
        var raised = floor?.Raise(inner, completePoint) ?? inner;
        var corner = SymmetricMatrix.From(outer.Length, (i, j) => rows[i][outer[j]]);
        if (Cholesky.Of(raised) is { } factor)
        {
            var coupling = Array.ConvertAll(rows, row => factor.SolveLower(Arrays.Pick(row, random)));
            corner = SymmetricMatrix.From(outer.Length, (i, j) =>
                outerHessian[i, j] + Vectors.Dot(coupling[i], coupling[j])
            );
            inner = raised;
        }

        // Of each coordinate among those of its own kind.
        var ranks = new int[target.Dimension];
        foreach (var (rank, i) in random.Index().Concat(outer.Index()))
        {
            ranks[i] = rank;
        }

        var isRandom = Arrays.Of(target.Dimension, i => target.Coordinates[i].IsRandom);
        return (i, j) =>
            (isRandom[i], isRandom[j]) switch
            {
                (true, true) => inner[ranks[i], ranks[j]],
                (true, false) => rows[ranks[j]][i],
                (false, true) => rows[ranks[i]][j],
                (false, false) => corner[ranks[i], ranks[j]],
            };
    }

    /// <summary>
    /// The Hessian of the outer coordinates at the best point so far, but for the part that the determinant adds. It
    /// costs less than one evaluation. Null if there has been none.
    /// </summary>
    public SymmetricMatrix? RoughHessian()
    {
        if (warmFactor is not { } factor)
        {
            return null;
        }

        var rows = OuterRows(warmStart);
        var coupling = Array.ConvertAll(rows, row => Arrays.Pick(row, random));
        var solved = Array.ConvertAll(coupling, row => factor.Solve(row));
        return SymmetricMatrix.From(outer.Length, (i, j) => rows[i][outer[j]] - Vectors.Dot(coupling[i], solved[j]));
    }

    /// <summary>Of the joint Hessian.</summary>
    private double[][] OuterRows(double[] point) =>
        joint.HessianTimes(point, Array.ConvertAll(outer, i => Vectors.Unit(point.Length, i)));

    private (Evaluation At, InnerFactor Factor)? Solve(double[] point)
    {
        var current = Predict(point);
        var previous = double.PositiveInfinity;
        for (var iteration = 0; iteration < InnerIterations && current is { IsFinite: true }; iteration++)
        {
            var gradient = Arrays.Pick(current.Gradient, random);
            if (joint.Factor(current.Point) is not { } factor)
            {
                break;
            }

            var step = factor.Solve(gradient);
            var decrement = Vectors.Dot(step, gradient);
            if (decrement < Solved || Math.Max(decrement, previous) < 1e-10)
            {
                return factor.IsDamped ? null : (current, factor);
            }

            current = Descend(current, step);
            previous = decrement;
            if (current is not null && !factor.IsDamped)
            {
                current = Refine(current, factor);
            }
        }

        return null;
    }

    /// <summary>
    /// A start for the inner search: the best inner mode so far, moved along its implicit derivative if that helps.
    /// </summary>
    private Evaluation Predict(double[] point)
    {
        double[] start = [.. warmStart];
        for (var i = 0; i < outer.Length; i++)
        {
            start[outer[i]] = point[i];
        }

        if (warmFactor is null)
        {
            return joint.Evaluate(start);
        }

        var shift = warmFactor.Solve(
            Arrays.Pick(joint.HessianTimes(warmStart, [Vectors.Step(start, -1, warmStart)])[0], random)
        );
        var unmoved = Vectors.MaxAbs(shift) < SafeShift ? null : joint.Evaluate(start);
        var moved = joint.Evaluate(Vectors.Step(start, -1, target.Spread(shift)));
        return Refine(unmoved is null || moved.Value < unmoved.Value ? moved : unmoved, warmFactor);
    }

    /// <summary>
    /// Newton steps with the factor of a nearby Hessian, each for one gradient, for as long as they converge briskly.
    /// </summary>
    private Evaluation Refine(Evaluation current, InnerFactor factor)
    {
        var previous = double.PositiveInfinity;
        for (var iteration = 0; iteration < ChordSteps && joint.HasDearFactor && current.IsFinite; iteration++)
        {
            var gradient = Arrays.Pick(current.Gradient, random);
            var step = factor.Solve(gradient);
            var decrement = Vectors.Dot(step, gradient);
            if (decrement < Solved / 100 || decrement > previous / 2 || Descend(current, step) is not { } next)
            {
                break;
            }

            current = next;
            previous = decrement;
        }

        return current;
    }

    private Evaluation? Descend(Evaluation from, double[] step) =>
        LineSearch.Along(joint.Evaluate, from, target.Spread(rank => -step[rank]));
}
