using System.Runtime.CompilerServices;

namespace BayesFish.Inference.Engines.Compiled;

/// <summary>Code that kernels on several threads share.</summary>
internal interface IKernelCode
{
    IKernel CreateKernel();
}

/// <summary>A listing that is interpreted until it has run often enough to be worth emitting.</summary>
internal sealed unsafe class KernelCode<TSimd, TVector>(Listing listing, int runsBeforeEmitting) : IKernelCode
    where TSimd : struct, ISimd<TVector>
    where TVector : unmanaged
{
    private volatile Block[]? blocks;
    private int runs;

    public IKernel CreateKernel() => new Kernel(this, listing);

    /// <summary>Makes the next run the one that emits, unless that has come already.</summary>
    private void Hasten()
    {
        for (var seen = runs; seen < runsBeforeEmitting; seen = runs)
        {
            Interlocked.CompareExchange(ref runs, runsBeforeEmitting, seen);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Run(TVector* slots)
    {
        // One thread emits while the others go on interpreting. Nobody can tell, as both give the same bits.
        if (blocks is null && Interlocked.Increment(ref runs) - 1 == runsBeforeEmitting)
        {
            blocks = Emitter<TSimd, TVector>.Emit(listing);
        }

        if (blocks is not { } emitted)
        {
            Interpreter<TSimd, TVector>.Run(listing.Instructions, slots);
            return;
        }

        fixed (double* constants = listing.Constants)
        {
            foreach (var block in emitted)
            {
                if (block.Method is { } method)
                {
                    method(slots, constants);
                }
                else
                {
                    Interpreter<TSimd, TVector>.RunTranscendentals(listing.Instructions.AsSpan(block.Start, block.Length), slots);
                }
            }
        }
    }

    private sealed class Kernel : IKernel
    {
        private readonly KernelCode<TSimd, TVector> code;
        private readonly Listing listing;
        private readonly AlignedBuffer memory;
        private readonly int firstSlot;

        public Kernel(KernelCode<TSimd, TVector> code, Listing listing)
        {
            this.code = code;
            this.listing = listing;
            firstSlot = listing.Constants.Length * Lanes;
            memory = new AlignedBuffer(firstSlot + listing.SlotCount * Lanes);
            for (var i = 0; i < listing.Constants.Length; i++)
            {
                memory.Span.Slice(firstSlot - (i + 1) * Lanes, Lanes).Fill(listing.Constants[i]);
            }
        }

        public int Lanes => sizeof(TVector) / sizeof(double);

        public Span<double> Inputs => memory.Span.Slice(firstSlot, listing.InputCount * Lanes);

        public ReadOnlySpan<double> Outputs => memory.Span.Slice(firstSlot + listing.InputCount * Lanes, listing.OutputCount * Lanes);

        public void ExpectManyRuns() => code.Hasten();

        public void Run()
        {
            code.Run((TVector*)(memory.Pointer + firstSlot));
            GC.KeepAlive(memory);
        }
    }
}
