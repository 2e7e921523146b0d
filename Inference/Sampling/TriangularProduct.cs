using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using BayesFish.Inference.Engines;
using BayesFish.Inference.Engines.X64;

namespace BayesFish.Inference.Sampling;

/// <summary>Multiplies a vector in every lane by one triangular matrix. Thread-safe.</summary>
/// <remarks>
/// A leapfrog step needs two of these, which cost as much as its gradient, so rows are packed in panels of eight.
/// A panel leaves out the columns in which it is zero.
/// </remarks>
internal sealed class TriangularProduct
{
    public const int Panel = PanelProduct.Size;

    private readonly int size;

    // For each panel in turn: the numbers of its columns, and its eight elements in each.
    private readonly int[] columns;
    private readonly double[] packed;

    // Where each panel starts among the columns, and where the last ends.
    private readonly int[] starts;

    /// <summary>No element of the diagonal may be 0.</summary>
    public TriangularProduct(int size, bool upper, Func<int, int, double> element)
    {
        this.size = size;
        List<int> kept = [];
        List<double> values = [];
        List<int> ends = [];
        Span<double> column = stackalloc double[Panel];
        for (var top = 0; top < size; top += Panel)
        {
            for (var j = upper ? top : 0; j < (upper ? size : Math.Min(size, top + Panel)); j++)
            {
                for (var i = 0; i < Panel; i++)
                {
                    column[i] = top + i < size ? element(top + i, j) : 0;
                }

                if (column.ContainsAnyExcept(0))
                {
                    kept.Add(j);
                    values.AddRange(column);
                }
            }

            ends.Add(kept.Count);
        }

        columns = [.. kept];
        packed = [.. values];
        starts = [0, .. ends];
    }

    /// <summary>Both spans hold element i of lane l at <c>i * lanes + l</c>.</summary>
    public void Apply(ReadOnlySpan<double> source, Span<double> target, int lanes)
    {
        if (lanes == Panel && PanelProduct.Shared is { } product)
        {
            Apply(product, source, target);
        }
        else if (lanes % 8 == 0 && Simd.Widest >= 8)
        {
            Apply<Simd512, Vector512<double>>(source, target, lanes / 8);
        }
        else if (lanes % 4 == 0 && Simd.Widest >= 4)
        {
            Apply<Simd256, Vector256<double>>(source, target, lanes / 4);
        }
        else if (lanes % 2 == 0)
        {
            Apply<Simd128, Vector128<double>>(source, target, lanes / 2);
        }
        else
        {
            // Only Torch has an odd number, on tensors so long that this copying does not show.
            var doubled = new double[2 * size * lanes];
            Apply([.. source.ToArray().SelectMany(value => new[] { value, value })], doubled, 2 * lanes);
            doubled.Where((_, i) => i % 2 == 0).ToArray().CopyTo(target);
        }
    }

    /// <summary>The product with each of many vectors.</summary>
    public double[][] Map(IReadOnlyList<double[]> vectors) => new Kernel(this).Map(vectors);

    private unsafe void Apply(PanelProduct product, ReadOnlySpan<double> source, Span<double> target)
    {
        Span<double> lastPanel = stackalloc double[Panel * Panel];
        fixed (double* matrix = packed)
        fixed (int* numbers = columns)
        fixed (double* vectors = source[..(size * Panel)])
        {
            for (var top = 0; top < size; top += Panel)
            {
                var first = starts[top / Panel];
                var rows = target[(top * Panel)..(size * Panel)];
                var isShort = rows.Length < lastPanel.Length;
                fixed (double* sums = isShort ? lastPanel : rows)
                {
                    product.Run(
                        vectors,
                        matrix + first * Panel,
                        starts[top / Panel + 1] - first,
                        sums,
                        numbers + first
                    );
                }

                if (isShort)
                {
                    lastPanel[..rows.Length].CopyTo(rows);
                }
            }
        }
    }

    // This keeps it from being compiled ahead of time, where the calls on TSimd are not inlined and it is thirty times
    // slower.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void Apply<TSimd, TVector>(ReadOnlySpan<double> source, Span<double> target, int stride)
        where TSimd : struct, ISimd<TVector>
        where TVector : unmanaged
    {
        var from = MemoryMarshal.Cast<double, TVector>(source)[..(size * stride)];
        var to = MemoryMarshal.Cast<double, TVector>(target);
        var sums = stackalloc TVector[Panel];
        fixed (double* matrix = packed)
        fixed (TVector* vectors = from)
        {
            for (var part = 0; part < stride; part++)
            {
                var m = matrix;
                for (var top = 0; top < size; top += Panel)
                {
                    TVector s0 = default,
                        s1 = default,
                        s2 = default,
                        s3 = default,
                        s4 = default,
                        s5 = default,
                        s6 = default,
                        s7 = default;
                    foreach (var column in columns.AsSpan(starts[top / Panel]..starts[top / Panel + 1]))
                    {
                        var x = vectors[column * stride + part];
                        s0 = TSimd.MultiplyAdd(x, TSimd.Broadcast(m[0]), s0);
                        s1 = TSimd.MultiplyAdd(x, TSimd.Broadcast(m[1]), s1);
                        s2 = TSimd.MultiplyAdd(x, TSimd.Broadcast(m[2]), s2);
                        s3 = TSimd.MultiplyAdd(x, TSimd.Broadcast(m[3]), s3);
                        s4 = TSimd.MultiplyAdd(x, TSimd.Broadcast(m[4]), s4);
                        s5 = TSimd.MultiplyAdd(x, TSimd.Broadcast(m[5]), s5);
                        s6 = TSimd.MultiplyAdd(x, TSimd.Broadcast(m[6]), s6);
                        s7 = TSimd.MultiplyAdd(x, TSimd.Broadcast(m[7]), s7);
                        m += Panel;
                    }

                    sums[0] = s0;
                    sums[1] = s1;
                    sums[2] = s2;
                    sums[3] = s3;
                    sums[4] = s4;
                    sums[5] = s5;
                    sums[6] = s6;
                    sums[7] = s7;
                    for (var i = top; i < Math.Min(size, top + Panel); i++)
                    {
                        to[i * stride + part] = sums[i - top];
                    }
                }
            }
        }
    }

    private sealed class Kernel(TriangularProduct product) : IKernel
    {
        private readonly double[] inputs = new double[product.size * Simd.Widest];
        private readonly double[] outputs = new double[product.size * Simd.Widest];

        public int Lanes { get; } = Simd.Widest;

        public Span<double> Inputs => inputs;

        public ReadOnlySpan<double> Outputs => outputs;

        public void Run() => product.Apply(inputs, outputs, Lanes);
    }
}
