using System.Buffers;

namespace BayesFish.Diagnostics.Fitting.Convergence;

/// <summary>
/// Sorts draws in about linear time; a comparison sort alone would cost more than all the statistics together.
/// </summary>
internal static class DrawSorter
{
    private const int DigitBits = 11;
    private const int DigitCount = 1 << DigitBits;
    private const int LastCell = (DigitCount * DigitCount) - 1;

    /// <summary>Returns one or more finite values in ascending order, with the index that each came from.</summary>
    /// <remarks>
    /// The range is cut into four million equal cells, which a two-digit radix sort puts in order. Values that share a
    /// cell are then compared, so the heaviest tails only bring the cost back to that of a comparison sort.
    /// </remarks>
    public static (double[] Sorted, int[] Order) Sort(double[] values)
    {
        var least = values[0];
        var greatest = values[0];
        foreach (var value in values)
        {
            least = value < least ? value : least;
            greatest = value > greatest ? value : greatest;
        }

        // A range of zero or infinity gives NaN here, which converts to cell 0.
        var scale = LastCell / (greatest - least);
        var scratch = ArrayPool<int>.Shared.Rent(2 * values.Length);
        var cells = scratch.AsSpan(0, values.Length);
        var order = new int[values.Length];
        for (var i = 0; i < values.Length; i++)
        {
            cells[i] = Math.Min((int)((values[i] - least) * scale), LastCell);
            order[i] = i;
        }

        var byLowDigit = scratch.AsSpan(values.Length, values.Length);
        SortByDigit(cells, 0, order, byLowDigit);
        SortByDigit(cells, DigitBits, byLowDigit, order);

        var sorted = new double[values.Length];
        for (int start = 0, end = 0; start < sorted.Length; start = end)
        {
            for (var cell = cells[order[start]]; end < sorted.Length && cells[order[end]] == cell; end++)
            {
                sorted[end] = values[order[end]];
            }

            if (end - start > 1)
            {
                Array.Sort(sorted, order, start, end - start);
            }
        }

        ArrayPool<int>.Shared.Return(scratch);
        return (sorted, order);
    }

    private static void SortByDigit(ReadOnlySpan<int> cells, int shift, ReadOnlySpan<int> source, Span<int> target)
    {
        Span<int> next = stackalloc int[DigitCount];
        foreach (var cell in cells)
        {
            next[(cell >> shift) & (DigitCount - 1)]++;
        }

        for (int digit = 0, total = 0; digit < DigitCount; digit++)
        {
            (next[digit], total) = (total, total + next[digit]);
        }

        foreach (var index in source)
        {
            target[next[(cells[index] >> shift) & (DigitCount - 1)]++] = index;
        }
    }
}
