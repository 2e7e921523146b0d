using BayesFish.Inference.Modelling;
using BayesFish.Inference.Tensors;
using BayesFish.Models.Timeline;
using MathNet.Numerics;
using static BayesFish.Inference.Tensors.TensorMath;

namespace BayesFish.Models.Families.ContinuousProduction;

/// <summary>
/// The coordinates in which a history is sampled. They spare it the funnel between each sd and its states.
/// </summary>
/// <remarks>
/// Data fix the F of each catch, so log F is sampled as it is once a catch. They say little of a quarter's noise, so
/// the states at the quarters are sampled as that noise. They say next to nothing of the steps within a quarter, which
/// are details: the noise of Brownian bridges. The posterior depends on none of this.
/// </remarks>
internal sealed class SampledPath(ModelContext model, GridDynamics dynamics, Trajectory<GridState> path)
{
    private const int Quarters = 4;

    private int Last => path.States.Count - 1;

    /// <param name="stepsPerCatch">The length of the shortest catch.</param>
    public void Standardise(int stepsPerCatch)
    {
        var block = (int)Euclid.GreatestCommonDivisor(stepsPerCatch, Math.Max(1, dynamics.Season.Steps / Quarters));
        var ends = Enumerable.Range(1, Last).Where(i => StepsToEnd(i, block) == 0).Prepend(0).ToArray();
        for (var i = 1; i < ends.Length; i++)
        {
            BridgeFishing(ends[i - 1], ends[i], ends[i] + StepsToEnd(ends[i], stepsPerCatch), isDetail: false);
        }

        for (var i = 1; i <= Last; i++)
        {
            BridgeFishing(i - 1, i, i + StepsToEnd(i, block), isDetail: true);
        }

        for (var i = 1; i < ends.Length; i++)
        {
            StandardiseBiomass(ends[i - 1], ends[i]);
        }
    }

    /// <summary>Stretches of a length are counted back from the last state.</summary>
    private int StepsToEnd(int state, int length) => (Last - state) % length;

    /// <summary>Log F at one state, given that at an earlier and a later one.</summary>
    private void BridgeFishing(int before, int state, int after, bool isDetail)
    {
        if (state < after)
        {
            var states = path.States;
            var share = (state - before) / (double)(after - before);
            var bridge = (1 - share) * states[before].LogFishing + share * states[after].LogFishing;
            var years = (state - before) * dynamics.StepLength * (1 - share);
            model.Standardise(states[state].LogFishing, bridge, dynamics.FishingSd * Math.Sqrt(years), isDetail);
        }
    }

    /// <summary>The end of a block given its start, and then each state between them.</summary>
    private void StandardiseBiomass(int start, int end)
    {
        var states = path.States;
        Tensor Noise(double steps) => dynamics.Production.Sd * Math.Sqrt(steps * dynamics.StepLength);
        model.Standardise(states[end].LogDepletion, Expected(start, end), Noise(end - start));
        for (var i = start + 1; i < end; i++)
        {
            var share = 1.0 / (end - i + 1);
            var surprise = states[end].LogDepletion - Expected(i - 1, end);
            var bridge = Expected(i - 1, i) + share * surprise;
            model.Standardise(states[i].LogDepletion, bridge, Noise(1 - share), isDetail: true);
        }
    }

    /// <summary>Log depletion a few steps on, if production stayed as it is at the first.</summary>
    private Tensor Expected(int from, int to)
    {
        var now = path.States[from].LogDepletion;
        var fishing = Sum(Enumerable.Range(from, to - from).Select(step => path.Fishing[step].Rate)) / (to - from);
        return now + (to - from) * dynamics.StepLength * dynamics.Production.Drift(now, fishing);
    }
}
