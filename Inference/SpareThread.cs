using System.Collections.Concurrent;

namespace BayesFish.Inference;

/// <summary>A thread that sleeps between the pieces of work that it is lent for.</summary>
internal sealed class SpareThread : IDisposable
{
    private static readonly ConcurrentStack<SpareThread> Idle = [];

    private readonly SemaphoreSlim wakening = new(0);
    private readonly SemaphoreSlim finished = new(0);
    private Action? work;

    private SpareThread() => new Thread(Serve) { IsBackground = true }.Start();

    /// <summary>Has so many ready. That matters because no thread can start while a native library loads.</summary>
    public static void Reserve(int count)
    {
        // Each shows that it has started by doing something.
        Array.ForEach(Arrays.Of(count, _ => Lend(() => { })), thread => thread.Dispose());
    }

    /// <summary>Starts work that must not throw. Disposing of the result waits for its end.</summary>
    public static SpareThread Lend(Action work)
    {
        var thread = Idle.TryPop(out var idle) ? idle : new SpareThread();
        var context = ExecutionContext.Capture();
        thread.work = context is null ? work : () => ExecutionContext.Run(context, _ => work(), null);
        thread.wakening.Release();
        return thread;
    }

    public void Dispose()
    {
        finished.Wait();
        work = null;
        Idle.Push(this);
    }

    private void Serve()
    {
        while (true)
        {
            wakening.Wait();
            work!();
            finished.Release();
        }
    }
}
