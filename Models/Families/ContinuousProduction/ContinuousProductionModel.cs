using BayesFish.Inference.Modelling;
using BayesFish.Inference.Tensors;
using BayesFish.Models.Data;
using BayesFish.Models.Input;
using BayesFish.Models.Input.Parameters;
using BayesFish.Models.Population;
using BayesFish.Models.Sections;
using BayesFish.Models.Timeline;
using BayesFish.Models.Timeline.Simulating;
using static BayesFish.Inference.Tensors.TensorMath;

namespace BayesFish.Models.Families.ContinuousProduction;

/// <summary>
/// Surplus production in continuous time, with F a random walk: SPiCT's model (Pedersen and Berg 2017).
/// </summary>
internal sealed record ContinuousProductionModel(
    TimedFishery Data,
    ProductionSettings Settings,
    ProductionPriors Priors
) : IStockModel, ISimulable, IReportSections, IWanderingFishing
{
    public IReadOnlyList<Series> Catches { get; } = [Data.YearlyCatch];

    public bool LearnsFishingFromCatch => true;

    public bool MayBeImproper => Settings.IsSpict;

    public string? SearchAdvice =>
        Settings.IsSpict
            ? "SPiCT's defaults leave most parameters without a prior. Fix shape = 2, give r or initial_depletion a "
                + "prior, or remove defaults = \"spict\"."
            : null;

    public static ContinuousProductionModel? Read(AssessmentSections input)
    {
        var isSpict = input.Structure.Choice("defaults", ["proper", "spict"], "proper") == "spict";
        if (TimedFishery.Read(input, dropsZeros: isSpict) is not { } data)
        {
            input.Structure.Skip();
            input.Parameters.Section.Skip();
            return null;
        }

        var settings = ProductionSettings.Read(input, data, isSpict);
        var priors = new ProductionPriors(input, data, settings);
        input.ExcuseUnreadParameters();
        return new ContinuousProductionModel(data, settings, priors);
    }

    public Simulator Simulator(Section settings) => new TimedSimulator(this);

    public IEnumerable<SectionPart> Sections(IFittedStock fit) => ProductionSections.Of(fit, Settings);

    public Stock Define(ModelContext model)
    {
        var usualCatch = TimedFishery.UsualRate(Data.Catch);
        var usualCapacity = Priors.Capacity.Typical(8 * usualCatch);
        var usualBiomass = GridDynamics.UsualDepletion * usualCapacity;
        var grid = Settings.Grid;

        var production = DeclareProduction(model, usualCapacity, usualCatch);
        var fishingSd = Priors.Fishing.In(model);
        var season = new SeasonalSpline(grid.StepsPerYear, [.. Priors.Seasons.Select(phi => phi.In(model, 1))]);
        var dynamics = new GridDynamics(production, season, fishingSd, usualCatch / usualBiomass);
        var errors = new ObservationErrors(model, this, usualBiomass);
        Priors.AddSpictTerms(model, dynamics, errors);

        var depletion = FirstState(model, Priors.InitialDepletion, GridDynamics.UsualDepletion);
        var fishing = FirstState(model, Priors.InitialFishing, dynamics.UsualFishing);
        var path = dynamics.Run(model, new GridState(dynamics, Log(depletion), Log(fishing)), grid.Periods);
        new SampledPath(model, dynamics, path).Standardise(
            Math.Max(1, (int)Math.Round(Data.ShortestCatch * grid.StepsPerYear))
        );
        errors.Observe(path);

        var years = new YearDynamics(dynamics, errors.EffortCatchability).Summarise(path, grid);
        errors.AddYearlyObservers(years);
        var msy = Settings.IsStochastic ? production.StochasticWhereValid : production.Deterministic;
        ReportPoints(model, "deterministic", production.Deterministic);
        ReportPoints(model, "stochastic", production.Stochastic);
        ReportStatus(model, path, msy);
        return new Stock(years, production.K, msy);
    }

    public AdviceYear Ahead(Stock stock, Tensor jump, Func<Tensor> nextNoise)
    {
        var now = ((YearState)stock.States[^1]).Start;
        var changed = new GridState(now.Dynamics, now.LogDepletion, now.LogFishing + Log(jump));
        var grid = Settings.Grid with { Start = Settings.Grid.End, End = Settings.Grid.End + 1 };
        var year = now.Dynamics.Run(new ModelContext { Forecast = nextNoise }, changed, grid.Periods);
        return new AdviceYear(now.Biomass, now.YearlyFishing, Sum(year.Fishing.Select(step => step.Catch)));
    }

    public MaximumYield SpictPoints(Stock stock)
    {
        var dynamics = ((YearState)stock.States[^1]).Start.Dynamics;
        var points = Settings.IsStochastic ? dynamics.Production.Stochastic : stock.Msy;
        return points with { Fishing = points.Fishing * dynamics.Season.MeanOverNewYear };
    }

    private static void ReportPoints(ModelContext model, string kind, MaximumYield points)
    {
        model.Report($"MSY_{kind}", points.Yield);
        model.Report($"Bmsy_{kind}", points.Biomass);
        model.Report($"Fmsy_{kind}", points.Fishing);
    }

    /// <summary>Under a prior on its logarithm it is integrated out with the later states, as SPiCT does.</summary>
    private static Tensor FirstState(ModelContext model, Parameter parameter, double start)
    {
        var prior = parameter.Prior;
        return prior.IsLogScale && !prior.Transform.IsBounded
            ? model.HiddenParameter(parameter.Name, prior, start)
            : parameter.In(model, start);
    }

    private Production DeclareProduction(ModelContext model, double usualCapacity, double usualCatch)
    {
        var statesYield = Priors.Productivity.Name == ProductionPriors.PeakYieldName;
        var stated = Priors.Productivity.In(model, statesYield ? usualCatch : Priors.Productivity.Typical(0.5));
        var capacity = Priors.Capacity.In(model, usualCapacity);
        var shape = Priors.Shape.In(model, 2);
        var yieldOverRate = capacity * Production.BmsyShare(shape) / shape;
        var rate = statesYield ? model.Report("r", stated / yieldOverRate) : stated;
        if (!statesYield)
        {
            model.Report(ProductionPriors.PeakYieldName, rate * yieldOverRate);
        }

        return new Production(capacity, rate, shape, Priors.Process.In(model));
    }

    /// <summary>
    /// Status at the last step that has data, which is SPiCT's, and at the instants that have priors.
    /// </summary>
    private void ReportStatus(ModelContext model, Trajectory<GridState> path, MaximumYield msy)
    {
        var grid = Settings.Grid;
        var lastTime = Data.Stamps.Max(stamp => stamp.Duration > 0 ? stamp.End - 1.0 / grid.StepsPerYear : stamp.Start);
        var last = path.States[grid.AtOrBefore(lastTime)];
        model.Report("B_last", last.Biomass);
        model.Report("B_Bmsy_last", last.Biomass / msy.Biomass);
        model.Report("F_Fmsy_last", last.YearlyFishing / msy.Fishing);

        var spict = Settings.IsStochastic ? last.Dynamics.Production.Stochastic : msy;
        model.Report("spict_B_Bmsy_last", last.Biomass / spict.Biomass);
        model.Report("spict_F_Fmsy_last", last.YearlyFishing / spict.Fishing);
        foreach (var instant in Settings.Instants)
        {
            var state = path.States[grid.Nearest(instant.Time)];
            var value = instant.Group switch
            {
                "B_at" => state.Biomass,
                "F_at" => state.YearlyFishing,
                "B_Bmsy_at" => state.Biomass / msy.Biomass,
                _ => state.YearlyFishing / msy.Fishing,
            };
            model.Report(instant.Name, value);
        }
    }
}
