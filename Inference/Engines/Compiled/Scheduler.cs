using BayesFish.Inference.Tensors;

namespace BayesFish.Inference.Engines.Compiled;

/// <summary>Orders the live nodes of a graph as instructions, fusing products into the sums that alone use them.</summary>
/// <remarks>
/// Arithmetic is placed as late as possible, next to its use, so that values stay in registers. Exponentials and logarithms
/// that do not depend on each other are placed together, so that one loop overlaps their long latencies.
/// </remarks>
internal sealed class Scheduler
{
    private readonly ScalarGraph graph;
    private readonly int[] uses;
    private readonly bool[] placed;
    private readonly List<Instruction> instructions = [];
    private readonly Stack<int> pending = new();

    private Scheduler(ScalarGraph graph)
    {
        this.graph = graph;
        var nodes = graph.Nodes;
        uses = new int[nodes.Length];
        placed = new bool[nodes.Length];
        foreach (var output in graph.Outputs)
        {
            uses[output]++;
        }

        for (var node = nodes.Length - 1; node >= 0; node--)
        {
            placed[node] = nodes[node].IsLeaf;
            for (var k = 0; uses[node] > 0 && nodes[node][k] >= 0; k++)
            {
                uses[nodes[node][k]]++;
            }
        }
    }

    public static List<Instruction> Schedule(ScalarGraph graph)
    {
        var scheduler = new Scheduler(graph);
        foreach (var batch in scheduler.TranscendentalBatches())
        {
            batch.ForEach(node => scheduler.Place(graph.Nodes[node].A));
            batch.ForEach(scheduler.Place);
        }

        Array.ForEach(graph.Outputs, scheduler.Place);
        return scheduler.instructions;
    }

    /// <summary>Live exponentials and logarithms, grouped by how many others lie on the longest path to them.</summary>
    private List<List<int>> TranscendentalBatches()
    {
        var nodes = graph.Nodes;
        var depth = new int[nodes.Length];
        var batches = new List<List<int>>();
        for (var node = 0; node < nodes.Length; node++)
        {
            for (var k = 0; nodes[node][k] >= 0; k++)
            {
                depth[node] = Math.Max(depth[node], depth[nodes[node][k]]);
            }

            if (uses[node] > 0 && nodes[node].Op is Op.Exp or Op.Log)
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
        pending.Push(root);
        while (pending.TryPeek(out var node))
        {
            if (placed[node])
            {
                pending.Pop();
                continue;
            }

            // Lower nodes first: they are the earlier years of a recursion and the earlier terms of a sum.
            var instruction = Select(node);
            var missing = int.MaxValue;
            for (var k = 0; k < instruction.Arity; k++)
            {
                missing = placed[instruction[k]] ? missing : Math.Min(missing, instruction[k]);
            }

            if (missing == int.MaxValue)
            {
                placed[node] = true;
                instructions.Add(instruction);
            }
            else
            {
                pending.Push(missing);
            }
        }
    }

    private Instruction Select(int target)
    {
        var nodes = graph.Nodes;
        var (op, a, b, c, _) = nodes[target];
        return op switch
        {
            Op.Add when IsFusible(b) => new(Code.MultiplyAdd, target, nodes[b].A, nodes[b].B, a),
            Op.Add when IsFusible(a) => new(Code.MultiplyAdd, target, nodes[a].A, nodes[a].B, b),
            Op.Subtract when IsFusible(b) => new(Code.NegateMultiplyAdd, target, nodes[b].A, nodes[b].B, a),
            Op.Subtract when IsFusible(a) => new(Code.MultiplySubtract, target, nodes[a].A, nodes[a].B, b),
            Op.Add => new(Code.Add, target, a, b),
            Op.Subtract => new(Code.Subtract, target, a, b),
            Op.Multiply => new(Code.Multiply, target, a, b),
            Op.Divide => new(Code.Divide, target, a, b),
            Op.Negate => new(Code.Negate, target, a),
            Op.Sqrt => new(Code.Sqrt, target, a),
            Op.Exp => new(Code.Exp, target, a),
            Op.Log => new(Code.Log, target, a),
            Op.IfPositive => new(Code.IfPositive, target, a, b, c),
            _ => throw new ArgumentOutOfRangeException(nameof(target), op, "Not a scalar operation."),
        };
    }

    private bool IsFusible(int node) => graph.Nodes[node].Op == Op.Multiply && uses[node] == 1;
}
