using BayesFish.Inference.Engines;

namespace BayesFish.Inference.Optimisation;

/// <summary>The inner Hessian factored by compiled elimination, in time linear in the years.</summary>
internal sealed class ChainCurvature(ChainKernels kernels) : IInnerCurvature
{
    // The ridges that are tried, a lane each, where the Hessian is not positive definite.
    private static readonly double[] Ridges = Arrays.Of(32, power => 1e-4 * Math.Pow(4, power));

    private readonly IKernel solver = kernels.Solver();

    public bool IsDear => false;

    private IKernel Slope => field ??= kernels.DeterminantSlope();

    public InnerFactor? At(double[] point, double[] gradient)
    {
        var size = gradient.Length;
        var ridge = 0.0;
        var solved = solver.Map([gradient], [.. point, ridge])[0];
        if (!ArePositive(solved.AsSpan(size)))
        {
            // Twice what first suffices keeps the result clear of singular.
            ridge = 2 * LeastRidge(point, size);
            solved = solver.Map([gradient], [.. point, ridge])[0];
            if (!ArePositive(solved.AsSpan(size)))
            {
                return null;
            }
        }

        double[] setting = [.. point, ridge];
        return new InnerFactor(
            solved[..size],
            IsDamped: ridge > 0,
            vectors => Array.ConvertAll(solver.Map(vectors, setting), result => result[..size]),
            () => new SlopedDeterminant(Arrays.Sum(size, i => Math.Log(solved[size + i])), Slope.Map([setting])[0])
        );
    }

    private static bool ArePositive(ReadOnlySpan<double> pivots)
    {
        foreach (var pivot in pivots)
        {
            if (!(pivot > 0 && double.IsFinite(pivot)))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>NaN if none makes the Hessian positive definite.</summary>
    private double LeastRidge(double[] point, int size)
    {
        foreach (var batch in Ridges.Chunk(solver.Lanes))
        {
            // The pivots do not depend on the vector, so that is left as it is.
            var results = solver.Map(Array.ConvertAll(batch, ridge => new[] { ridge }), point);
            if (Array.FindIndex(results, result => ArePositive(result.AsSpan(size))) is var lane and >= 0)
            {
                return batch[lane];
            }
        }

        return double.NaN;
    }
}
