using BayesFish.Diagnostics.Fitting;
using BayesFish.Diagnostics.Studies.Simulating;
using BayesFish.Inference;
using BayesFish.Inference.Algebra;
using BayesFish.Inference.Distributions;
using BayesFish.Inference.Engines;
using BayesFish.Inference.Modelling;
using BayesFish.Inference.Optimisation;
using BayesFish.Inference.Tensors;
using BayesFish.Models;
using BayesFish.Models.Drafting;
using BayesFish.Models.Input;
using BayesFish.Tests.Faults;
using BayesFish.Tests.Support;
using MathNet.Numerics.Distributions;

namespace BayesFish.Tests.Models;

public sealed class ContinuousProductionTests : IDisposable
{
    private const string Catches = "time,duration,catch,sd_factor\n2000,1,10,1\n2001,0.4,4,2\n2002,1,12,1\n";
    private const string Index = "time,index\n2000.25,5\n2000.75,4\n2002.5,3\n";

    private static readonly string Decade =
        "year,catch\n" + string.Concat(Arrays.Of(10, i => $"{2000 + i},{10 + i % 3}\n"));

    // A stock that stays at 500 under F = 0.2, since r(1 - 1/2) = F and there is next to no noise.
    private static readonly Dictionary<string, double> Steady = new()
    {
        ["K"] = 1000,
        ["r"] = 0.4,
        ["shape"] = 2,
        ["initial_depletion"] = 0.5,
        ["initial_F"] = 0.2,
        ["q"] = 0.01,
        ["q_effort"] = 0.05,
        ["process_sd"] = 1e-9,
        ["fishing_sd"] = 1e-9,
    };

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void SteadyStock_GivesEachDatumItsShareOfTheYear()
    {
        scratch.Write("effort.csv", "time,duration,effort\n2000,0.5,3\n");
        var assessment = Load("effort = 'effort.csv'");

        var (trace, stock) = assessment.Trace(new ModelContext { Simulation = new(new Random(1), Steady) });

        double[] expected = [100, 40, 100, 0.2 * 0.5 / 0.05, 5, 5, 5];
        Assert.Equal(expected, trace.Expected(), (a, b) => Math.Abs(a / b - 1) < 1e-6);
        Assert.Equal([2000, 2001, 2002, 2000, 2000.25, 2000.75, 2002.5], trace.Data.Select(datum => datum.Instant));
        Assert.Equal([2000, 2001, 2002], stock.Years);
        Near.Relative(0.2, stock.States[^1].FishingForCatch(100).Value, 1e-6, "F for the steady catch");
        var future = stock.Trajectory.Project(^1, 3, (_, _) => 0.2, () => 0);
        Near.Relative(500, future.States[^1].Biomass.Value, 1e-6, "projected biomass");
    }

    [Fact]
    public void SeasonalProjection_RepeatsAYearOfTheHistory()
    {
        var assessment = Load("", "time,catch\n2000,1\n2000.25,2\n2000.5,3\n2000.75,4\n");
        var given = new Dictionary<string, double>(Steady)
        {
            ["season[1]"] = 0.1,
            ["season[2]"] = 1,
            ["season[3]"] = 3,
        };

        var stock = assessment.Trace(new ModelContext { Simulation = new(new Random(1), given) }).Stock;
        var again = stock.Trajectory.Project(0, 1, (_, _) => stock.Fishing[0], () => 0);

        Near.Relative(stock.Trajectory.Fishing[0].Catch.Value, again.Fishing[0].Catch.Value, 1e-6, "catch");
        Near.Relative(stock.States[1].Biomass.Value, again.States[1].Biomass.Value, 1e-6, "biomass");
    }

    [Theory]
    [InlineData(4, 0)]
    [InlineData(8, 24)]
    [InlineData(16, 72)]
    [InlineData(10, 30)]
    public void StandardisedCoordinates_KeepTheDensity(int steps, int details)
    {
        const string Yearly = "year,catch\n2000,10\n2001,11\n2002,12\n";
        var target = new Posterior(Load($"[structure]\nsteps_per_year = {steps}", Yearly)).Target;
        var standardised = target.Standardised!.Value;
        var random = new Random(1);
        double[] errors = [.. target.Start.Select(start => start + 0.3 * random.NextDouble())];
        var point = standardised.ToModel.At([errors])[0];
        double[][] axes = [.. errors.Select((_, i) => errors.Select((_, j) => i == j ? 1.0 : 0).ToArray())];
        var slopes = standardised.ToModel.CreateKernel(Derivative.JacobianProduct).Map(axes, errors);
        var volume = MathNet.Numerics.LinearAlgebra.Matrix<double>.Build.DenseOfRowArrays(slopes).Determinant();

        Assert.Equal(errors, standardised.FromModel.At([point])[0], (a, b) => Math.Abs(a - b) < 1e-9);
        var expected = target.Potential.At([point])[0][0] - Math.Log(Math.Abs(volume));
        Assert.Equal(expected, standardised.Target.Potential.At([errors])[0][0], tolerance: 1e-7);
        Assert.InRange(target.RandomBandwidth, 1, 2 * steps - 1);
        Assert.Equal(details, standardised.Details);
    }

