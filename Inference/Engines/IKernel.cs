namespace BayesFish.Inference.Engines;

/// <summary>A function ready to run at several points at once, one in each lane.</summary>
/// <remarks>
/// Element i of lane l is at <c>i * Lanes + l</c>. A kernel owns its memory, so each thread needs its own.
/// </remarks>
internal interface IKernel
{
    int Lanes { get; }

    /// <summary>Written by the caller, and left as they are by <see cref="Run"/>.</summary>
    Span<double> Inputs { get; }

    ReadOnlySpan<double> Outputs { get; }

    void Run();

    /// <summary>
    /// Says that it will run many thousands of times, so that an engine can prepare for that at once. Spans that
    /// were taken before this no longer hold.
    /// </summary>
    void ExpectManyRuns() { }
}

/// <summary>Moves points between plain arrays and a kernel's lanes.</summary>
internal static class KernelLanes
{
    /// <summary>Copies values to places that are <paramref name="stride"/> apart.</summary>
    public static void Scatter(ReadOnlySpan<double> values, Span<double> target, int stride)
    {
        for (var i = 0; i < values.Length; i++)
        {
            target[i * stride] = values[i];
        }
    }

    /// <summary>Fills values from places that are <paramref name="stride"/> apart.</summary>
    public static void Gather(ReadOnlySpan<double> source, Span<double> values, int stride)
    {
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = source[i * stride];
        }
    }

    public static void Write(this IKernel kernel, int lane, ReadOnlySpan<double> values, int offset = 0) =>
        Scatter(values, values.IsEmpty ? [] : kernel.Inputs[(offset * kernel.Lanes + lane)..], kernel.Lanes);

    /// <summary>Puts the same values in every lane.</summary>
    public static void WriteAll(this IKernel kernel, ReadOnlySpan<double> values)
    {
        var inputs = kernel.Inputs;
        var lanes = kernel.Lanes;
        for (var i = 0; i < values.Length; i++)
        {
            inputs.Slice(i * lanes, lanes).Fill(values[i]);
        }
    }

    public static void Read(this IKernel kernel, int lane, Span<double> values, int offset = 0) =>
        Gather(values.IsEmpty ? [] : kernel.Outputs[(offset * kernel.Lanes + lane)..], values, kernel.Lanes);

    /// <summary>The outputs for each row of inputs.</summary>
    /// <param name="kernel">The kernel to run.</param>
    /// <param name="rows">The inputs that differ between rows.</param>
    /// <param name="shared">Inputs that come first and are the same for all rows.</param>
    public static double[][] Map(
        this IKernel kernel,
        IReadOnlyList<double[]> rows,
        ReadOnlySpan<double> shared = default
    )
    {
        kernel.WriteAll(shared);
        var results = new double[rows.Count][];
        for (var first = 0; first < rows.Count; first += kernel.Lanes)
        {
            for (var lane = 0; lane < kernel.Lanes; lane++)
            {
                kernel.Write(lane, rows[Math.Min(first + lane, rows.Count - 1)], shared.Length);
            }

            kernel.Run();
            for (var lane = 0; lane < kernel.Lanes && first + lane < rows.Count; lane++)
            {
                kernel.Read(lane, results[first + lane] = new double[kernel.Outputs.Length / kernel.Lanes]);
            }
        }

        return results;
    }
}
