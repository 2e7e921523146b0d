using System.Collections;
using System.Numerics;
using BayesFish.Inference.Engines;

namespace BayesFish.Inference.Sampling;

/// <summary>
/// Hamiltonian Monte Carlo (Neal 2011) for chains that share one kernel, and all take the same number of steps.
/// </summary>
/// <remarks>
/// A whole leapfrog step is then vector arithmetic, and no gradient is spent on finding where a path turns.
/// </remarks>
internal sealed class LockstepGroup(WhitenedKernel kernel, Chain[] chains)
{
    private readonly AlignedBuffer momenta = new(kernel.Positions.Length);

    // Each lane's step size, repeated for every element. It is 0 in a lane that is spare or has diverged.
    private readonly AlignedBuffer stepSizes = new(kernel.Positions.Length);

    // At the start of the path.
    private readonly double[] positions = new double[kernel.Positions.Length];
    private readonly double[] gradients = new double[kernel.Positions.Length];
    private readonly double[] potentials = new double[chains.Length];
    private readonly double[] energies = new double[chains.Length];

    private readonly bool[] diverged = new bool[chains.Length];
    private readonly Ziggurat[] normals = Array.ConvertAll(chains, chain => new Ziggurat(chain.Random));
    private long pathsTaken;

    /// <summary>Runs every chain through a window that it has begun, a turn at a time.</summary>
    public IEnumerator Run(Window window, int longest, Metric metric)
    {
        kernel.Place(chains);
        kernel.Run(metric);
        kernel.Potentials[..chains.Length].CopyTo(potentials);
        for (var iteration = 1; iteration <= window.Iterations; iteration++)
        {
            Iterate(PathLength.Jittered(longest, pathsTaken++), metric);
            if (iteration % (1 + Ensemble.Turn / longest) == 0)
            {
                yield return null;
            }
        }
    }

    private void Iterate(int steps, Metric metric)
    {
        Begin();
        for (var step = 0; step < steps; step++)
        {
            KickAndDrift(step == 0 ? 0.5 : 1);
            kernel.Run(metric);
            HaltDivergent();
        }

        for (var lane = 0; lane < chains.Length; lane++)
        {
            Finish(lane, steps);
        }
    }

    private void Begin()
    {
        kernel.Positions.CopyTo(positions);
        kernel.Gradients.CopyTo(gradients);
        var momentum = momenta.Span;
        var sizes = stepSizes.Span;
        for (var lane = 0; lane < chains.Length; lane++)
        {
            var source = normals[lane];
            var squares = 0.0;
            var size = chains[lane].StepSize;
            for (var at = lane; at < kernel.Dimension * kernel.Lanes; at += kernel.Lanes)
            {
                var normal = source.Next();
                momentum[at] = normal;
                sizes[at] = size;
                squares += normal * normal;
            }

            energies[lane] = potentials[lane] + squares / 2;
            diverged[lane] = false;
        }
    }

    /// <summary>The two half kicks between one drift and the next make a whole one.</summary>
    private unsafe void KickAndDrift(double kick)
    {
        var length = positions.Length;
        fixed (
            double* position = kernel.Positions,
                gradient = kernel.Gradients,
                momentum = momenta.Span,
                sizes = stepSizes.Span
        )
        {
            for (var i = 0; i < length; i += Vector<double>.Count)
            {
                var size = Vector.Load(sizes + i);
                var kicked = Vector.Load(momentum + i) - kick * size * Vector.Load(gradient + i);
                kicked.Store(momentum + i);
                (Vector.Load(position + i) + size * kicked).Store(position + i);
            }
        }
    }

    /// <summary>
    /// A lane that has lost its path waits at the start, so that the model is not run on ever wilder numbers.
    /// </summary>
    private void HaltDivergent()
    {
        var now = kernel.Potentials;
        for (var lane = 0; lane < chains.Length; lane++)
        {
            if (Transition.IsDivergent(now[lane], energies[lane]))
            {
                diverged[lane] = true;
                Return(lane);
            }
        }
    }

    private void Return(int lane)
    {
        var position = kernel.Positions;
        var gradient = kernel.Gradients;
        var momentum = momenta.Span;
        var sizes = stepSizes.Span;
        for (var at = lane; at < kernel.Dimension * kernel.Lanes; at += kernel.Lanes)
        {
            position[at] = positions[at];
            gradient[at] = gradients[at];
            momentum[at] = 0;
            sizes[at] = 0;
        }
    }

    private void Finish(int lane, int steps)
    {
        var chain = chains[lane];
        var squares = 0.0;
        var momentum = momenta.Span;
        var gradient = kernel.Gradients;
        for (int i = 0, at = lane; i < kernel.Dimension; i++, at += kernel.Lanes)
        {
            var last = momentum[at] - chain.StepSize / 2 * gradient[at];
            squares += last * last;
        }

        var before = energies[lane];
        var after = kernel.Potentials[lane] + squares / 2;
        var isLost = diverged[lane] || Transition.IsDivergent(after, before);
        var acceptance = isLost ? 0 : Math.Min(1, Math.Exp(before - after));
        var isAccepted = chain.Random.NextDouble() < acceptance;
        if (isAccepted)
        {
            potentials[lane] = kernel.Potentials[lane];
        }
        else
        {
            Return(lane);
        }

        var transition = new Transition(acceptance, isAccepted ? after : before, steps, isLost, HitMaxDepth: false);
        chain.Record(transition, kernel.Positions[lane..], gradient[lane..], kernel.Lanes);
    }
}
