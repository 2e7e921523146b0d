namespace BayesFish.Inference.Engines.Compiled;

/// <summary>A listing made ready to run. Kernels on several threads share it.</summary>
internal unsafe interface IKernelCode
{
    /// <summary>What it expects in slots -1, -2 and so on.</summary>
    double[] Constants { get; }

    void Run(double* slots);

    void ExpectManyRuns() { }
}

/// <summary>The memory in which one thread runs a listing.</summary>
internal sealed unsafe class CompiledKernel : IKernel
{
    private readonly IKernelCode code;
    private readonly Listing listing;
    private readonly int firstSlot;
    private AlignedBuffer memory;

    public CompiledKernel(IKernelCode code, Listing listing, int lanes)
    {
        this.code = code;
        this.listing = listing;
        Lanes = lanes;
        var constants = code.Constants;
        firstSlot = constants.Length * lanes;
        memory = new AlignedBuffer(firstSlot + listing.SlotCount * lanes, isLasting: false);
        for (var i = 0; i < constants.Length; i++)
        {
            memory.Span.Slice(firstSlot - (i + 1) * lanes, lanes).Fill(constants[i]);
        }
    }

    public int Lanes { get; }

    public Span<double> Inputs => memory.Span.Slice(firstSlot, listing.InputCount * Lanes);

    public ReadOnlySpan<double> Outputs =>
        memory.Span.Slice(firstSlot + listing.InputCount * Lanes, listing.OutputCount * Lanes);

    public void ExpectManyRuns()
    {
        code.ExpectManyRuns();
        var lasting = new AlignedBuffer(memory.Span.Length);
        memory.Span.CopyTo(lasting.Span);
        memory = lasting;
    }

    public void Run()
    {
        fixed (double* start = memory.Span)
        {
            code.Run(start + firstSlot);
        }
    }
}
