namespace BayesFish.Inference.Sampling;

/// <summary>Adapts the metric and the step size from the pooled draws of all chains, which makes the windows short.</summary>
internal sealed class Warmup(Ensemble ensemble)
{
    private const double DefaultAcceptance = 0.9;

    // Shorter steps are tried while more than this share of transitions diverge.
    private const double TolerableDivergences = 0.002;

    private static readonly double[] Acceptances = [DefaultAcceptance, 0.95, 0.98];

    public double StepSize { get; private set; } = 0.5 / Math.Pow(ensemble.Metric.Dimension, 0.25);

    public double TargetAcceptance { get; private set; } = DefaultAcceptance;

    /// <summary>Run so far, by each chain.</summary>
    public int Iterations { get; private set; }

    /// <summary>Runs the whole schedule.</summary>
    /// <param name="effort">Multiplies the length of the windows.</param>
    /// <param name="acceptance">The user's target acceptance, or null to raise it while there are divergences.</param>
    /// <param name="progress">Told the share that is done.</param>
    public void Run(int effort, double? acceptance, Action<double> progress)
    {
        TargetAcceptance = acceptance ?? TargetAcceptance;
        var pooled = effort * Math.Max(200, 1.5 * ensemble.Metric.Dimension);
        int Length(double share) => Math.Max(10, (int)(share * pooled / ensemble.Chains.Length));

        // Early metrics are poor, and long trajectories under them would be most of the cost.
        Adapt(new Window(Length(0.5), StepSize) { Gain = 2, MaxDepth = 4 });
        (double Share, int Depth)[] windows = [(1, 5), (2, 6), (4, 7)];
        foreach (var (share, depth) in windows)
        {
            Adapt(new Window(Length(share), StepSize) { MaxDepth = Math.Min(Nuts.MaxDepth, depth + effort - 1) });
            ensemble.Use(ensemble.Metric.Refit(
                [.. ensemble.Chains.SelectMany(chain => chain.Positions)], [.. ensemble.Chains.SelectMany(chain => chain.Gradients)]));
            progress(share / 5);
        }

        Adapt(new Window(Length(1), StepSize) { MaxDepth = 6 });
        do
        {
            Adapt(new Window(Math.Max(20, 400 * effort / ensemble.Chains.Length), StepSize) { Gain = 0.1 / (1 - TargetAcceptance) });
        }
        while (acceptance is null && Diverges(ensemble.Chains.SelectMany(chain => chain.Transitions)) && RaiseAcceptance());
    }

    public static bool Diverges(IEnumerable<Transition> transitions) =>
        transitions.Average(transition => transition.Diverged ? 1.0 : 0) > TolerableDivergences;

    /// <summary>Aims for shorter steps from now on, unless they are at their shortest.</summary>
    public bool RaiseAcceptance()
    {
        var next = Array.Find(Acceptances, value => value > TargetAcceptance);
        if (next > 0)
        {
            // The rejection rate of the leapfrog grows about as the square of the step.
            StepSize *= Math.Sqrt((1 - next) / (1 - TargetAcceptance));
            TargetAcceptance = next;
        }

        return next > 0;
    }

    private void Adapt(Window window)
    {
        ensemble.Run(window with { TargetAcceptance = TargetAcceptance, Gain = Math.Min(window.Gain, 3) });
        StepSize = Math.Exp(ensemble.Chains.Average(chain => chain.SettledLogStep));
        Iterations += window.Iterations;
    }
}
