using BayesFish.Inference.Tensors;

namespace BayesFish.Inference.Engines.Compiled;

/// <summary>Orders the live nodes of a graph as instructions, fusing products into the sums that alone use them.</summary>
/// <remarks>
/// Exponentials and logarithms that do not depend on each other are placed together, so that their long latencies overlap, each batch
/// after just the arithmetic that it needs. The rest keeps the order of the graph, in which a reverse sweep uses each value up as it goes.
/// </remarks>
internal sealed class Scheduler
{
    private readonly ScalarGraph graph;
    private readonly int[] uses;
    private readonly bool[] placed;
    private readonly int[] pending;
    private readonly Instruction[] instructions;
    private int count;

    private Scheduler(ScalarProgram program)
    {
        graph = program.Graph;
        (uses, placed) = (new int[graph.Count], new bool[graph.Count]);
        foreach (var output in program.Outputs)
        {
            uses[output]++;
        }

        var live = 0;
        for (var node = graph.Count - 1; node >= 0; node--)
        {
            placed[node] = graph[node].IsLeaf;
            live += uses[node] > 0 ? 1 : 0;
            for (var k = 0; uses[node] > 0 && graph[node][k] is >= 0 and var operand; k++)
            {
                uses[operand]++;
            }
        }

        (pending, instructions) = (new int[live], new Instruction[live]);
    }

    public static Span<Instruction> Schedule(ScalarProgram program)
    {
        var scheduler = new Scheduler(program);
        foreach (var batch in scheduler.TranscendentalBatches())
        {
            batch.ForEach(node => scheduler.Place(program.Graph[node].A));
            batch.ForEach(scheduler.Place);
        }

        for (var node = 0; node < program.Graph.Count; node++)
        {
            if (scheduler.uses[node] > 0 && !scheduler.IsFusible(node))
            {
                scheduler.Place(node);
            }
        }

        foreach (var output in program.Outputs)
        {
            scheduler.Place(output);
        }

        return scheduler.instructions.AsSpan(0, scheduler.count);
    }

    /// <summary>Live exponentials and logarithms, grouped by how many others lie on the longest path to them.</summary>
    private List<List<int>> TranscendentalBatches()
    {
        var depth = new int[graph.Count];
        var batches = new List<List<int>>();
        for (var node = 0; node < depth.Length; node++)
        {
            for (var k = 0; graph[node][k] is >= 0 and var operand; k++)
            {
                depth[node] = Math.Max(depth[node], depth[operand]);
            }

            if (uses[node] > 0 && graph[node].Op is Op.Exp or Op.Log)
            {
                if (depth[node] == batches.Count)
                {
                    batches.Add([]);
                }

                batches[depth[node]++].Add(node);
            }
        }

        return batches;
    }

    private void Place(int root)
    {
        pending[0] = root;
        for (var top = placed[root] ? -1 : 0; top >= 0;)
        {
            // Lower nodes first: they are the earlier years of a recursion and the earlier terms of a sum.
            var instruction = Select(pending[top]);
            var missing = int.MaxValue;
            for (var k = instruction.Arity - 1; k >= 0; k--)
            {
                missing = placed[instruction[k]] ? missing : Math.Min(missing, instruction[k]);
            }

            if (missing == int.MaxValue)
            {
                placed[pending[top--]] = true;
                instructions[count++] = instruction;
            }
            else
            {
                pending[++top] = missing;
            }
        }
    }

    private Instruction Select(int target)
    {
        var (op, a, b, c, _) = graph[target];
        return op switch
        {
            Op.Add when IsFusible(b) => new(Code.MultiplyAdd, target, graph[b].A, graph[b].B, a),
            Op.Add when IsFusible(a) => new(Code.MultiplyAdd, target, graph[a].A, graph[a].B, b),
            Op.Subtract when IsFusible(b) => new(Code.NegateMultiplyAdd, target, graph[b].A, graph[b].B, a),
            Op.Subtract when IsFusible(a) => new(Code.MultiplySubtract, target, graph[a].A, graph[a].B, b),
            Op.Add => new(Code.Add, target, a, b),
            Op.Subtract => new(Code.Subtract, target, a, b),
            Op.Multiply => new(Code.Multiply, target, a, b),
            Op.Divide => new(Code.Divide, target, a, b),
            Op.Negate => new(Code.Negate, target, a),
            Op.Sqrt => new(Code.Sqrt, target, a),
            Op.Exp => new(Code.Exp, target, a),
            Op.Log => new(Code.Log, target, a),
            Op.IfPositive => new(Code.IfPositive, target, a, b, c),
            Op.Detach => new(Code.Copy, target, a),
            _ => throw new ArgumentOutOfRangeException(nameof(target), op, "Not a scalar operation."),
        };
    }

    private bool IsFusible(int node) => graph[node].Op == Op.Multiply && uses[node] == 1;
}
