using BayesFish.Inference.Algebra;
using BayesFish.Inference.Engines;
using BayesFish.Inference.Modelling;
using BayesFish.Inference.Tensors;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace BayesFish.Inference.Optimisation;

/// <summary>Where one search for the mode ended. One that found no possible start has no point.</summary>
internal sealed record SearchResult(double[]? Point, double Objective, bool Converged);

/// <summary>The posterior mode and the normal approximation about it, in unconstrained space.</summary>
internal sealed class Mode
{
    // In a Hessian scaled to a unit diagonal, a direction this flat is lost in the error of the Hessian itself.
    private const double FlatEigenvalue = 1e-8;

    private readonly Target target;
    private readonly Lazy<IReadOnlyList<string[]>> flatDirections;
    private readonly Lazy<SymmetricMatrix> precision;
    private readonly Lazy<ChainCovariance?> chain;
    private readonly Lazy<double[][]?> axes;

    /// <param name="target">The posterior.</param>
    /// <param name="point">The mode.</param>
    /// <param name="objective">Its height.</param>
    /// <param name="precisionAt">An element of the precision of all coordinates.</param>
    /// <param name="outerHessian">Of the optimised coordinates that are not at a bound.</param>
    public Mode(
        Target target,
        double[] point,
        double objective,
        Func<int, int, double> precisionAt,
        SymmetricMatrix outerHessian
    )
    {
        this.target = target;
        OuterHessian = outerHessian;
        Point = point;
        Objective = objective;
        precision = new(() => SymmetricMatrix.From(point.Length, precisionAt));
        chain = new(() =>
            IsChain ? ChainCovariance.Of(target, precisionAt, [.. target.Outer.Except(AtBounds!)]) : null
        );
        flatDirections = new(FindFlatDirections);
        axes = new(FindAxes);
    }

    public double[] Point { get; }

    /// <summary>
    /// Minus the log posterior on the scales of the priors, with any random coordinates integrated out.
    /// </summary>
    public double Objective { get; }

    public SymmetricMatrix Precision => precision.Value;

    /// <summary>Of the optimised coordinates that are not at a bound.</summary>
    public SymmetricMatrix OuterHessian { get; }

    /// <summary>The gradient vanishes here.</summary>
    public required bool Converged { get; init; }

    /// <summary>
    /// Above 0 where plain Laplace had no mode, and the curvature of the random coordinates was held up to find one.
    /// </summary>
    public double CurvatureFloor { get; set; }

    public required double MaxGradient { get; init; }

    /// <summary>Coordinates whose mode is on a bound. Standard errors take them as known.</summary>
    public required int[] AtBounds { get; init; }

    public required IReadOnlyList<SearchResult> Searches { get; init; }

    /// <summary>
    /// For each direction in which the posterior does not curve downwards, the parameters that make it up.
    /// </summary>
    public IReadOnlyList<string[]> FlatDirections => flatDirections.Value;

    /// <summary>The Hessian is positive definite. Without that there are no standard errors.</summary>
    public bool HasCovariance => IsChain ? chain.Value is not null : axes.Value is not null;

    /// <summary>
    /// Laplace's estimate of the log of the integral of the posterior, or NaN where the mode is no interior peak.
    /// </summary>
    public double LogIntegral
    {
        get
        {
            if (!Converged || !HasCovariance || AtBounds.Length > 0 || Cholesky.Of(OuterHessian) is not { } factor)
            {
                return double.NaN;
            }

            double Here(IFunction function) => function.At([Point])[0][0];
            var logJacobian = target.LogJacobian is { } known
                ? Here(known)
                : Here(target.Objective) - Here(target.Potential);
            return logJacobian - Objective + factor.Size * Constants.LogSqrt2Pi - factor.LogDeterminant / 2;
        }
    }

    private bool IsChain =>
        target.HasLongChain && FlatDirections.Count == 0 && !AtBounds.Intersect(target.Random).Any();

    /// <summary>
    /// Of each output of a function, if they can be had without its <see cref="Loadings"/>, which grow with the square
    /// of a long chain.
    /// </summary>
    public double[]? ChainVariances(IFunction function) => chain.Value?.Variances(function, Point);

    /// <summary>
    /// For each output of a function, its response to each of a set of independent standard normal errors.
    /// </summary>
    /// <remarks>By the delta method, the dot product of two rows is the covariance of those outputs.</remarks>
    public double[][]? Loadings(IFunction function) =>
        axes.Value is { Length: > 0 } columns
            ? Vectors.Transpose(function.CreateKernel(Derivative.JacobianProduct).Map(columns, Point))
            : null;

    /// <summary>
    /// The point of the normal approximation that standard normal <paramref name="errors"/> stand for.
    /// </summary>
    public double[] Displace(ReadOnlySpan<double> errors)
    {
        if (chain.Value is { } covariance)
        {
            return Vectors.Step(Point, 1, covariance.Move(errors));
        }

        var columns = axes.Value ?? throw new InvalidOperationException("This mode has no normal approximation.");
        double[] point = [.. Point];
        for (var i = 0; i < columns.Length; i++)
        {
            if (errors[i] != 0)
            {
                Vectors.AddScaled(point, errors[i], columns[i]);
            }
        }

        return point;
    }

    /// <summary>Columns whose outer products sum to the covariance.</summary>
    private double[][]? FindAxes()
    {
        if (IsChain)
        {
            return chain.Value?.Axes();
        }

        var free = Arrays.Indices(Point.Length, i => !AtBounds.Contains(i));
        if (FlatDirections.Count > 0 || Cholesky.Of(Precision.Keep(free)) is not { } factor)
        {
            return null;
        }

        return Arrays.Of(free.Length, j =>
        {
            var column = factor.SolveUpper(Vectors.Unit(free.Length, j));
            var axis = new double[Point.Length];
            for (var i = 0; i < free.Length; i++)
            {
                axis[free[i]] = column[i];
            }

            return axis;
        });
    }

    private List<string[]> FindFlatDirections()
    {
        // A coordinate on which nothing depends keeps its tiny curvature, where scaling to 1 would hide it.
        var scale = Arrays.Of(OuterHessian.Size, i => OuterHessian[i, i] > FlatEigenvalue ? OuterHessian[i, i] : 1);
        var scaled = SymmetricMatrix.From(scale.Length, (i, j) => OuterHessian[i, j] / Math.Sqrt(scale[i] * scale[j]));
        if (!scaled.IsFinite || Cholesky.Of(scaled.WithRidge(_ => -FlatEigenvalue)) is not null)
        {
            return [];
        }

        string[] names = [.. target.Outer.Except(AtBounds).Select(i => target.Coordinates[i].Name)];
        var eigen = scaled.ToMatrix().Evd(Symmetricity.Symmetric);
        return
        [
            .. Enumerable
                .Range(0, names.Length)
                .Where(k => eigen.EigenValues[k].Real <= FlatEigenvalue)
                .Select(k =>
                {
                    var direction = eigen.EigenVectors.Column(k).PointwiseAbs();
                    return names.Where((_, i) => direction[i] > 0.1 * direction.Maximum()).ToArray();
                }),
        ];
    }
}
