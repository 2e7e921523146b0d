using BayesFish.Inference.Algebra;
using BayesFish.Inference.Engines;
using BayesFish.Inference.Modelling;
using BayesFish.Inference.Tensors;

namespace BayesFish.Inference.Sampling;

/// <summary>Samples in a model's standardised coordinates, and hands the draws back in its own.</summary>
internal static class StandardisedSampling
{
    /// <summary>The start and the draws that the rule sees are in the model's coordinates too.</summary>
    public static Draws Run(
        StandardisedTarget target,
        SamplerStart start,
        SamplerOptions options,
        Func<Draws, double> shortfall
    )
    {
        // A rule knows by reference the draws that it has judged, so the same draws must map to the same object.
        Draws? latest = null;
        Draws? mapped = null;
        Draws InModel(Draws draws)
        {
            if (!ReferenceEquals(draws, latest))
            {
                latest = draws;
                mapped = Mapped(draws, target.ToModel);
            }

            return mapped!;
        }

        return InModel(Sampler.Run(target.Target, Moved(start, target), options, draws => shortfall(InModel(draws))));
    }

    public static Draws Mapped(Draws draws, IFunction map) =>
        draws with
        {
            Points = Array.ConvertAll(draws.Points, chain => map.At(chain)),
        };

    /// <summary>The guess in the other coordinates, by the delta method.</summary>
    private static SamplerStart Moved(SamplerStart start, StandardisedTarget target)
    {
        var size = start.Centre.Length;
        var axes = start.Metric.ToCoordinates(Arrays.Of(size, i => Vectors.Unit(size, i)));
        var slopes = target.FromModel.CreateKernel(Derivative.JacobianProduct).Map(axes, start.Centre);
        var loadings = Vectors.Transpose(slopes);
        var coupled = size - target.Details;
        var covariance = SymmetricMatrix.From(coupled, (i, j) => Vectors.Dot(loadings[i], loadings[j]));
        var metric = Metric.Of(covariance, target.Details) ?? Metric.Identity(coupled, target.Details);
        return new SamplerStart(target.FromModel.At([start.Centre])[0], metric);
    }
}
