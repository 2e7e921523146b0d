using BayesFish.Inference.Algebra;
using BayesFish.Inference.Distributions;
using BayesFish.Inference.Modelling;
using BayesFish.Models.Data;
using MathNet.Numerics.Distributions;

namespace BayesFish.Diagnostics.Fitting.Residuals;

/// <summary>Whether a series drifts steadily away from what the model and all other data say.</summary>
/// <remarks>
/// This is the score test for a linear trend added to one series. A fit absorbs much of any trend, so a regression of
/// its residuals on time would seldom find one. In a linear normal model the standardised residuals at the mode have
/// the covariance I - J C J', where J holds their slopes and C is the posterior covariance. Their contrast with time is
/// judged by that smaller variance.
/// </remarks>
/// <param name="Tests">
/// One for each series of measurements, or of compositions by their means. None without a Hessian.
/// </param>
/// <param name="Approximations">Those that the model declares.</param>
internal sealed record ResidualTrends(SeriesTest[] Tests, IReadOnlyList<ApproximateErrors> Approximations) : IAnalysis
{
    // In standard errors: short enough for the model to be linear.
    private const double Step = 1e-4;

    // The variance that the fit leaves is a difference, which the model's curvature swamps when it is this small.
    private const double LeastVariance = 0.05;

    public IEnumerable<Check> Checks =>
        Tests.Length == 0
            ? [CheckKind.ResidualTrend.NotApplicable("It needs a Hessian, and a series of four measurements.")]
            : [MisfitRule.Trend.Judge(Tests, Approximations)];

    public static ResidualTrends Of(ModelFit fit)
    {
        if (fit.AllLoadings is not [var loadings, ..])
        {
            return new ResidualTrends([], fit.Approximations);
        }

        var axes = Enumerable.Range(0, loadings.Length).Select(axis => Vectors.Unit(loadings.Length, axis));
        var steps = axes.Select(axis => fit.Mode.Displace(Array.ConvertAll(axis, unit => Step * unit)));
        var predictions = fit.Posterior.Predict([fit.Mode.Point, .. steps]);
        var data = fit.Posterior.Trace.Data;
        var tests = Enumerable
            .Range(0, data.Count)
            .Where(position => !data[position].IsHeldOut && HasMeasurement(data[position].Law))
            .GroupBy(position => data[position].Series)
            .Where(series => series.Count() >= RunsTest.FewestResiduals)
            .Select(series => Test(fit, [.. series], predictions));
        return new ResidualTrends([.. tests], fit.Approximations);
    }

    private static bool HasMeasurement(ILaw law) => law is ErrorLaw || law.Classes is not null;

    private static Misfit MisfitOf(ModelFit fit, Prediction at, int position) =>
        at.Of(position) is ClassCounts composition
            ? composition.MeanMisfit(fit.Posterior.Trace.Data[position].Values)
            : at.Residuals(position, fit.Options.Seed)[0];

    /// <param name="fit">The fit.</param>
    /// <param name="positions">Of one series among its data.</param>
    /// <param name="predictions">At the mode, and then a step along each independent axis of the posterior.</param>
    private static SeriesTest Test(ModelFit fit, int[] positions, Prediction[] predictions)
    {
        Misfit[] MisfitsAt(Prediction at) => Array.ConvertAll(positions, i => MisfitOf(fit, at, i));
        var data = Array.ConvertAll(positions, i => fit.Posterior.Trace.Data[i]);
        var misfits = MisfitsAt(predictions[0]);
        var contrast = TimeContrast(data, misfits);

        // The scales stay as at the mode, since a trend moves only the centres.
        double Slope(Prediction at) =>
            MisfitsAt(at).Select((moved, i) => contrast[i] * (moved.Raw - misfits[i].Raw) / misfits[i].Scale).Sum()
            / Step;
        var absorbed = predictions.Skip(1).Select(Slope).Sum(slope => slope * slope);
        var weight = Math.Min(1, fit.Posterior.Trace.Weights.GetValueOrDefault(data[0].Series, 1));
        var variance = Math.Max(1 - weight * absorbed, LeastVariance);

        // Errors that are merely too small are the business of other checks.
        double[] scores = [.. data.Select((datum, i) => datum.Law.Score(misfits[i].Error))];
        var alongTime = Vectors.Dot(contrast, scores);
        var scatter = (Vectors.Dot(scores, scores) - alongTime * alongTime) / (scores.Length - 1);
        var widening = MisfitRule.Widening(fit.Approximations, data[0].Series);
        var z = alongTime / Math.Sqrt(variance * Math.Max(scatter, widening * widening));
        var p = double.IsNaN(z) ? double.NaN : 2 * Normal.CDF(0, 1, -Math.Abs(z));
        var direction = z > 0 ? "upwards" : "downwards";
        return new SeriesTest(data[0].Series, p, data[0].Law.Classes is null ? direction : $"mean size {direction}");
    }

    /// <summary>What a trend about the series' middle adds to each standardised residual, scaled to length 1.</summary>
    private static double[] TimeContrast(Datum[] data, Misfit[] misfits)
    {
        var weights = Array.ConvertAll(misfits, misfit => 1 / (misfit.Scale * misfit.Scale));
        var middle = data.Select((datum, i) => weights[i] * datum.Instant).Sum() / weights.Sum();
        double[] contrast = [.. data.Select((datum, i) => (datum.Instant - middle) / misfits[i].Scale)];
        var length = Math.Sqrt(Vectors.Dot(contrast, contrast));
        return Array.ConvertAll(contrast, value => value / length);
    }
}
