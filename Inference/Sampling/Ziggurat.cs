using MathNet.Numerics;

namespace BayesFish.Inference.Sampling;

/// <summary>Standard normal numbers for momenta, by the ziggurat of Marsaglia and Tsang (2000).</summary>
/// <remarks>
/// Nearly all cost one uniform number and a product. With a logarithm for each, they would take as long as the
/// gradients of a small model.
/// </remarks>
/// <param name="seeds">Gives the start of its own stream, which is quicker to draw from.</param>
internal sealed class Ziggurat(Random seeds)
{
    private const int Layers = 256;

    // Where the tail begins, if all layers are to have the same area.
    private const double TailStart = 3.6541528853610088;

    // The half-width of each layer, from the bottom, and then 0. The lowest is widened to take in the tail's area.
    private static readonly double[] Widths = FindWidths();

    private ulong state = (ulong)seeds.NextInt64();

    public double Next()
    {
        while (true)
        {
            var place = Layers * Uniform();
            var layer = (int)place;
            var x = (2 * (place - layer) - 1) * Widths[layer];
            if (Math.Abs(x) < Widths[layer + 1])
            {
                return x;
            }

            if (layer == 0)
            {
                return Math.CopySign(Tail(), x);
            }

            var bottom = Height(Widths[layer]);
            if (bottom + Uniform() * (Height(Widths[layer + 1]) - bottom) < Height(x))
            {
                return x;
            }
        }
    }

    private static double Height(double x) => Math.Exp(-x * x / 2);

    /// <summary>From 0 up to 1, by SplitMix64.</summary>
    private double Uniform()
    {
        var bits = Randomness.Mix(state);
        state += Randomness.MixStep;
        return (long)(bits >> 11) * (1.0 / (1L << 53));
    }

    private double Tail()
    {
        while (true)
        {
            var excess = -Math.Log(1 - Uniform()) / TailStart;
            if (-2 * Math.Log(1 - Uniform()) > excess * excess)
            {
                return TailStart + excess;
            }
        }
    }

    private static double[] FindWidths()
    {
        var tailArea = Constants.Sqrt2Pi / 2 * SpecialFunctions.Erfc(TailStart / Constants.Sqrt2);
        var area = TailStart * Height(TailStart) + tailArea;
        var widths = new double[Layers + 1];
        widths[0] = area / Height(TailStart);
        widths[1] = TailStart;
        for (var layer = 1; layer < Layers - 1; layer++)
        {
            widths[layer + 1] = Math.Sqrt(-2 * Math.Log(Height(widths[layer]) + area / widths[layer]));
        }

        return widths;
    }
}
