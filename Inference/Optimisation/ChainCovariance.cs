using BayesFish.Inference.Algebra;
using BayesFish.Inference.Engines;
using BayesFish.Inference.Modelling;
using BayesFish.Inference.Tensors;

namespace BayesFish.Inference.Optimisation;

/// <summary>A normal approximation with a long chain of states, found without a dense factorisation.</summary>
/// <remarks>
/// The outer coordinates move by their marginal law, and the states follow them and add errors of their own.
/// </remarks>
/// <param name="target">The posterior.</param>
/// <param name="inner">The precision of the states, given the rest.</param>
/// <param name="chain">Its factor.</param>
/// <param name="outerAxes">How all coordinates move with each error of the outer ones.</param>
internal sealed class ChainCovariance(Target target, SymmetricMatrix inner, Cholesky chain, double[][] outerAxes)
{
    /// <summary>Null if the precision is not positive definite.</summary>
    /// <param name="target">One that has a long chain.</param>
    /// <param name="precision">An element of that of all coordinates.</param>
    /// <param name="outer">The other coordinates that vary.</param>
    public static ChainCovariance? Of(Target target, Func<int, int, double> precision, int[] outer)
    {
        var states = target.Random;
        var inner = SymmetricMatrix.From(
            states.Length,
            (i, j) => precision(states[i], states[j]),
            target.RandomBandwidth
        );
        if (Cholesky.Of(inner) is not { } chain)
        {
            return null;
        }

        var coupling = Array.ConvertAll(outer, i => chain.SolveLower(Array.ConvertAll(states, j => precision(i, j))));
        var marginal = SymmetricMatrix.From(outer.Length, (i, j) =>
            precision(outer[i], outer[j]) - Vectors.Dot(coupling[i], coupling[j])
        );
        if (Cholesky.Of(marginal) is not { } factor)
        {
            return null;
        }

        double[] OuterAxis(int error)
        {
            var move = factor.SolveUpper(Vectors.Unit(outer.Length, error));
            var pull = new double[states.Length];
            for (var i = 0; i < move.Length; i++)
            {
                Vectors.AddScaled(pull, -move[i], coupling[i]);
            }

            var axis = target.Spread(chain.SolveUpper(pull));
            for (var i = 0; i < move.Length; i++)
            {
                axis[outer[i]] = move[i];
            }

            return axis;
        }

        return new ChainCovariance(target, inner, chain, Arrays.Of(outer.Length, OuterAxis));
    }

    /// <summary>Columns whose outer products sum to the covariance.</summary>
    public double[][] Axes() =>
        [.. outerAxes, .. Arrays.Of(chain.Size, j => target.Spread(chain.SolveUpper(Vectors.Unit(chain.Size, j))))];

    /// <summary>The sum of the <see cref="Axes"/>, each times its error.</summary>
    public double[] Move(ReadOnlySpan<double> errors)
    {
        var move = target.Spread(chain.SolveUpper(errors.Slice(outerAxes.Length, chain.Size)));
        for (var i = 0; i < outerAxes.Length; i++)
        {
            Vectors.AddScaled(move, errors[i], outerAxes[i]);
        }

        return move;
    }

    /// <summary>
    /// Of each output of a function by the delta method, in time linear in the chain. Null unless each depends only on
    /// states that lie close together.
    /// </summary>
    public double[]? Variances(IFunction function, double[] point)
    {
        var stretches = function.Stretches(target.Random);
        var width = stretches?.Max(stretch => stretch.Length) ?? int.MaxValue;
        if (stretches is null || width > chain.Size / 4)
        {
            return null;
        }

        // States that are a whole width apart bear on no output together, so one product serves them all.
        var kernel = function.CreateKernel(Derivative.JacobianProduct);
        var byState = kernel.Map(target.Combs(width), point);
        var byOuter = kernel.Map(outerAxes, point);
        var factor =
            width - 1 <= inner.Bandwidth
                ? chain
                : Cholesky.Of(SymmetricMatrix.From(inner.Size, (i, j) => inner[i, j], width - 1))!;
        var covariance = factor.Inverse();
        return Arrays.Of(stretches.Length, output =>
        {
            var stretch = stretches[output];
            var slopes = Arrays.Of(stretch.Length, i => byState[(stretch.First + i) % width][output]);
            var variance = Arrays.Sum(byOuter.Length, axis => byOuter[axis][output] * byOuter[axis][output]);
            for (var i = 0; i < slopes.Length; i++)
            {
                var row = covariance.Row(stretch.First + i)[^(i + 1)..];
                variance += slopes[i] * (2 * Vectors.Dot(row, slopes) - row[i] * slopes[i]);
            }

            return variance;
        });
    }
}
