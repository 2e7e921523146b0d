using BayesFish.Diagnostics.Fitting;
using BayesFish.Diagnostics.Output;
using BayesFish.Diagnostics.Residuals;
using MathNet.Numerics.Distributions;

namespace BayesFish.Diagnostics.Review;

/// <summary>Whether the model passes near its data.</summary>
internal static class DataChecks
{
    private const double ScatterLevel = 0.001;

    public static IEnumerable<Check> Of(IReadOnlyList<SeriesFit> series) => [Scatter(series), Pattern(series)];

    private static Check Scatter(IReadOnlyList<SeriesFit> series)
    {
        const string Name = "Fit to the data";
        string[] missed =
        [
            .. from one in series
               let scores = one.Scores
               let squares = scores.Sum(score => score * score)
               where scores.Length > 0 && ChiSquared.CDF(scores.Length, squares) > 1 - ScatterLevel
               select $"{one.Name} ({Numbers.Readable(Math.Sqrt(one.Fitted.Average(point => point.Residual * point.Residual)), 2)} times)",
        ];
        return missed.Length == 0
            ? new Check(Name, Verdict.Pass, "No series scatters about the model by more than its errors allow.")
            : new Check(Name, Verdict.Warn, $"The model misses these data by more than their errors allow: {Words.List(missed)}. "
                + "The intervals are then too narrow. Estimate or widen those errors, or change the model.");
    }

    private static Check Pattern(IReadOnlyList<SeriesFit> series)
    {
        const string Name = "Runs test";
        var tests = series.Select(one => (one.Name, RunsTest.Of(one.Scores).P)).Where(test => !double.IsNaN(test.P)).ToList();
        string[] failed =
            [.. tests.Where(test => test.P < RunsTest.Level).Select(test => $"{test.Name} (p = {Numbers.Readable(test.P, 2)})")];
        return tests.Count == 0 ? new Check(Name, Verdict.NotApplicable, "No series has four residuals.")
            : failed.Length == 0 ? new Check(Name, Verdict.Pass, "No series stays on one side of the model for longer than chance would.")
            : new Check(Name, Verdict.Warn, $"The model stays above or below these data for years on end: {Words.List(failed)}.");
    }
}
