using BayesFish.Inference.Tensors;

namespace BayesFish.Inference.Engines.Compiled;

/// <summary>
/// Orders the live nodes of a graph as instructions.
/// </summary>
/// <remarks>
/// Arithmetic follows the last of its operands at once, while that is in a register, so that all the work on a year is
/// done in one visit. What needs only inputs and constants waits until it is wanted. Exponentials and logarithms that
/// do not depend on each other are placed together, so that their long latencies overlap.
/// </remarks>
internal sealed class Scheduler
{
    private const int MostOperands = 3;

    private readonly ScalarGraph graph;
    private readonly Fusion fusion;
    private readonly bool[] placed;

    // The instruction of each live node, and for each node its place among them.
    private readonly Instruction[] steps;
    private readonly int[] stepOf;

    // The steps that read each node, as linked lists of MostOperands * step + operand + 1, latest reader first and
    // ending in 0.
    private readonly int[] firstReading;
    private readonly int[] nextReading;

    // For each step, how many of its operands have yet to be placed.
    private readonly byte[] awaited;

    // Stacks: the nodes that Want is working towards, and the steps whose operands have all been placed.
    private readonly Stack<int> wanted = [];
    private readonly Stack<int> ready = [];

    private readonly Instruction[] instructions;
    private int count;

    private Scheduler(ScalarProgram program)
    {
        graph = program.Graph;
        fusion = new Fusion(graph, program.Outputs);
        placed = new bool[graph.Count];
        stepOf = new int[graph.Count];
        firstReading = new int[graph.Count];
        steps = new Instruction[fusion.InstructionCount];
        nextReading = new int[MostOperands * steps.Length + 1];
        awaited = new byte[steps.Length];
        instructions = new Instruction[steps.Length];
        var made = 0;
        for (var node = 0; node < placed.Length; node++)
        {
            placed[node] = graph[node].IsLeaf;
            if (!placed[node] && fusion.HasValue(node))
            {
                stepOf[node] = made;
                steps[made] = fusion.InstructionFor(node);
                LinkAsReader(made++);
            }
        }
    }

    public static Instruction[] Schedule(ScalarProgram program)
    {
        var scheduler = new Scheduler(program);
        foreach (var batch in scheduler.TranscendentalBatches())
        {
            batch.ForEach(node => scheduler.Want(program.Graph[node].A));
            batch.FindAll(node => program.Graph[node].Op == Op.Exp).ForEach(scheduler.Place);
            batch.FindAll(node => program.Graph[node].Op == Op.Log).ForEach(scheduler.Place);
            batch.ForEach(scheduler.PlaceReaders);
        }

        foreach (var output in program.Outputs)
        {
            scheduler.Want(output);
        }

        return scheduler.instructions;
    }

    private void LinkAsReader(int number)
    {
        var step = steps[number];
        for (var k = 0; k < (step.IsTranscendental ? 0 : step.Arity); k++)
        {
            var operand = step[k];
            if (!placed[operand])
            {
                var reading = MostOperands * number + k + 1;
                awaited[number]++;
                nextReading[reading] = firstReading[operand];
                firstReading[operand] = reading;
            }
        }
    }

    /// <summary>Live exponentials and logarithms, grouped by how many others lie on the longest path to them.</summary>
    private List<List<int>> TranscendentalBatches()
    {
        var depths = new int[graph.Count];
        var batches = new List<List<int>>();
        foreach (ref readonly var step in steps.AsSpan())
        {
            var depth = 0;
            for (var k = step.Arity - 1; k >= 0; k--)
            {
                depth = Math.Max(depth, depths[step[k]]);
            }

            if (step.IsTranscendental)
            {
                if (depth == batches.Count)
                {
                    batches.Add([]);
                }

                batches[depth++].Add(step.Target);
            }

            depths[step.Target] = depth;
        }

        return batches;
    }

    /// <summary>Places a node, after all that it needs.</summary>
    private void Want(int root)
    {
        wanted.Push(root);
        while (wanted.TryPeek(out var node))
        {
            if (placed[node])
            {
                wanted.Pop();
                continue;
            }

            // Lower nodes first: they are the earlier years of a recursion and the earlier terms of a sum.
            var step = steps[stepOf[node]];
            var missing = int.MaxValue;
            for (var k = step.Arity - 1; k >= 0; k--)
            {
                missing = placed[step[k]] ? missing : Math.Min(missing, step[k]);
            }

            if (missing == int.MaxValue)
            {
                Place(node);
                PlaceReaders(node);
            }
            else
            {
                wanted.Push(missing);
            }
        }
    }

    private void Place(int node) => Place(steps[stepOf[node]]);

    private void Place(in Instruction step)
    {
        placed[step.Target] = true;
        instructions[count++] = step;
    }

    /// <summary>Places all the arithmetic that waited only for a node, depth first.</summary>
    private void PlaceReaders(int node)
    {
        while (true)
        {
            for (var reading = firstReading[node]; reading > 0; reading = nextReading[reading])
            {
                var reader = (reading - 1) / MostOperands;
                if (--awaited[reader] == 0)
                {
                    ready.Push(reader);
                }
            }

            if (!ready.TryPop(out var next))
            {
                return;
            }

            Place(steps[next]);
            node = steps[next].Target;
        }
    }
}
