using System.Globalization;
using BayesFish.Inference.Distributions;
using BayesFish.Inference.Tensors;

namespace BayesFish.Inference.Modelling;

// Declaring the states of a process that moves in many small steps.
public sealed partial class ModelContext
{
    /// <summary>The first state of a process, with a prior of its own. The mode integrates it out.</summary>
    internal Tensor HiddenParameter(string name, Prior prior, double start) =>
        Declare([Quantity.Named(name, Role.Yearly, prior)], prior, name, [start], isRandom: true);

    /// <summary>The logarithm of a positive hidden state, which the mode always integrates out.</summary>
    /// <param name="name">The name of the whole sequence.</param>
    /// <param name="time">Of this state, in decimal years.</param>
    /// <param name="centre">Of the logarithm, given the earlier states.</param>
    /// <param name="sd">Of the logarithm, above 0.</param>
    /// <param name="start">A guess at the logarithm.</param>
    internal Tensor LogState(string name, double time, Tensor centre, Tensor sd, double start)
    {
        if (Forecast is { } nextNoise)
        {
            return centre + sd * nextNoise();
        }

        var rounded = Math.Round(time, 6);
        var quantity = new Quantity(name, rounded.ToString(CultureInfo.InvariantCulture), Role.Yearly)
        {
            IsWithinYear = !double.IsInteger(rounded),
        };
        var state = Simulation is { } simulation
            ? Math.Log(simulation.ValueOf(quantity, random => Math.Exp(centre.Value + sd.Value * random.NextNormal())))
            : NewInput([new Coordinate(quantity.Name, start, Transform.Identity, IsYearly: true, IsRandom: true)]);
        AddProcess(name, Distribution.Normal(centre, sd), state);
        Record([quantity], TensorMath.Exp(state));
        return state;
    }

    /// <summary>
    /// Asks the sampler to move a <see cref="LogState"/> as its distance from an offset, in some unit.
    /// </summary>
    /// <remarks>
    /// The posterior does not depend on it. The offset and the unit may use any state that is not to be standardised,
    /// or has been already.
    /// </remarks>
    /// <param name="state">As it was declared.</param>
    /// <param name="offset">About its mean, given those states.</param>
    /// <param name="unit">About its sd, given them.</param>
    /// <param name="isDetail">
    /// Data say so little of it that the sampler may take it as standard normal and apart.
    /// </param>
    internal void Standardise(Tensor state, Tensor offset, Tensor unit, bool isDetail = false)
    {
        if (Simulation is null && Forecast is null)
        {
            Trace.Standardised.Add(new StandardisedState(state, offset, unit, isDetail));
        }
    }
}

/// <summary>An input of one coordinate that is sampled as (input - offset) / unit.</summary>
internal sealed record StandardisedState(Tensor Input, Tensor Offset, Tensor Unit, bool IsDetail);
