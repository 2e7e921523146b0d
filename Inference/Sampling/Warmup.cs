namespace BayesFish.Inference.Sampling;

/// <summary>
/// Adapts the metric, the step size and the path from the pooled draws of all chains, which makes the windows short.
/// </summary>
internal sealed class Warmup(Ensemble ensemble)
{
    private const double DefaultAcceptance = 0.9;

    // Shorter steps are tried while more than this share of transitions diverge. Paths in lockstep are about half as
    // long.
    private const double TolerableDivergences = 0.002;

    // How much wider than the metric a posterior is taken to be, until its draws have shown that.
    private const double UsualSpread = 1.5;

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
        var pooled = effort * Math.Max(200, 1.5 * ensemble.Metric.Coupled);
        void Adapt(double iterations, int depth, double gain = 1, int least = 10, bool refine = false)
        {
            var window = new Window(Math.Max(least, (int)(iterations / ensemble.Chains.Length)), StepSize)
            {
                TargetAcceptance = TargetAcceptance,
                Gain = Math.Min(gain, 3),
                MaxDepth = Math.Min(Nuts.MaxDepth, depth),
                RefinesSteps = refine,
                PathSteps = lockstep ? Math.Min(1 << depth, PathLength.Steps(StepSize, UsualSpread)) : null,
            };
            ensemble.Run(window);
            Iterations += window.Iterations;
            StepSize = Math.Exp(
                Arrays.Sum(ensemble.Chains.Length, i => ensemble.Chains[i].SettledLogStep) / ensemble.Chains.Length
            );
        }

        void Settle()
        {
            do
            {
                Adapt(
                    400 * effort,
                    lockstep ? 7 : Nuts.MaxDepth,
                    gain: 0.1 / (1 - TargetAcceptance),
                    least: 20,
                    refine: true
                );
            } while (acceptance is null && Diverges(ensemble.Transitions, lockstep) && RaiseAcceptance());
        }

        // Early metrics are poor, and long trajectories under them would be most of the cost.
        Adapt(pooled / 2, depth: 4, gain: 2);
        for (int share = 1, depth = 4 + effort; share <= 4; share *= 2, depth++)
        {
            Adapt(share * pooled, depth);
            ensemble.RefitMetric();
            progress(share / 5.0);
        }

        Adapt(pooled, depth: 6);
        Settle();
        PathSteps = lockstep ? PathLength.Adapted(ensemble.Points(), ensemble.Metric, StepSize) : null;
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
}
