using BayesFish.Inference.Algebra;
using BayesFish.Inference.Engines;
using BayesFish.Models.Timeline;

namespace BayesFish.Diagnostics.Fitting;

/// <summary>
/// Draws of the normal approximation, moved so that one result has the distribution that the delta method gives it.
/// </summary>
/// <remarks>
/// A posterior lies along a curved ridge: the parameters under which the stock survives its catches and follows its
/// index. Normal draws fall off that ridge, and many then describe a collapse that the data rule out. The delta method
/// does not suffer from this, but gives no parameters to project with. So each draw slides, in the direction in which
/// the result changes fastest, until the model gives the value that the delta method assigns to that draw.
/// </remarks>
internal static class AnchoredDraws
{
    // In standard deviations. A value that is not reached by then is one that the model cannot give.
    private const double LongestSlide = 3;
    private const int Halvings = 10;

    // Of the interval's width on the log scale. The check of the normal approximation tolerates the same.
    private const double LargestMove = 0.15;

    // The probability that lies beyond one end of a 95% interval.
    private const double LargestChangeOfRisk = 0.025;

    /// <summary>
    /// Anchors B/Bmsy, or biomass if the model has no Bmsy. A sample is left as it is if it already comes close to the
    /// delta method's biomass and probability of being below Bmsy.
    /// </summary>
    /// <param name="fit">A fit without draws.</param>
    /// <param name="plain">The points that the fit's normal errors stand for.</param>
    /// <param name="year">In which the stock is anchored.</param>
    public static PosteriorSample Of(ModelFit fit, PosteriorSample plain, int year)
    {
        bool IsUsable(string name) => fit.Has(name) && fit[name] is { Mode: > 0, StandardError: > 0 };
        var biomass = Standard.Biomass.In(year);
        var ratio = Standard.BOverBmsy.In(year);
        var biomassAgrees = !IsUsable(biomass) || Agree(plain[biomass], ByDeltaMethod(fit, biomass));
        if (!IsUsable(ratio))
        {
            return biomassAgrees ? plain : Anchor(fit, plain, biomass);
        }

        var changeOfRisk = ShareBelowOne(plain[ratio]) - ShareBelowOne(ByDeltaMethod(fit, ratio));
        return biomassAgrees && Math.Abs(changeOfRisk) <= LargestChangeOfRisk ? plain : Anchor(fit, plain, ratio);
    }

    private static double ShareBelowOne(double[] ratios) => ratios.Average(ratio => ratio < 1 ? 1.0 : 0);

    /// <summary>The normal errors, of length 1 in all, that raise a quantity most.</summary>
    private static double[] Steepest(ModelFit fit, string name) =>
        Array.ConvertAll(fit.Loadings(name), loading => loading / fit[name].StandardError);

    private static double[] ByDeltaMethod(ModelFit fit, string name)
    {
        var direction = Steepest(fit, name);
        double Score(double[] errors) => Vectors.Dot(direction, errors.AsSpan(0, direction.Length));
        return fit[name].AtScores(Array.ConvertAll(fit.NormalErrors, Score));
    }

    private static PosteriorSample Anchor(ModelFit fit, PosteriorSample plain, string anchor)
    {
        var direction = Steepest(fit, anchor);
        var wanted = ByDeltaMethod(fit, anchor);
        var values = plain[anchor];
        double[] step = [.. fit.Mode.Displace(direction).Zip(fit.Mode.Point, (moved, mode) => moved - mode)];
        double[] Slid(int draw, double distance)
        {
            double[] point = [.. plain.Points[draw]];
            Vectors.AddScaled(point, distance, step);
            return point;
        }

        // All draws are bisected together, so that each round is one batch for the kernel.
        var column = fit.Posterior.Trace.Quantities.FindIndex(quantity => quantity.Name == anchor);
        var anchored = fit.Posterior.Compile(fit.Posterior.Trace.ValuesOf([column]));
        double[] low = [.. values.Zip(wanted, (value, target) => value >= target ? -LongestSlide : 0)];
        var high = Array.ConvertAll(low, start => start + LongestSlide);
        for (var round = 0; round < Halvings; round++)
        {
            double[] middle = [.. low.Zip(high, (a, b) => (a + b) / 2)];
            var rows = anchored.At([.. middle.Select((distance, draw) => Slid(draw, distance))]);
            for (var draw = 0; draw < rows.Length; draw++)
            {
                var ends = rows[draw][0] >= wanted[draw] ? high : low;
                ends[draw] = middle[draw];
            }
        }

        bool IsReached(int draw) => low[draw] > -LongestSlide && high[draw] < LongestSlide;
        return new PosteriorSample(
            fit.Posterior,
            [.. plain.Points.Select((point, draw) => IsReached(draw) ? Slid(draw, high[draw]) : point)]
        );
    }

    private static bool Agree(double[] values, double[] wanted)
    {
        var found = Interval.Of(values);
        var expected = Interval.Of(wanted);
        var allowed = LargestMove * Math.Log(expected.Upper / expected.Lower);
        return Math.Abs(Math.Log(found.Centre / expected.Centre)) <= allowed / 2
            && Math.Abs(Math.Log(found.Lower / expected.Lower)) <= allowed
            && Math.Abs(Math.Log(found.Upper / expected.Upper)) <= allowed;
    }
}
