namespace BayesFish.Inference.Sampling;

/// <summary>A stretch of iterations that all chains run with the same settings.</summary>
/// <param name="Iterations">For each chain.</param>
/// <param name="StepSize">To use, or to start from when adapting.</param>
internal sealed record Window(int Iterations, double StepSize)
{
    /// <summary>The mean acceptance that the step size adapts to, or null to hold it.</summary>
    public double? TargetAcceptance { get; init; }

    /// <summary>How boldly the step size adapts at first.</summary>
    public double Gain { get; init; } = 1;

    public int MaxDepth { get; init; } = Nuts.MaxDepth;

    /// <summary>Every so many draws are kept.</summary>
    public int Thin { get; init; } = 1;
}

/// <summary>One chain's progress through a window. Positions and gradients are in the metric's variables.</summary>
internal sealed class Chain(int dimension, Random random)
{
    private Window window = new(0, 0);
    private double logStep;
    private double lateLogSteps;

    public Nuts Nuts { get; } = new(dimension, random);

    public List<double[]> Positions { get; } = [];

    /// <summary>Kept only while adapting.</summary>
    public List<double[]> Gradients { get; } = [];

    public List<Transition> Transitions { get; } = [];

    public bool IsRunning => Transitions.Count < window.Iterations;

    /// <summary>The mean log step size over the second half of the window.</summary>
    public double SettledLogStep => lateLogSteps / (window.Iterations - window.Iterations / 2);

    public void Begin(Window next)
    {
        (window, logStep, lateLogSteps) = (next, Math.Log(next.StepSize), 0);
        Positions.Clear();
        Gradients.Clear();
        Transitions.Clear();
        Nuts.Begin(next.StepSize, next.MaxDepth);
    }

    /// <summary>Takes the gradient that was asked for, and moves on to the next.</summary>
    public void Continue()
    {
        if (Nuts.Continue() is not { } transition)
        {
            return;
        }

        Transitions.Add(transition);
        var point = Nuts.Current;
        if (Transitions.Count % window.Thin == 0)
        {
            Positions.Add(point.Elements(point.Position).ToArray());
        }

        if (window.TargetAcceptance is { } target)
        {
            // Robbins-Monro steps suit windows of a few dozen iterations, where dual averaging would still be swinging.
            Gradients.Add(point.Elements(point.Gradient).ToArray());
            logStep += window.Gain * (transition.Acceptance - target) / Math.Sqrt(Transitions.Count);
            lateLogSteps += Transitions.Count > window.Iterations / 2 ? logStep : 0;
        }

        if (IsRunning)
        {
            Nuts.Begin(Math.Exp(logStep), window.MaxDepth);
        }
    }
}
