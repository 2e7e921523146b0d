using BayesFish.Inference.Modelling;

namespace BayesFish.Inference.Sampling;

/// <summary>The settings of a sampler run. None has to be tuned.</summary>
internal sealed record SamplerOptions
{
    /// <summary>Fills two cores with AVX-512. It does not follow the machine, so that threads never change the draws.</summary>
    public int Chains { get; init; } = 16;

    /// <summary>Exactly so many draws from each chain, or null to run until converged.</summary>
    public int? Draws { get; init; }

    /// <summary>The budget of a run until converged, in iterations after warm-up of all chains together.</summary>
    public int MaxIterations { get; init; } = 128_000;

    /// <summary>Null starts at 0.9 and rises while there are divergences.</summary>
    public double? TargetAcceptance { get; init; }

    public long Seed { get; init; } = 1;

    public int Threads { get; init; } = 1;

    /// <summary>Told the stage and the share of it that is done.</summary>
    public Action<string, double>? Progress { get; init; }
}

/// <summary>The result of a sampler run.</summary>
/// <param name="Points">By chain and draw, in unconstrained space.</param>
/// <param name="Transitions">By chain: every iteration after warm-up, kept or not.</param>
/// <param name="Thin">Iterations for each kept draw.</param>
/// <param name="WarmupIterations">For each chain, counting any sampling that was given up.</param>
/// <param name="StepSize">After warm-up.</param>
/// <param name="TargetAcceptance">As finally used.</param>
/// <param name="Gradients">Of all chains, warm-up included.</param>
internal sealed record Draws(
    double[][][] Points, Transition[][] Transitions, int Thin, int WarmupIterations, double StepSize, double TargetAcceptance,
    long Gradients)
{
    public int Divergences => Transitions.Sum(chain => chain.Count(transition => transition.Diverged));

    public int Iterations => Transitions.Sum(chain => chain.Length);

    /// <summary>All kept points, chain after chain.</summary>
    public double[][] Pooled => [.. Points.SelectMany(chain => chain)];
}

/// <summary>Warms up, then samples in growing rounds until a rule is met or the budget ends.</summary>
internal static class Sampler
{
    // Counts of all chains together.
    private const int FirstRound = 4000;
    private const int MostKept = 24_000;

    // A first round this many times too short points to a poor metric rather than to bad luck.
    private const double HopelessShortfall = 6;

    /// <param name="target">What to sample.</param>
    /// <param name="start">A guess at it.</param>
    /// <param name="options">The settings.</param>
    /// <param name="shortfall">How many times more draws seem to be needed: 1 or less ends the run.</param>
    public static Draws Run(Target target, SamplerStart start, SamplerOptions options, Func<Draws, double> shortfall)
    {
        if (target.Dimension == 0)
        {
            throw new InferenceException("Every parameter is fixed, so there is nothing to sample. Give at least one a prior.");
        }

        var points = start.Points(target, options.Chains, options.Seed);
        var ensemble = new Ensemble(target.Potential, start.Metric, points, options.Seed, options.Threads);
        var warmup = new Warmup(ensemble);
        var budget = Math.Max(1, options.MaxIterations / options.Chains);
        var firstRound = options.Draws ?? Math.Min(budget, Math.Max(100, FirstRound / options.Chains));
        var discarded = 0;
        Draws Begin(int effort)
        {
            warmup.Run(effort, options.TargetAcceptance, share => options.Progress?.Invoke("Warming up", share));
            var empty = new Draws(
                [.. points.Select(_ => Array.Empty<double[]>())], [.. points.Select(_ => Array.Empty<Transition>())],
                1, warmup.Iterations + discarded, warmup.StepSize, warmup.TargetAcceptance, 0);
            return Extend(ensemble, empty, firstRound, options);
        }

        var draws = Begin(effort: 1);
        if (options.Draws is not null)
        {
            return draws;
        }

        var needed = shortfall(draws);
        var shorterSteps = options.TargetAcceptance is null && Warmup.Diverges(draws.Transitions.SelectMany(chain => chain))
            && warmup.RaiseAcceptance();
        if (shorterSteps || needed > HopelessShortfall)
        {
            discarded = firstRound;
            draws = Begin(effort: 4);
            needed = shortfall(draws);
        }

        while (needed > 1 && draws.Transitions[0].Length is var done && done < budget)
        {
            var total = Math.Min(budget, (int)Math.Ceiling(done * Math.Clamp(1.15 * needed, 1.3, 2.5)));
            while (total / draws.Thin > Math.Max(400, MostKept / options.Chains))
            {
                draws = draws with { Thin = 2 * draws.Thin, Points = [.. draws.Points.Select(EverySecond)] };
            }

            draws = Extend(ensemble, draws, total - done, options);
            needed = shortfall(draws);
        }

        return draws;
    }

    private static double[][] EverySecond(double[][] chain) => [.. chain.Where((_, i) => (chain.Length - i) % 2 == 1)];

    private static Draws Extend(Ensemble ensemble, Draws draws, int iterations, SamplerOptions options)
    {
        // Slices exist to show progress. Lanes idle only at the end of each, so they are long.
        var slice = draws.Thin * Math.Max(125, iterations / draws.Thin / 10);
        var before = draws.Transitions[0].Length;
        for (var done = 0; done < iterations; done += slice)
        {
            options.Progress?.Invoke("Sampling", (before + done) / (double)(before + iterations));
            ensemble.Run(new Window(Math.Min(slice, iterations - done), draws.StepSize) { Thin = draws.Thin });
            draws = draws with
            {
                Points = [.. draws.Points.Zip(
                    ensemble.Chains, (kept, chain) => (double[][])[.. kept, .. ensemble.ToCoordinates(chain.Positions)])],
                Transitions = [.. draws.Transitions.Zip(ensemble.Chains, (seen, chain) => (Transition[])[.. seen, .. chain.Transitions])],
                Gradients = ensemble.Gradients,
            };
        }

        return draws;
    }
}
