using BayesFish.Inference;
using BayesFish.Inference.Algebra;
using BayesFish.Inference.Engines;
using BayesFish.Inference.Engines.Dispatch;
using BayesFish.Inference.Optimisation;
using BayesFish.Inference.Tensors;

namespace BayesFish.Diagnostics.Fitting.Review;

/// <summary>
/// How far the two engines differ at the mode. They share the model, but neither derivatives nor arithmetic.
/// </summary>
/// <param name="Objective">Relative to its size, or to 1 if that is more.</param>
/// <param name="Gradient">The largest difference, with each coordinate measured by its curvature.</param>
/// <param name="Hessian">The largest difference, relative to the diagonal.</param>
internal sealed record EngineAgreement(double Objective, double Gradient, double Hessian)
{
    public const string CheckName = "Engines agree";

    private const double Tolerance = 1e-6;

    // Central differences of the fourth order, in units of a coordinate's curvature, and how close they must come.
    private const double Step = 1e-3;
    private const double CloseEnough = 1e-9;
    private static readonly double[] Offsets = [-2, -1, 1, 2];
    private static readonly double[] Weights = [1 / 12.0, -8 / 12.0, 8 / 12.0, -1 / 12.0];

    public Check Check =>
        new(
            CheckName,
            Objective < Tolerance && Gradient < Tolerance && Hessian < Tolerance ? Verdict.Pass : Verdict.Fail,
            $"At the mode the compiled engine and libtorch differ by {Numbers.Readable(Objective, 1)} in the "
                + "objective, "
                + $"{Numbers.Readable(Gradient, 1)} in the gradient and {Numbers.Readable(Hessian, 1)} in the Hessian "
                + "(relative)."
        );

    /// <summary>The agreement and its check, or only a warning where libtorch does not load.</summary>
    public static (EngineAgreement? Agreement, Check Check) Try(Fit fit)
    {
        try
        {
            var agreement = Of(fit);
            return (agreement, agreement.Check);
        }
        catch (Exception error)
            when (error is TypeInitializationException or DllNotFoundException or NotSupportedException)
        {
            return (
                null,
                new Check(CheckName, Verdict.Warn, "libtorch did not load, so the engines were not compared.")
            );
        }
    }

    public static EngineAgreement Of(Fit fit)
    {
        var point = fit.Mode.Point;
        var claims = new EngineClaims(fit.Posterior.Target, point);
        var scale = claims.Scale;
        double[][] directions = [.. claims.Products.Select(product => product.Direction)];
        double HessianGap(double[][] theirs) =>
            Largest(claims.Products.Zip(theirs, (ours, result) => Gap(ours.Result, result, scale, ours.Known)));

        // libtorch takes several times as long over second derivatives as over first ones. So a few directions are
        // tried by differences of its gradient, and exactly only if those do not agree.
        var moved = claims.IsWhole ? [] : directions.SelectMany(along => Stencil(point, along)).ToArray();
        var engine = fit.Posterior.Engine == Engine.Torch ? Engine.Compiled : Engine.Torch;
        var program = fit.Posterior.Trace.Program(fit.Posterior.Trace.Objective);
        var other = program.On(engine, Math.Max(1 + moved.Length, directions.Length));
        var rows = other.CreateKernel(Derivative.Gradient).Map([point, .. moved]);
        var gradients = Array.ConvertAll(rows, row => row[1..]);
        var hessian = HessianGap([.. gradients.Skip(1).Chunk(Offsets.Length).Select(Difference)]);
        if (claims.IsWhole || !(hessian < CloseEnough))
        {
            hessian = HessianGap(new JointObjective(other).HessianTimes(point, directions));
        }

        int[] all = [.. Enumerable.Range(0, point.Length)];
        return new EngineAgreement(
            Largest(claims.Evaluations.Select(at => Math.Abs(at.Value - rows[0][0]) / Math.Max(1, Math.Abs(at.Value)))),
            Largest(claims.Evaluations.Select(at => Gap(at.Gradient, gradients[0], scale, all))),
            hessian
        );
    }

    private static double[][] Stencil(double[] point, double[] direction) =>
        Array.ConvertAll(Offsets, steps => Vectors.Step(point, steps * Step, direction));

    /// <summary>From the gradients at the points of a <see cref="Stencil"/>.</summary>
    private static double[] Difference(double[][] gradients) =>
        Arrays.Of(gradients[0].Length, i => Arrays.Sum(Weights.Length, k => Weights[k] * gradients[k][i]) / Step);

    private static double Gap(double[] a, double[] b, double[] scale, int[] elements) =>
        Largest(elements.Select(i => Math.Abs(a[i] - b[i]) / scale[i]));

    /// <summary>NaN if any is.</summary>
    private static double Largest(IEnumerable<double> gaps) => gaps.Aggregate(0.0, Math.Max);
}
