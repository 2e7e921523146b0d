using BayesFish.Inference.Modelling;

namespace BayesFish.Inference.Sampling;

/// <summary>Warms up, then samples in growing rounds until a rule is met or the budget ends.</summary>
/// <remarks>
/// Chains run in lockstep, which is faster, for as long as that goes well. If it does not, NUTS starts again.
/// </remarks>
internal sealed class Sampler
{
    // Counts of all chains together.
    private const int FirstRound = 4000;
    private const int MostKept = 24_000;

    // Iterations in lockstep cost less than summarising and writing their draws. So many of them use about the
    // gradients of a first round of NUTS and its usual sequel, and so have a like chance to meet a divergence.
    private const int FirstRoundInLockstep = 12_800;

    // With more coordinates than this, a draw is so many numbers that only every fourth is kept.
    private const int MostForEverySecond = 80;

    // With fewer coordinates and dear gradients, every draw is kept. Where gradients are very dear, the first round is
    // about the least that could meet a rule on R-hat.
    private const int DearScalars = 20_000;
    private const int FirstRoundIfDear = 6400;
    private const int FirstRoundIfLarge = 3200;

    // A posterior that seems to need more than this has a part that paths of one length reach poorly.
    private const int MostInLockstep = 64_000;

    // A first round of NUTS this many times too short points to a poor metric rather than to bad luck.
    private const double HopelessShortfall = 6;

    private readonly Ensemble ensemble;
    private readonly Warmup warmup;
    private readonly SamplerOptions options;
    private readonly Func<Draws, double> shortfall;
    private readonly int budget;
    private readonly Target target;

    private Sampler(Ensemble ensemble, SamplerOptions options, Func<Draws, double> shortfall, Target target)
    {
        this.ensemble = ensemble;
        this.target = target;
        this.options = options;
        this.shortfall = shortfall;
        warmup = new Warmup(ensemble);
        budget = Math.Max(1, options.MaxIterations / options.Chains);
    }

    /// <param name="target">What to sample.</param>
    /// <param name="start">A guess at it.</param>
    /// <param name="options">The settings.</param>
    /// <param name="shortfall">How many times more draws seem to be needed: 1 or less ends the run.</param>
    public static Draws Run(Target target, SamplerStart start, SamplerOptions options, Func<Draws, double> shortfall)
    {
        if (target.Dimension == 0)
        {
            throw new InferenceException(
                "Every parameter is fixed, so there is nothing to sample. Give at least one a prior."
            );
        }

        if (target.Standardised is { } standardised)
        {
            return StandardisedSampling.Run(standardised.Value, start, options, shortfall);
        }

        var points = start.Points(target, options.Chains, options.Seed);
        var ensemble = new Ensemble(target.Potential, start.Metric, points, options.Seed, options.Threads);
        return new Sampler(ensemble, options, options.Draws is null ? shortfall : _ => 0, target).Run();
    }

    private static int Length(Draws draws) => draws.Transitions[0].Length;

    private static double[][] EverySecond(double[][] chain) => [.. chain.Where((_, i) => (chain.Length - i) % 2 == 1)];

    private static T[][] Joined<T>(T[][] before, T[][] after)
    {
        var joined = new T[before.Length][];
        for (var chain = 0; chain < joined.Length; chain++)
        {
            joined[chain] = new T[before[chain].Length + after[chain].Length];
            Array.Copy(before[chain], joined[chain], before[chain].Length);
            Array.Copy(after[chain], 0, joined[chain], before[chain].Length, after[chain].Length);
        }

        return joined;
    }

