using System.Globalization;
using System.Text;
using BayesFish.Diagnostics.Runs;
using BayesFish.Tests.Support;
using CsCheck;

namespace BayesFish.Tests.Cli;

public sealed class FitCommandTests : IDisposable
{
    private static readonly string Guppy = Paths.Project("examples/guppy/guppy.toml");

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Fit_WritesTheOutputFolderAndTheSameDrawsOnAnyThreads()
    {
        var one = scratch.PathOf("one");
        var three = scratch.PathOf("three");
        Command.Run("fit", Guppy, "--mcmc", "--threads", "1", "--out", one).Exits(0);
        Command.Run("fit", Guppy, "--mcmc", "--threads", "3", "--out", three).Exits(0);
        Assert.Equal(
            File.ReadAllBytes(Path.Combine(one, "draws.csv")),
            File.ReadAllBytes(Path.Combine(three, "draws.csv"))
        );

        var summary = Path.Combine(one, "summary.csv");
        Assert.Equal(
            "quantity,mode,standard_error,mean,sd,q2.5,median,q97.5,rhat,ess_bulk,ess_tail",
            File.ReadLines(summary).First()
        );
        var draws = Results.Rows(Path.Combine(one, "draws.csv"));
        Assert.Equal([".chain", ".iteration", ".draw"], draws[0].Keys.Take(3));
        Near.Relative(Results.Keyed(summary)["MSY"].Number("mean"), draws.Average(row => row.Number("MSY")), 1e-8);

        var run = Results.Run(one);
        Assert.Equal(2, (int)run["format"]!);
        Assert.True((bool)run["converged"]!);
        Assert.True((double)run["seconds"]!["total"]! > (double)run["seconds"]!["inference"]!);
        Assert.True((double)run["engine_agreement"]!["hessian"]! < 1e-9);
        Assert.Equal(40, (double)run["priors"]!["K"]!["median"]!);
        Assert.All(["report.html", "figures/biomass.png", "figures/traces.svg"], name =>
            Assert.True(File.Exists(Path.Combine(one, name)))
        );
    }

    [Fact]
    public void Fit_WithTooFewDrawsWritesResultsAndExitsWith3()
    {
        var run = Command
            .Run("fit", Guppy, "--mcmc", "--chains", "2", "--draws", "30", "--out", scratch.PathOf("out"))
            .Exits(3);
        Assert.Contains("Raise --draws", run.Output, StringComparison.Ordinal);
        Assert.False((bool)Results.Run(scratch.PathOf("out"))["converged"]!);
        Assert.Equal(60, Results.Rows(scratch.PathOf("out/draws.csv")).Count);
    }

    [Theory]
    [InlineData("--set", "structure.producton=fox", "did you mean production")]
    [InlineData("--threads", "0", "from 1 to")]
    [InlineData("--draws", "100", "without --mcmc")]
    [InlineData("--engine", "gpu", "compiled")]
    public void Fit_WithBadInputExitsWith2AndWritesNothing(string option, string value, string expected)
    {
        var run = Command.Run("fit", Guppy, option, value, "--out", scratch.PathOf("out")).Exits(2);
        Assert.Contains(expected, run.Errors, StringComparison.Ordinal);
        Assert.Empty(Directory.EnumerateFileSystemEntries(scratch.Folder));
    }

    [Fact]
    public void OutputFolder_ReplacesOurFilesKeepsTheUsersAndRefusesStrangers()
    {
        void Write(string name)
        {
            using var folder = new OutputFolder(scratch.PathOf("out"));
            File.WriteAllText(Path.Combine(folder.Staging, name), name);
            folder.Commit();
        }

        Write("stale.csv");
        scratch.Write("out/notes.txt", "mine");
        Write("fresh.csv");
        Assert.Equal(
            [OutputFolder.ManifestName, "fresh.csv", "notes.txt"],
            Directory.GetFiles(scratch.PathOf("out")).Select(Path.GetFileName).Order(StringComparer.Ordinal)
        );
        Assert.Contains(
            "not BayesFish results",
            Command.Run("fit", Guppy, "--out", scratch.Folder).Exits(2).Errors,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void DrawsFile_KeepsSevenDigits() =>
        Gen.Select(Gen.Double[-10, 10], Gen.Int[-12, 12])
            .Sample(
                (mantissa, exponent) =>
                {
                    var value = mantissa * Math.Pow(10, exponent);
                    var text = new byte[32];
                    var length = DrawsFile.Format(value, text);
                    Near.Relative(
                        value,
                        double.Parse(Encoding.ASCII.GetString(text, 0, length), CultureInfo.InvariantCulture),
                        5.01e-7
                    );
                },
                seed: "0000000000001",
                iter: 20_000
            );

    [Theory]
    [InlineData(1, "1")]
    [InlineData(-120, "-120")]
    [InlineData(0.05, "0.05")]
    [InlineData(0.99999996, "1")]
    [InlineData(999_999.96, "1000000")]
    [InlineData(-1.2345678e-8, "-0.00000001234568")]
    [InlineData(12_345_678, "1.234568E+07")]
    [InlineData(0, "0")]
    public void DrawsFile_WritesNoNeedlessCharacter(double value, string expected)
    {
        var text = new byte[32];
        Assert.Equal(expected, Encoding.ASCII.GetString(text, 0, DrawsFile.Format(value, text)));
    }
}
