using BayesFish.Inference.Algebra;

namespace BayesFish.Inference.Sampling;

/// <summary>How many steps chains in lockstep take.</summary>
internal static class PathLength
{
    // On a standard normal, paths from half this duration to all of it move both a value and its distance from the
    // centre well.
    private const double Duration = 2.2;

    // So that lengths always vary.
    private const int FewestSteps = 3;

    // A posterior that the metric fits worse than this, or that needs more steps, is far from normal and is left to
    // NUTS.
    private const double WidestSpread = 3;
    private const int MostSteps = 128;

    /// <summary>
    /// The longest path for a posterior that is <paramref name="spread"/> times as wide as the metric.
    /// </summary>
    public static int Steps(double stepSize, double spread) =>
        (int)Math.Clamp(Math.Round(Duration * spread / stepSize), FewestSteps, 1e6);

    /// <summary>
    /// The longest path for the coordinate whose draws are widest against the metric, or null if lockstep does not
    /// suit.
    /// </summary>
    /// <remarks>
    /// The metric follows the curvature as well as the draws, so a curved ridge or a long tail is wider than it.
    /// </remarks>
    public static int? Adapted(double[][][] points, Metric metric, double stepSize)
    {
        var columns = Vectors.Transpose([.. points.SelectMany(chain => chain)]);
        var spread = 1.0;
        for (var i = 0; i < columns.Length; i++)
        {
            Vectors.Centre(columns[i]);
            spread = Math.Max(
                spread,
                Math.Sqrt(Vectors.Dot(columns[i], columns[i]) / columns[i].Length / metric.Covariance(i, i))
            );
        }

        if (spread < WidestSpread)
        {
            var steps = Steps(stepSize, spread);
            return steps <= MostSteps ? steps : null;
        }

        return null;
    }

    /// <summary>
    /// From half the longest to the longest, spread evenly by the golden ratio so that no period resonates.
    /// </summary>
    /// <remarks>
    /// It depends on the number of the path alone, never on a chain's state, so each transition keeps the posterior.
    /// </remarks>
    public static int Jittered(int longest, long path) =>
        longest - (int)((longest / 2 + 1) * (path * 0.6180339887498949 % 1));
}
