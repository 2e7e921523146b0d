using System.Collections.Concurrent;
using BayesFish.Inference.Algebra;
using BayesFish.Inference.Modelling;

namespace BayesFish.Inference.Optimisation;

/// <summary>How hard to look for the mode.</summary>
internal sealed record ModeOptions
{
    /// <summary>Searches from jittered starts, besides the first.</summary>
    public int Restarts { get; init; } = 3;

    public long Seed { get; init; } = 1;

    public int Threads { get; init; } = 1;

    /// <summary>Where the first search starts, if not where the model says.</summary>
    public double[]? Start { get; init; }
}

/// <summary>Finds the posterior mode: quasi-Newton steps, then Newton steps, from several starts.</summary>
internal static class ModeFinder
{
    /// <summary>Searches that end this close in objective found the same optimum.</summary>
    public const double SameOptimum = 1e-4;

    private const int ExtraRestarts = 8;
    private const int StartAttempts = 60;

    // Under a floor, a search that stuck this far below the best mode shows that mode to be a lesser one.
    private const double ClearlyBetter = 1;

    // The curvature floors to try in turn where plain Laplace has no mode.
    private static readonly double[] Floors = [1, 2];

    // A floor takes the eigenvalues of the inner Hessian at every step, which with more deviations would take hours.
    private const int MostForFloor = 500;

    public static Mode Find(Target target, ModeOptions options)
    {
        var searches = Searches(target, options, floor: 0);
        var best = Best(searches)
            ?? throw new InferenceException(
                $"No starting point could be found: at the first one {target.Explain(options.Start ?? target.Start)}. "
                    + "Check the fixed parameters, and that the priors are on the scale of the data."
            );
        var floor = 0.0;
        var canFloor = target.RandomScales is not null && target.Random.Length <= MostForFloor;
        foreach (var next in canFloor && !best.Minimum.Converged ? Floors : [])
        {
            var floored = Searches(target, options, next);
            if (HasMode(floored, next))
            {
                searches = floored;
                best = Best(floored)!;
                floor = next;
                break;
            }
        }

        return ModeOf(target, best, searches, floor);
    }

    /// <summary>One search from a point that should be close, with no restarts. Null if it cannot begin.</summary>
    public static Mode? FindNear(Target target, double[] start, double floor) =>
        SearchFrom(target, new ModeOptions { Start = start }, 0, floor, known: null, spare: []) is { } search
            ? ModeOf(target, search, [search], floor)
            : null;

    private static Mode ModeOf(Target target, Search best, List<Search?> searches, double floor)
    {
        var minimum = best.Minimum;
        var outer = target.Outer;
        var precision = best.Laplace?.JointPrecision(best.Point, minimum.Hessian) ?? ((i, j) => minimum.Hessian[i, j]);
        return new Mode(target, best.Point, minimum.At.Value, precision, minimum.Hessian.Keep(minimum.Free))
        {
            Converged = minimum.Converged,
            CurvatureFloor = floor,
            MaxGradient = Vectors.MaxAbs(minimum.At.Gradient),
            AtBounds = Arrays.Pick(outer, Arrays.Indices(outer.Length, rank => !minimum.Free.Contains(rank))),
            Searches =
            [
                .. searches.Select(search => new SearchResult(
                    search?.Point,
                    search?.Minimum.At.Value ?? double.NaN,
                    search?.Minimum.Converged ?? false
                )),
            ],
        };
    }

    private static List<Search?> Searches(Target target, ModeOptions options, double floor)
    {
        List<Search?> searches = [];
        ConcurrentStack<JointObjective> spare = [];
        void Add(int count)
        {
            var known = searches.Find(search => search is { Minimum.Converged: true });
            var first = searches.Count;
            searches.AddRange(
                Workers.Map(count, options.Threads, i => SearchFrom(target, options, first + i, floor, known, spare))
            );
        }

        // Dear searches wait for the first, so that they can stop once they come to its end.
        Add(target.Random.Length > 0 ? 1 : 1 + options.Restarts);
        Add(1 + options.Restarts - searches.Count);
        if (!HasMode(searches, floor))
        {
            Add(ExtraRestarts);
        }

        return searches;
    }

    private static bool HasMode(List<Search?> searches, double floor)
    {
        if (Best(searches) is not { Minimum.Converged: true } best)
        {
            return false;
        }

        return floor == 0 || !searches.Exists(other => other?.Minimum.At.Value < best.Minimum.At.Value - ClearlyBetter);
    }

    /// <summary>
    /// The lowest end point. Among equals the earliest that converged wins, so the seed does not change the answer.
    /// </summary>
    private static Search? Best(List<Search?> searches)
    {
        // The depth of a hole in the Laplace approximation means nothing, so it cannot beat a search that converged.
        var anyConverged = searches.Any(search => search is { Minimum.Converged: true });
        Search[] candidates =
        [
            .. searches.OfType<Search>().Where(search => !(anyConverged && search.Minimum.At.IsSpurious)),
        ];
        var lowest = Array.FindAll(candidates, search =>
            Array.TrueForAll(candidates, other => search.Minimum.At.Value < other.Minimum.At.Value + SameOptimum)
        );
        return Array.Find(lowest, search => search.Minimum.Converged) ?? lowest.FirstOrDefault();
    }

    private static Search? SearchFrom(
        Target target,
        ModeOptions options,
        int number,
        double floor,
        Search? known,
        ConcurrentStack<JointObjective> spare
    )
    {
        var random = Randomness.Stream(options.Seed, "restart", number);
        var outer = target.Outer;
        var centre = options.Start ?? target.Start;
        JointObjective Lent() => spare.TryPop(out var used) ? used : new JointObjective(target.Objective);
        var joint = outer.Length == target.Dimension ? Lent() : null;
        for (var attempt = 0; attempt < StartAttempts; attempt++)
        {
            var spread = number == 0 && attempt == 0 ? 0 : 0.5 + attempt / 20.0;
            var start = Arrays.Of(centre.Length, i =>
                centre[i] + spread * (target.Coordinates[i].IsYearly ? 0.2 : 1) * random.NextNormal()
            );
            var laplace = joint is null ? new LaplaceObjective(target, start, floor) : null;
            var objective = (IObjective?)laplace ?? joint!;
            if (objective.Evaluate(Arrays.Pick(start, outer)) is { IsFinite: true } first)
            {
                var coordinates = Array.ConvertAll(outer, i => target.Coordinates[i]);
                var minimum = laplace is null
                    ? Newton.Minimise(
                        objective,
                        Lbfgs.Minimise(objective, first),
                        coordinates,
                        reuseHessian: target.IsLarge
                    )
                    : MarginalSearch.Minimise(laplace, first, coordinates, known?.Minimum);
                if (joint is not null)
                {
                    spare.Push(joint);
                }

                return ReferenceEquals(minimum, known?.Minimum)
                    ? known
                    : new Search(minimum, laplace?.Complete(minimum.At.Point) ?? minimum.At.Point, laplace);
            }
        }

        return null;
    }

    private sealed record Search(Minimum Minimum, double[] Point, LaplaceObjective? Laplace);
}
