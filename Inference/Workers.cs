using System.Collections;
using System.Runtime.ExceptionServices;

namespace BayesFish.Inference;

/// <summary>Shares independent jobs between threads.</summary>
/// <remarks>
/// The threads are its own: those of the pool take longer to start than a window of warm-up lasts, and spin after each.
/// </remarks>
internal static class Workers
{
    /// <summary>The result of each job, in order. A job's exception is thrown as itself.</summary>
    public static T[] Map<T>(int count, int threads, Func<int, T> job)
    {
        var results = new T[count];
        For(count, threads, index => results[index] = job(index));
        return results;
    }

    /// <summary>
    /// Advances each job until it has ended. The jobs take turns, so all end together even if one core is slower.
    /// </summary>
    public static void Interleave(IEnumerable<IEnumerator> jobs, int threads)
    {
        var waiting = new Queue<IEnumerator>(jobs);
        IEnumerator? Exchange(IEnumerator? unfinished)
        {
            lock (waiting)
            {
                if (unfinished is not null)
                {
                    waiting.Enqueue(unfinished);
                }

                return waiting.TryDequeue(out var next) ? next : null;
            }
        }

        For(Math.Min(threads, waiting.Count), threads, _ =>
        {
            for (var job = Exchange(null); job is not null;)
            {
                job = Exchange(job.MoveNext() ? job : null);
            }
        });
    }

    /// <summary>Jobs start in order, and none starts after one has failed.</summary>
    public static void For(int count, int threads, Action<int> job)
    {
        var taken = -1;
        ExceptionDispatchInfo? failure = null;
        void Work()
        {
            try
            {
                while (
                    Volatile.Read(ref failure) is null && Interlocked.Increment(ref taken) is var index && index < count
                )
                {
                    job(index);
                }
            }
            catch (Exception error)
            {
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(error), null);
            }
        }

        var helpers = Arrays.Of(Math.Max(0, Math.Min(threads, count) - 1), _ => SpareThread.Lend(Work));
        Work();
        Array.ForEach(helpers, helper => helper.Dispose());
        failure?.Throw();
    }
}
