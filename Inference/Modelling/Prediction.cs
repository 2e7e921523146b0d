using BayesFish.Inference.Distributions;
using BayesFish.Inference.Tensors;

namespace BayesFish.Inference.Modelling;

/// <summary>What a model says of its data at one point, by position in <see cref="ModelTrace.Data"/>.</summary>
internal sealed class Prediction
{
    private readonly List<Datum> data;
    private readonly int[][] starts;
    private readonly double[] row;

    private Prediction(List<Datum> data, int[][] starts, double[] row)
    {
        this.data = data;
        this.starts = starts;
        this.row = row;
        LogLikelihood = row[data.Count..(2 * data.Count)];
    }

    /// <summary>Of each datum. A composition is one datum.</summary>
    public double[] LogLikelihood { get; }

    /// <summary>The tensors that predictions are read from.</summary>
    public static IEnumerable<Tensor> Outputs(ModelTrace trace) =>
        [.. trace.Fitted, .. trace.LogLikelihoods, .. trace.Likelihoods.SelectMany(run => run.Arguments)];

    /// <summary>One prediction for each row of the values of <see cref="Outputs"/>.</summary>
    public static Prediction[] Read(ModelTrace trace, double[][] rows)
    {
        // For each datum, where its part of each argument starts.
        List<int[]> starts = [];
        var offset = 2 * trace.Data.Count;
        foreach (var (likelihood, values) in trace.Likelihoods)
        {
            var arguments = likelihood.Arguments.Count;
            for (var first = 0; first < values.Length; first += likelihood.Law.Width())
            {
                starts.Add(Arrays.Of(arguments, argument => offset + argument * values.Length + first));
            }

            offset += arguments * values.Length;
        }

        int[][] all = [.. starts];
        return Array.ConvertAll(rows, row => new Prediction(trace.Data, all, row));
    }

    /// <summary>What the parameters alone lead one to expect of a <see cref="Datum.Value"/>.</summary>
    public double Fitted(int position) => data[position].Law.Natural(row[position]);

    /// <summary>The distribution of a datum, given any earlier observations that its error depends on.</summary>
    public IPredictive Of(int position)
    {
        var law = data[position].Law;
        var width = law.Width();
        return law.Given(Array.ConvertAll(starts[position], start => row[start..(start + width)]));
    }

    /// <summary>
    /// One for each value of a datum. Those of counts are randomised by the seed and the position alone.
    /// </summary>
    public Misfit[] Residuals(int position, long seed) =>
        Of(position).Residuals(data[position].Values, Jitter(position, seed));

    /// <summary>The errors of those residuals, for the values that have one.</summary>
    public double[] Errors(int position, long seed)
    {
        var residuals = Residuals(position, seed);
        return Arrays.Of(data[position].Law.ResidualCount(), i => residuals[i].Error);
    }

    /// <summary>The same residuals, with how they move.</summary>
    public LinearResidual[] Linearise(int position, long seed) =>
        Of(position).Linearise(data[position].Values, Jitter(position, seed));

    /// <summary>A stream is slow to make, and a continuous datum draws nothing from it.</summary>
    private Random Jitter(int position, long seed) =>
        data[position].Law is ErrorLaw ? NoDraws.Instance : Randomness.Stream(seed, "residuals", position);

    /// <summary>Stands where nothing may be drawn.</summary>
    private sealed class NoDraws : Random
    {
        public static NoDraws Instance { get; } = new();

        protected override double Sample() => throw new InvalidOperationException("This residual has no stream.");
    }
}
