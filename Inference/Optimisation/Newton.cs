using BayesFish.Inference.Algebra;
using BayesFish.Inference.Modelling;

namespace BayesFish.Inference.Optimisation;

/// <summary>Where Newton's method stopped.</summary>
/// <param name="At">The point.</param>
/// <param name="Hessian">At that point.</param>
/// <param name="Free">The coordinates that have not run into a bound.</param>
/// <param name="Decrement">The squared distance that remains to the minimum, in standard errors.</param>
internal sealed record Minimum(Evaluation At, SymmetricMatrix Hessian, int[] Free, double Decrement)
{
    /// <summary>Within a thousandth of a standard error.</summary>
    public bool Converged => Decrement < 1e-6;
}

/// <summary>Newton's method with a line search, damped where the Hessian is not positive definite.</summary>
internal static class Newton
{
    private const int Iterations = 300;
    private const double Exact = 1e-15;

    // With more coordinates, a Hessian costs as much as dozens of steps. Within a basin the last one serves as well.
    private const int MostForEveryHessian = 50;

    /// <summary>
    /// Gives up after <paramref name="patience"/> steps that gain next to nothing of what the Hessian promised. It
    /// stops once the decrement is below <paramref name="exact"/>. With <paramref name="reuseHessian"/>, each Hessian
    /// also guides quasi-Newton steps, so that fewer are needed.
    /// </summary>
    public static Minimum Minimise(
        IObjective objective,
        Evaluation current,
        IReadOnlyList<Coordinate> coordinates,
        int patience = Iterations,
        double exact = Exact,
        bool reuseHessian = false
    )
    {
        var previous = double.PositiveInfinity;
        for (var iteration = 0; ; iteration++)
        {
            if (current.IsSpurious)
            {
                var unknown = SymmetricMatrix.From(coordinates.Count, (_, _) => double.NaN);
                return new Minimum(
                    current,
                    unknown,
                    [.. Enumerable.Range(0, coordinates.Count)],
                    double.PositiveInfinity
                );
            }

            var hessian = objective.Hessian(current.Point);
            var free = Arrays.Indices(coordinates.Count, i => !IsAtBound(coordinates[i], current, hessian, i));
            var downhill = Array.ConvertAll(free, i => -current.Gradient[i]);
            var factor = Cholesky.Damped(hessian.Keep(free), out var damping);
            var step = factor?.Solve(downhill);
            var minimum = new Minimum(
                current,
                hessian,
                free,
                step is null ? double.PositiveInfinity : Vectors.Dot(step, downhill)
            );
            var atRoundingError = minimum.Decrement < 1e-9 && minimum.Decrement > 0.9 * previous;
            if (
                step is null
                || minimum.Decrement < exact
                || atRoundingError
                || iteration == Iterations
                || patience == 0
            )
            {
                return minimum;
            }

            var direction = new double[coordinates.Count];
            for (var i = 0; i < free.Length; i++)
            {
                direction[free[i]] = step[i];
            }

            if (LineSearch.Along(objective.Evaluate, current, direction) is not { } next)
            {
                return minimum;
            }

            patience -=
                !minimum.Converged && current.Value - next.Value < 1e-3 * Math.Min(1, minimum.Decrement) ? 1 : 0;
            var isWorthReusing = reuseHessian || (damping == 0 && free.Length > MostForEveryHessian);
            var canReuse = isWorthReusing && free.Length == coordinates.Count;
            current = canReuse ? Lbfgs.Polish(objective, next, factor!, exact / 10) : next;
            previous = minimum.Decrement;
        }
    }

    // A bound lies at infinity on a coordinate's axis, where slope and curvature both fade away.
    private static bool IsAtBound(Coordinate coordinate, Evaluation at, SymmetricMatrix hessian, int i)
    {
        var side = coordinate.Transform.BoundApproached(at.Point[i], coordinate.Start);
        return side != 0
            && side * at.Gradient[i] < 1e-9
            && Math.Abs(at.Gradient[i]) < 1e-6
            && Math.Abs(hessian[i, i]) < 1e-4;
    }
}
