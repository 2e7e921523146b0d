using BayesFish.Inference.Algebra;

namespace BayesFish.Inference.Optimisation;

/// <summary>Backtracking to sufficient decrease (Armijo), which also backs away from impossible points.</summary>
internal static class LineSearch
{
    // A longer step can land where a logistic or exponential transform is flat, and never come back.
    private const double LongestStep = 2;
    private const int Trials = 30;

    /// <summary>A better point along a direction of descent, or null if there is none.</summary>
    public static Evaluation? Along(Func<double[], Evaluation> evaluate, Evaluation from, double[] direction)
    {
        var slope = Vectors.Dot(from.Gradient, direction);

        // Close to a minimum the decrease is below the rounding error of the value, and the gradient must be trusted.
        var noise = -slope < 1e-8 ? 1e-10 * (1 + Math.Abs(from.Value)) : 0;
        var length = Math.Min(1, LongestStep / Vectors.MaxAbs(direction));
        for (var trial = 0; trial < Trials && slope < 0; trial++)
        {
            var next = evaluate(Vectors.Step(from.Point, length, direction));
            if (next.Value <= from.Value + 1e-4 * length * slope + noise)
            {
                return next;
            }

            var parabola = -slope * length / (2 * (next.Value - from.Value - slope * length));
            length *= Math.Clamp(parabola, 0.1, 0.5);
        }

        return null;
    }
}
