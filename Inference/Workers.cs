using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace BayesFish.Inference;

/// <summary>Shares independent jobs between threads.</summary>
internal static class Workers
{
    /// <summary>The result of each job, in order. A job's exception is thrown as itself.</summary>
    public static T[] Map<T>(int count, int threads, Func<int, T> job)
    {
        var results = new T[count];
        For(count, threads, index => results[index] = job(index));
        return results;
    }

    public static void For(int count, int threads, Action<int> job)
    {
        if (threads <= 1 || count <= 1)
        {
            for (var index = 0; index < count; index++)
            {
                job(index);
            }

            return;
        }

        try
        {
            var oneAtATime = Partitioner.Create(Enumerable.Range(0, count), EnumerablePartitionerOptions.NoBuffering);
            Parallel.ForEach(oneAtATime, new ParallelOptions { MaxDegreeOfParallelism = threads }, job);
        }
        catch (AggregateException errors)
        {
            ExceptionDispatchInfo.Throw(errors.InnerExceptions[0]);
        }
    }
}
