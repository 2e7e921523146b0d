namespace BayesFish.Inference.Sampling;

/// <summary>Adapts the metric, the step size and the path from the pooled draws of all chains, which makes the windows short.</summary>
internal sealed class Warmup(Ensemble ensemble)
{
    private const double DefaultAcceptance = 0.9;

    // Shorter steps are tried while more than this share of transitions diverge. Paths in lockstep are about half as long.
    private const double TolerableDivergences = 0.002;

    // Durations of a path. Under a perfect metric one of π crosses the posterior.
    private const double UsualPath = 4.5;
    private const double SurveyedPath = 10;

    // A posterior that needs longer paths or more steps than a survey has is far from normal, and is left to NUTS.
    private const int MostSurveyedSteps = 200;
    private const int SurveyedPaths = 160;

    private static readonly double[] Acceptances = [DefaultAcceptance, 0.95, 0.98];

    public double StepSize { get; private set; } = 0.5 / Math.Pow(ensemble.Metric.Dimension, 0.25);

    public double TargetAcceptance { get; private set; } = DefaultAcceptance;

    /// <summary>The longest path of chains in lockstep, or null for NUTS.</summary>
    public int? PathSteps { get; private set; }

    /// <summary>Run so far, by each chain.</summary>
    public int Iterations { get; private set; }

    /// <summary>Runs the whole schedule.</summary>
    /// <param name="effort">Multiplies the length of the windows.</param>
    /// <param name="lockstep">Use that, and keep to it if it suits the posterior.</param>
    /// <param name="acceptance">The user's target acceptance, or null to raise it while there are divergences.</param>
    /// <param name="progress">Told the share that is done.</param>
    public void Run(int effort, bool lockstep, double? acceptance, Action<double> progress)
    {
        TargetAcceptance = acceptance ?? TargetAcceptance;
        var pooled = effort * Math.Max(200, 1.5 * ensemble.Metric.Dimension);
        void Adapt(double iterations, int depth, double gain = 1, int least = 10)
        {
            var window = new Window(Math.Max(least, (int)(iterations / ensemble.Chains.Length)), StepSize)
            {
                TargetAcceptance = TargetAcceptance,
                Gain = Math.Min(gain, 3),
                MaxDepth = Math.Min(Nuts.MaxDepth, depth),
                PathSteps = lockstep ? Math.Min(1 << depth, StepsIn(UsualPath)) : null,
            };
            Run(window);
            StepSize = Math.Exp(Mean(chain => chain.SettledLogStep));
        }

        void Settle()
        {
            do
            {
                Adapt(400 * effort, lockstep ? 7 : Nuts.MaxDepth, gain: 0.1 / (1 - TargetAcceptance), least: 20);
            }
            while (acceptance is null && Diverges(ensemble.Transitions, lockstep) && RaiseAcceptance());
        }

        // Early metrics are poor, and long trajectories under them would be most of the cost.
        Adapt(pooled / 2, depth: 4, gain: 2);
        for (int share = 1, depth = 4 + effort; share <= 4; share *= 2, depth++)
        {
            Adapt(share * pooled, depth);
            ensemble.Use(ensemble.Metric.Refit(
                [.. ensemble.Chains.SelectMany(chain => chain.Positions)], [.. ensemble.Chains.SelectMany(chain => chain.Gradients)]));
            progress(share / 5.0);
        }

        Adapt(pooled, depth: 6);
        Settle();
        PathSteps = lockstep ? Survey() : null;
        if (lockstep && PathSteps is null)
        {
            lockstep = false;
            Settle();
        }
    }

    public static bool Diverges(Transition[][] chains, bool lockstep) =>
        Transition.Divergences(chains) > TolerableDivergences / (lockstep ? 2 : 1) * chains.Length * chains[0].Length;

    /// <summary>Aims for shorter steps from now on, unless they are at their shortest.</summary>
    public bool RaiseAcceptance()
    {
        foreach (var next in Acceptances)
        {
            if (next > TargetAcceptance)
            {
                // The rejection rate of the leapfrog grows about as the square of the step.
                StepSize *= Math.Sqrt((1 - next) / (1 - TargetAcceptance));
                TargetAcceptance = next;
                return true;
            }
        }

        return false;
    }

    private int StepsIn(double duration) => (int)Math.Clamp(Math.Ceiling(duration / StepSize), PathLength.FewestSteps + 1, 1e6);

    private int? Survey()
    {
        var steps = StepsIn(SurveyedPath);
        if (steps > MostSurveyedSteps)
        {
            return null;
        }

        Run(new Window(Math.Max(4, SurveyedPaths / ensemble.Chains.Length), StepSize) { PathSteps = steps, IsSurvey = true });
        List<double[][]> paths = [.. ensemble.Chains.SelectMany(chain => chain.Paths.Where((_, i) => !chain.Transitions[i].Diverged))];
        var best = paths.Count > SurveyedPaths / 2 ? PathLength.Best(paths, TargetAcceptance) : steps;
        return best < steps ? best : null;
    }

    private void Run(Window window)
    {
        ensemble.Run(window);
        Iterations += window.Iterations;
    }

    private double Mean(Func<Chain, double> value)
    {
        var sum = 0.0;
        Array.ForEach(ensemble.Chains, chain => sum += value(chain));
        return sum / ensemble.Chains.Length;
    }
}
