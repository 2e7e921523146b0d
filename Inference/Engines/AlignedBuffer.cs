namespace BayesFish.Inference.Engines;

/// <summary>Doubles that start on a cache line, which makes vectors of them quicker.</summary>
internal sealed class AlignedBuffer
{
    private const int LineBytes = 64;

    private readonly double[] array;
    private readonly int start;
    private readonly int length;

    /// <param name="length">How many.</param>
    /// <param name="isLasting">
    /// It never moves. Others lose their alignment if a collection moves them, but are cheaper to make: every few
    /// megabytes of lasting ones start a full collection.
    /// </param>
    public unsafe AlignedBuffer(int length, bool isLasting = true)
    {
        this.length = length;
        array = GC.AllocateArray<double>(length + LineBytes / sizeof(double), pinned: isLasting);
        fixed (double* first = array)
        {
            start = (int)(-(long)first & (LineBytes - 1)) / sizeof(double);
        }
    }

    public Span<double> Span => array.AsSpan(start, length);
}