    [Fact]
    public void LongChain_HasTheStandardErrorsOfTheWholeCovariance()
    {
        var posterior = new Posterior(Load("[structure]\nsteps_per_year = 16", Decade));
        var mode = ModeFinder.Find(posterior.Target, new ModeOptions { Restarts = 0 });
        var covariance = mode.Precision.ToMatrix().Inverse();
        var axes = Arrays.Of(mode.Point.Length, i => Vectors.Unit(mode.Point.Length, i));
        var slopes = posterior.Quantities.CreateKernel(Derivative.JacobianProduct).Map(axes, mode.Point);
        var jacobian = MathNet.Numerics.LinearAlgebra.Matrix<double>.Build.DenseOfColumnArrays(slopes);
        var expected = (jacobian * covariance).PointwiseMultiply(jacobian).RowSums().ToArray();
        var errors = new Random(1).NextNormals(mode.Point.Length);
        var moved = Vectors.Step(mode.Displace(errors), -1, mode.Point);
        var offset = MathNet.Numerics.LinearAlgebra.Vector<double>.Build.Dense(moved);

        var variances = mode.ChainVariances(posterior.Quantities);

        Assert.NotNull(variances);
        Assert.All(expected, (variance, i) => Near.Relative(variance, variances[i], 1e-6));
        Near.Relative(Vectors.Dot(errors, errors), offset * mode.Precision.ToMatrix() * offset, 1e-6);
    }

    [Theory]
    [InlineData(1.1)]
    [InlineData(40)]
    public void RobustErrors_AreAMixtureOfNormals(double value)
    {
        var likelihood = new RobustLogNormal(0, 0.2, 0.05, 15);
        var error = Math.Log(value);
        var residual = likelihood
            .Law.Given([
                [0],
                [0.2],
                [0.05],
                [15],
            ])
            .Residuals([value], new Random(1))[0];

        var density = 0.95 * Normal.PDF(0, 0.2, error) + 0.05 * Normal.PDF(0, 3, error);
        var below = 0.95 * Normal.CDF(0, 0.2, error) + 0.05 * Normal.CDF(0, 3, error);
        Assert.Equal(Math.Log(density), likelihood.LogDensity([value]).Value, tolerance: 1e-10);
        Assert.Equal(below, Normal.CDF(0, 1, residual.Error), tolerance: 1e-10);
    }

    [Fact]
    public void PriorAtAnInstant_HoldsTheStatusThere()
    {
        var assessment = Load("[derived]\n'B_Bmsy_at[2001.5]' = { prior = 'lognormal', median = 0.6, sdlog = 0.005 }");

        var fit = Fit.Run(assessment, new FitOptions { Restarts = 0 });

        Near.Relative(0.6, fit["B_Bmsy_at[2001.5]"].Mode, 0.005, "status");
        Near.Relative(0.6, fit["P[2001.5]"].Mode * fit["K"].Mode / fit["Bmsy"].Mode, 0.005, "state");
    }

    [Fact]
    public void SimulatedData_KeepTheirTimes()
    {
        var assessment = Load("");

        var drawn = OperatingModel.Load(assessment.Path, [], new InputFiles()).Draw(new Random(1)).Data;

        var before = assessment.Trace().Trace.Data;
        var after = assessment.With(drawn).Trace().Trace.Data;
        Assert.Equal(before.Select(datum => datum.Instant), after.Select(datum => datum.Instant));
        Assert.All(before.Zip(after), pair => Assert.NotEqual(pair.First.Value, pair.Second.Value));
    }

    [Theory]
    [InlineData("2000,1,10\n2000.5,1,4", "overlaps line 2")]
    [InlineData("2000,1,10\n2001,1,0", "write NA")]
    [InlineData("2000,1,10\n2001,0,4", "an end after its start")]
    public void FaultyCatch_IsRefusedByLine(string rows, string remedy)
    {
        var error = Assert.Throws<InputException>(() => Load("", $"time,duration,catch\n{rows}\n"));

        var problem = Assert.Single(error.Problems);
        Assert.Equal(3, problem.Where.Line);
        Assert.Contains(remedy, problem.Message);
    }

    [Theory]
    [InlineData("spict-early-index")]
    [InlineData("spict-two-surveys")]
    public void SpictFile_IsDraftedWholeAndFits(string folder)
    {
        scratch.CopyFormat(folder);
        var data = scratch.PathOf("data.txt");
        var request = new DraftRequest([data], scratch.PathOf("a.toml")) { Model = "continuous-production" };

        Draft.Write(request, Assessment.NotesOn);
        var fit = Fit.Run(Assessment.Load(request.Output), new FitOptions { Restarts = 0 });

        Assert.True(fit.Mode.Converged && fit.Mode.HasCovariance);
        var identities = fit.Posterior.Trace.Data.Select(datum => (datum.Series, datum.Instant)).Distinct();
        Assert.Equal(File.ReadLines(data).Count() - 1, identities.Count());
    }

    private Assessment Load(string more, string catches = Catches)
    {
        scratch.Write("catch.csv", catches);
        scratch.Write("index.csv", Index);
        var text = $"model = 'continuous-production'\n[data]\ncatch = 'catch.csv'\nindex = 'index.csv'\n{more}\n";
        return Assessment.Load(scratch.Write("stock.toml", text));
    }
}
