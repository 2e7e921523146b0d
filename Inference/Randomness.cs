using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;

namespace BayesFish.Inference;

/// <summary>
/// Independent random streams from one seed, so that results do not depend on how work is shared between threads.
/// </summary>
internal static class Randomness
{
    /// <summary>Between the states of a stream that <see cref="Mix"/> makes.</summary>
    public const ulong MixStep = 0x9E3779B97F4A7C15;

    /// <summary>The stream for a purpose, such as "chain", and a number within that purpose.</summary>
    public static Random Stream(long seed, string purpose, long number = 0)
    {
        var state = Mix((ulong)seed);
        foreach (var letter in purpose)
        {
            state = Mix(state ^ letter);
        }

        return new Xoshiro256StarStar((int)(Mix(state ^ (ulong)number) >> 32), threadSafe: false);
    }

    public static double NextNormal(this Random random) => Normal.Sample(random, 0, 1);

    public static double[] NextNormals(this Random random, int count)
    {
        var values = new double[count];
        random.FillNormal(values);
        return values;
    }

    /// <summary>
    /// Standard normal numbers by Marsaglia's polar method, keeping both of each pair and allocating nothing.
    /// </summary>
    public static void FillNormal(this Random random, Span<double> values)
    {
        for (var i = 0; i < values.Length;)
        {
            double a = 2 * random.NextDouble() - 1,
                b = 2 * random.NextDouble() - 1,
                radius = a * a + b * b;
            if (radius is > 0 and < 1)
            {
                var factor = Math.Sqrt(-2 * Math.Log(radius) / radius);
                values[i++] = a * factor;
                if (i < values.Length)
                {
                    values[i++] = b * factor;
                }
            }
        }
    }

    /// <summary>The output function of SplitMix64 (Steele, Lea and Flood 2014).</summary>
    public static ulong Mix(ulong x)
    {
        x += MixStep;
        x = (x ^ (x >> 30)) * 0xBF58476D1CE4E5B9;
        x = (x ^ (x >> 27)) * 0x94D049BB133111EB;
        return x ^ (x >> 31);
    }
}