    private Draws Run()
    {
        var draws = Begin(effort: 1, lockstep: options.TargetAcceptance is null, discarded: 0);
        var needed = shortfall(draws);
        for (var isFirstTry = true; ; needed = shortfall(draws))
        {
            var isLockstep = draws.PathSteps is not null;
            if (isFirstTry && (isLockstep ? LockstepFails(draws, needed) : NutsFails(draws, needed)))
            {
                draws = Begin(effort: 4, lockstep: false, discarded: Length(draws));
                isFirstTry = false;
            }
            else if (needed > 1 && Length(draws) < budget)
            {
                // NUTS is judged on its first round alone, and lockstep on every one.
                draws = Grow(draws, needed);
                isFirstTry = isFirstTry && isLockstep;
            }
            else
            {
                return draws;
            }
        }
    }

    /// <summary>If it diverges, steps are also made shorter for the next try.</summary>
    private bool LockstepFails(Draws draws, double needed)
    {
        var diverges = Warmup.Diverges(draws.Transitions, lockstep: true);
        if (diverges)
        {
            warmup.RaiseAcceptance();
        }

        return diverges || (needed > 1 && needed * draws.Iterations > MostInLockstep && Length(draws) < budget);
    }

    /// <summary>Divergences count only if steps can be made shorter for the next try, which they then are.</summary>
    private bool NutsFails(Draws draws, double needed) =>
        (
            options is { TargetAcceptance: null, Draws: null }
            && Warmup.Diverges(draws.Transitions, lockstep: false)
            && warmup.RaiseAcceptance()
        )
        || needed > HopelessShortfall;

    private Draws Begin(int effort, bool lockstep, int discarded)
    {
        warmup.Run(effort, lockstep, options.TargetAcceptance, share => options.Progress?.Invoke("Warming up", share));
        var (pooled, thin) = FirstRoundAndThinning();
        var iterations = options.Draws ?? Math.Min(budget, Math.Max(100 * thin, pooled / options.Chains));
        var empty = new Draws(
            Arrays.Of<double[][]>(options.Chains, _ => []),
            Arrays.Of<Transition[]>(options.Chains, _ => []),
            options.Draws is null && iterations >= 100 * thin ? thin : 1,
            warmup.Iterations + discarded,
            warmup.StepSize,
            warmup.TargetAcceptance,
            0
        )
        {
            PathSteps = warmup.PathSteps,
        };
        return Extend(empty, iterations);
    }

    private (int Iterations, int Thin) FirstRoundAndThinning()
    {
        if (target.IsLarge || warmup.PathSteps is null)
        {
            return (target.IsLarge ? FirstRoundIfLarge : FirstRound, 1);
        }

        if (target.Dimension > MostForEverySecond)
        {
            return (FirstRoundInLockstep, 4);
        }

        return target.Scalars > DearScalars ? (FirstRoundIfDear, 1) : (FirstRoundInLockstep, 2);
    }

    private Draws Grow(Draws draws, double needed)
    {
        var total = Math.Min(budget, (int)Math.Ceiling(Length(draws) * Math.Clamp(1.15 * needed, 1.3, 2.5)));
        while (total / draws.Thin > Math.Max(400, MostKept / options.Chains))
        {
            draws = draws with { Thin = 2 * draws.Thin, Points = [.. draws.Points.Select(EverySecond)] };
        }

        return Extend(draws, total - Length(draws));
    }

    private Draws Extend(Draws draws, int iterations)
    {
        // Slices exist to show progress. Lanes and threads idle only at the end of each, so they are long.
        var slice = draws.Thin * Math.Max(125, iterations / draws.Thin / 10);
        var before = Length(draws);
        for (var done = 0; done < iterations; done += slice)
        {
            options.Progress?.Invoke("Sampling", (before + done) / (double)(before + iterations));
            ensemble.Run(
                new Window(Math.Min(slice, iterations - done), draws.StepSize)
                {
                    Thin = draws.Thin,
                    PathSteps = draws.PathSteps,
                    RefinesSteps = true,
                }
            );
            draws = draws with
            {
                Points = Joined(draws.Points, ensemble.Points()),
                Transitions = Joined(draws.Transitions, ensemble.Transitions),
                Gradients = ensemble.Gradients,
            };
        }

        return draws;
    }
}
