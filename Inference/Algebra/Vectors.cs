using System.Numerics;
using System.Runtime.InteropServices;

namespace BayesFish.Inference.Algebra;

/// <summary>The vector operations of inner loops, on spans and without allocation.</summary>
internal static class Vectors
{
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var wideA = MemoryMarshal.Cast<double, Vector<double>>(a);
        var wideB = MemoryMarshal.Cast<double, Vector<double>>(b[..a.Length]);
        var sums = Vector<double>.Zero;
        for (var i = 0; i < wideA.Length; i++)
        {
            sums += wideA[i] * wideB[i];
        }

        var sum = Vector.Sum(sums);
        for (var i = wideA.Length * Vector<double>.Count; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    /// <summary>target += factor × source.</summary>
    public static void AddScaled(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        var wideTarget = MemoryMarshal.Cast<double, Vector<double>>(target);
        var wideSource = MemoryMarshal.Cast<double, Vector<double>>(source[..target.Length]);
        for (var i = 0; i < wideTarget.Length; i++)
        {
            wideTarget[i] += factor * wideSource[i];
        }

        for (var i = wideTarget.Length * Vector<double>.Count; i < target.Length; i++)
        {
            target[i] += factor * source[i];
        }
    }

    /// <summary>A new vector: start + factor × direction.</summary>
    public static double[] Step(ReadOnlySpan<double> start, double factor, ReadOnlySpan<double> direction)
    {
        var result = start.ToArray();
        AddScaled(result, factor, direction);
        return result;
    }

    public static double[] Unit(int length, int index)
    {
        var unit = new double[length];
        unit[index] = 1;
        return unit;
    }

    /// <summary>The largest absolute value, or NaN if there is one.</summary>
    public static double MaxAbs(ReadOnlySpan<double> values)
    {
        var largest = 0.0;
        foreach (var value in values)
        {
            largest = Math.Max(largest, Math.Abs(value));
        }

        return largest;
    }

    public static bool AllFinite(ReadOnlySpan<double> values) => double.IsFinite(MaxAbs(values));

    /// <summary>Columns from rows.</summary>
    public static double[][] Transpose(IReadOnlyList<double[]> rows)
    {
        var columns = new double[rows.Count == 0 ? 0 : rows[0].Length][];
        for (var j = 0; j < columns.Length; j++)
        {
            columns[j] = new double[rows.Count];
        }

        for (var i = 0; i < rows.Count; i++)
        {
            var row = rows[i];
            for (var j = 0; j < columns.Length; j++)
            {
                columns[j][i] = row[j];
            }
        }

        return columns;
    }
}
