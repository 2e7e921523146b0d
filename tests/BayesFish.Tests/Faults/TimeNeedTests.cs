using BayesFish.Diagnostics.Fitting;
using BayesFish.Models.Data;
using BayesFish.Models.Input;

namespace BayesFish.Tests.Faults;

public sealed class TimeNeedTests
{
    [Fact]
    public void DenseDeviations_AreRefusedWithTheirRemedy_WhereAChainOfAsManyStatesIsNot()
    {
        var dense = new TimeNeed(Coordinates: 3005, Random: 3000, Bandwidth: 2999, Scalars: 500_000);
        var chain = dense with { Bandwidth = 1 };

        var refusal = Assert.Throws<InputException>(() => dense.Require(new Location("a.toml")));

        Assert.Contains("3000 deviations, so fix their sd", refusal.Message);
        Assert.Null(Record.Exception(() => chain.Require(new Location("a.toml"))));
    }

    [Fact]
    public void ManyOptimisedDeviations_AreRefusedWithoutAdviceToFixWhatIsFixed()
    {
        var need = new TimeNeed(Coordinates: 5005, Random: 0, Bandwidth: 0, Scalars: 1_000_000);

        var refusal = Assert.Throws<InputException>(() => need.Require(new Location("a.toml")));

        Assert.Contains("use fewer years or longer time steps", refusal.Message);
    }

    [Fact]
    public void Sampling_CountsTowardsTheLimit_AndEliminationDoesNot()
    {
        var mode = new TimeNeed(Coordinates: 8005, Random: 8000, Bandwidth: 7999, Scalars: 900_000) { IsChain = true };
        var sampled = mode with { IsSampled = true };

        Assert.Null(Record.Exception(() => mode.Require(new Location("a.toml"))));
        var refusal = Assert.Throws<InputException>(() => sampled.Require(new Location("a.toml")));
        Assert.Contains("leave out --mcmc", refusal.Message);
    }

    [Fact]
    public void OnlyALongWait_IsAnnounced()
    {
        Assert.Equal("Finding the mode", new TimeNeed(70, 60, 59, 20_000).Stage);
        Assert.EndsWith("minutes", new TimeNeed(1005, 1000, 999, 200_000).Stage);
    }
}
