using System.Runtime.CompilerServices;

namespace BayesFish.Inference.Engines.Compiled;

/// <summary>
/// A listing that is interpreted until it has run often enough to be worth emitting as IL. It runs wherever .NET does.
/// </summary>
internal sealed unsafe class PortableCode<TSimd, TVector>(Listing listing, int runsBeforeEmitting) : IKernelCode
    where TSimd : struct, ISimd<TVector>
    where TVector : unmanaged
{
    private volatile CodeBlock[]? blocks;
    private int runs;

    public double[] Constants => listing.Constants;

    /// <summary>Makes the next run the one that emits, unless that has come already.</summary>
    public void ExpectManyRuns()
    {
        for (var seen = runs; seen < runsBeforeEmitting; seen = runs)
        {
            Interlocked.CompareExchange(ref runs, runsBeforeEmitting, seen);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(double* slots)
    {
        // One thread emits while the others go on interpreting. Nobody can tell, as both give the same bits.
        if (RuntimeFeature.IsDynamicCodeSupported)
        {
            if (blocks is null && Interlocked.Increment(ref runs) - 1 == runsBeforeEmitting)
            {
                blocks = Emitter<TSimd, TVector>.Emit(listing);
            }
        }

        if (blocks is not { } emitted)
        {
            Interpreter<TSimd, TVector>.Run(listing.Instructions, (TVector*)slots);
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
                    Interpreter<TSimd, TVector>.RunTranscendentals(
                        listing.Instructions.AsSpan(block.Start, block.Length),
                        (TVector*)slots
                    );
                }
            }
        }
    }
}
