using BayesFish.Tests.Support;

namespace BayesFish.Tests.Reports;

public sealed class BrowserTests(Chromium browser) : IClassFixture<Chromium>, IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public Task Cod_OpensCleanly() => OpensCleanly("kobe", "fit", Paths.Reference("pacific-cod-5abcd/iscam/pcod.dat"));

    [Fact]
    public Task Bigeye_OpensCleanly() => OpensCleanly("kobe", "fit", Paths.Case("bigeye"));

    [Fact]
    public Task LengthFishery_OpensCleanly() =>
        OpensCleanly("kobe", "fit", Paths.Project("examples/length-fishery/length-fishery.toml"));

    [Fact]
    public Task Sweep_OpensCleanly() =>
        OpensCleanly(
            null,
            "sensitivity",
            Paths.Project("examples/delay-difference/delay-difference.toml"),
            "--k",
            "2,3"
        );

    [Fact]
    public async Task AdviceSheet_PrintsOnOnePage_WithSpictsFigureBesideOurs()
    {
        Chromium.SkipIfAbsent();
        string Data(string key) => $"data.{key}='{Paths.Reference($"spict/lobster-{key}.csv")}'";
        var fit = scratch.PathOf("fit");
        var advice = scratch.PathOf("advice");
        Command
            .Run("fit", Paths.Case("spict-albacore"), "--set", Data("catch"), "--set", Data("index"), "--out", fit)
            .Exits(0);
        Command.Run("advise", fit, "--rule", "ices", "--cap", "0.2", "--previous", "1400", "--out", advice).Exits(0);

        var visit = await browser.Open(Path.Combine(advice, "report.html"), print: true);

        Assert.Equal(1, visit.Sheets);
        var rows = Results.Rows(Path.Combine(advice, "advice.csv"));
        Near.Relative(1371.88, rows.Single(row => row["quantity"] == "catch_as_spict").Number("value"), 0.005);
    }

    [Fact]
    public async Task Browser_NoticesABrokenPage()
    {
        Chromium.SkipIfAbsent();
        var visit = await browser.Open(
            scratch.Write("broken.html", """<!DOCTYPE html><img src="missing.png"><img src="data:image/svg+xml,no">""")
        );
        Assert.NotEmpty(visit.Errors);
        Assert.Contains(visit.Requests, url => url.EndsWith("missing.png", StringComparison.Ordinal));
        Assert.Equal([false, false], visit.Decoded);
    }

    [Fact]
    public async Task Browser_NoticesATableTooWideForAPhone()
    {
        Chromium.SkipIfAbsent();
        var page = scratch.Write("wide.html", """<!DOCTYPE html><div><table width="600"><tr><th>B0</table></div>""");
        var visit = await browser.Open(page);
        Assert.Equal(["At 390 px: B0"], visit.CutTables);
    }

    private async Task OpensCleanly(string? figure, params string[] command)
    {
        Chromium.SkipIfAbsent();
        Command.Run([.. command, "--out", scratch.PathOf("out")]).Exits(0);
        var figures = Directory
            .GetFiles(scratch.PathOf("out/figures"), "*.png")
            .Select(Path.GetFileNameWithoutExtension)
            .ToList();
        Assert.Contains(figures, name => figure is null || name == figure);

        // Alone in another folder, the page cannot lean on the files beside it.
        File.Copy(scratch.PathOf("out/report.html"), scratch.PathOf("report.html"));
        var visit = await browser.Open(scratch.PathOf("report.html"));
        Assert.Empty(visit.Errors);
        Assert.Empty(visit.Requests);
        Assert.Empty(visit.CutTables);
        Assert.Equal(figures.Select(_ => true), visit.Decoded);
    }
}
