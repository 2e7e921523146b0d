using BayesFish.Inference.Modelling;
using BayesFish.Inference.Tensors;
using BayesFish.Models.Population;
using BayesFish.Models.Timeline;
using static BayesFish.Inference.Tensors.TensorMath;

namespace BayesFish.Models.Families.ContinuousProduction;

/// <summary>Euler steps of log biomass, and of a random walk in log F.</summary>
/// <param name="Production">Of the stock.</param>
/// <param name="Season">Of fishing, which also knows the number of steps in a year.</param>
/// <param name="FishingSd">Of log F, over one year.</param>
/// <param name="UsualFishing">The F from which the search for each state starts.</param>
internal sealed record GridDynamics(Production Production, SeasonalSpline Season, Tensor FishingSd, double UsualFishing)
    : IDynamics<GridState>
{
    public const string DepletionName = "P";
    public const string FishingName = "G";

    /// <summary>The depletion from which the search for each state starts.</summary>
    public const double UsualDepletion = 0.7;

    public double StepLength => 1.0 / Season.Steps;

    public GridState Step(ModelContext model, GridState state, Period period, Fishing fishing)
    {
        var root = Math.Sqrt(period.Length);
        var expected = state.LogDepletion + period.Length * Production.Drift(state.LogDepletion, fishing.Rate);
        var sd = Production.Sd * root;
        var depletion = model.LogState(DepletionName, period.End, expected, sd, Math.Log(UsualDepletion));
        var walk = model.LogState(FishingName, period.End, state.LogFishing, FishingSd * root, Math.Log(UsualFishing));
        return new GridState(this, depletion, walk);
    }

    /// <summary>Runs from a state through some steps, under the fishing that the walk gives.</summary>
    public Trajectory<GridState> Run(ModelContext model, GridState first, IReadOnlyList<Period> steps)
    {
        Fishing Fish(GridState state, Period period) => state.Fish(Exp(state.LogFishing + Season.LogAt(period.Start)));

        return Trajectory.Run(model, this, steps, new FishingRule<GridState>(first, Fish));
    }
}

/// <summary>The stock at one point of the grid.</summary>
/// <param name="Dynamics">Its rules.</param>
/// <param name="LogDepletion">The logarithm of B/K.</param>
/// <param name="LogFishing">The logarithm of F without its season.</param>
internal sealed record GridState(GridDynamics Dynamics, Tensor LogDepletion, Tensor LogFishing) : StockState
{
    public override Tensor Biomass { get; } = Dynamics.Production.K * Exp(LogDepletion);

    /// <summary>The mean F of a year that is fished at this level.</summary>
    public Tensor YearlyFishing => Exp(LogFishing) * Dynamics.Season.Mean;

    public override Tensor Catch(Tensor fishing) => fishing * Biomass * Dynamics.StepLength;

    public override Tensor FishingForCatch(Tensor weight) => weight / Biomass / Dynamics.StepLength;
}
