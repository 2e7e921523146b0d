namespace BayesFish.Inference.Sampling;

/// <summary>How many steps chains in lockstep take.</summary>
internal static class PathLength
{
    /// <summary>The least that the longest path may be, so that lengths always vary.</summary>
    public const int FewestSteps = 3;

    // Drawing the momenta and judging the end of a path cost about as much as so many steps.
    private const double Overhead = 1;

    // Among lengths this close to the best, the longest is safest: a survey sees one move, and slow modes show only over many.
    private const double NearlyBest = 0.9;

    /// <summary>From half the longest to the longest, spread evenly by the golden ratio so that no period of the posterior resonates.</summary>
    /// <remarks>It depends on the number of the path alone, never on a chain's state, so each transition keeps the posterior.</remarks>
    public static int Jittered(int longest, long path) =>
        Shortest(longest) + (int)((longest - Shortest(longest) + 1) * ((path + 1) * 0.6180339887498949 % 1));

    /// <summary>The longest path that gives the slowest coordinate the most effective draws for each gradient.</summary>
    /// <remarks>
    /// A mean squared jump of 2(1 - ρ) variances means an autocorrelation of ρ, and about (1 - ρ)/(1 + ρ) effective draws for each
    /// iteration. Distances from the centre count too: a path to the far side of the posterior moves a value, but not its size.
    /// </remarks>
    /// <param name="paths">Of one length, by path and step. Each starts at a draw.</param>
    /// <param name="acceptance">The share of paths whose end is taken.</param>
    public static int Best(IReadOnlyList<double[][]> paths, double acceptance)
    {
        var jumps = Jumps(paths);
        var (scores, top) = (new double[jumps.Length], 0.0);
        for (var longest = FewestSteps; longest < jumps.Length; longest++)
        {
            var (shortest, slowest) = (Shortest(longest), 1.0);
            for (var i = 0; i < jumps[0].Length; i++)
            {
                var sum = 0.0;
                for (var steps = shortest; steps <= longest; steps++)
                {
                    sum += jumps[steps][i];
                }

                slowest = double.MinNumber(slowest, acceptance * sum / (longest - shortest + 1));
            }

            scores[longest] = slowest / (2 - slowest) / ((shortest + longest) / 2.0 + Overhead);
            top = Math.Max(top, scores[longest]);
        }

        var best = scores.Length - 1;
        while (scores[best] < NearlyBest * top)
        {
            best--;
        }

        return best;
    }

    private static int Shortest(int longest) => (longest + 1) / 2;

    /// <summary>By step, 1 - ρ for each coordinate and then for each one's distance from its mean.</summary>
    private static double[][] Jumps(IReadOnlyList<double[][]> paths)
    {
        var (steps, n) = (paths[0].Length, paths[0][0].Length);
        var count = paths.Count * steps;
        var centre = new double[n];
        foreach (var path in paths)
        {
            Array.ForEach(path, point => Algebra.Vectors.AddScaled(centre, 1.0 / count, point));
        }

        var (jumps, squares, distances) = (new double[steps][], new double[n], new double[n]);
        for (var step = 0; step < steps; step++)
        {
            var sums = jumps[step] = new double[2 * n];
            foreach (var path in paths)
            {
                var (start, point) = (path[0], path[step]);
                for (var i = 0; i < n; i++)
                {
                    var distance = Math.Abs(point[i] - centre[i]);
                    var (move, change) = (point[i] - start[i], distance - Math.Abs(start[i] - centre[i]));
                    sums[i] += move * move;
                    sums[n + i] += change * change;
                    squares[i] += distance * distance;
                    distances[i] += distance;
                }
            }
        }

        foreach (var sums in jumps)
        {
            for (var i = 0; i < n; i++)
            {
                sums[i] /= 2 * paths.Count * squares[i] / count;
                sums[n + i] /= 2 * paths.Count * (squares[i] - distances[i] * distances[i] / count) / count;
            }
        }

        return jumps;
    }
}
