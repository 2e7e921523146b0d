using BayesFish.Inference.Tensors;

namespace BayesFish.Inference.Engines.Compiled;

/// <summary>
/// The instruction for each live node of a graph, with products fused into the sums that alone use them.
/// </summary>
internal sealed class Fusion
{
    private readonly ScalarGraph graph;
    private readonly Use[] uses;

    public Fusion(ScalarGraph graph, int[] outputs)
    {
        this.graph = graph;
        uses = new Use[graph.Count];
        foreach (var output in outputs)
        {
            // So that no output is fused away.
            uses[output] = Use.Several;
        }

        // Readers come after what they read, so the uses of a node are known when it is reached.
        for (var node = uses.Length - 1; node >= 0; node--)
        {
            ref readonly var operation = ref graph[node];
            for (var k = uses[node] == Use.None ? -1 : operation.Arity - 1; k >= 0; k--)
            {
                ref var use = ref uses[operation[k]];
                use = use == Use.None ? Use.Once : Use.Several;
            }
        }

        for (var node = 0; node < uses.Length; node++)
        {
            ref readonly var operation = ref graph[node];
            if (uses[node] == Use.None || operation.IsLeaf)
            {
                continue;
            }

            var isSum = operation.Op is Op.Add or Op.Subtract;
            if (isSum && (IsFusible(operation.B) || IsFusible(operation.A)))
            {
                uses[IsFusible(operation.B) ? operation.B : operation.A] = Use.Absorbed;
            }
            else
            {
                InstructionCount++;
            }
        }
    }

    private enum Use : byte
    {
        None,
        Absorbed,
        Once,
        Several,
    }

    public int InstructionCount { get; }

    /// <summary>It is needed, and is not part of another's instruction.</summary>
    public bool HasValue(int node) => uses[node] >= Use.Once;

    /// <summary>Its operands are nodes, and an absent one is 0.</summary>
    public Instruction InstructionFor(int target)
    {
        var (op, a, b, c, _) = graph[target];
        if (op is Op.Add or Op.Subtract && (uses[a] == Use.Absorbed || uses[b] == Use.Absorbed))
        {
            var isSecond = uses[b] == Use.Absorbed;
            ref readonly var product = ref graph[isSecond ? b : a];
            var subtraction = isSecond ? Code.NegateMultiplyAdd : Code.MultiplySubtract;
            return new(op == Op.Add ? Code.MultiplyAdd : subtraction, target, product.A, product.B, isSecond ? a : b);
        }

        var code = op switch
        {
            Op.Add => Code.Add,
            Op.Subtract => Code.Subtract,
            Op.Multiply => Code.Multiply,
            Op.Divide => Code.Divide,
            Op.Negate => Code.Negate,
            Op.Sqrt => Code.Sqrt,
            Op.Exp => Code.Exp,
            Op.Log => Code.Log,
            Op.IfPositive => Code.IfPositive,
            Op.Detach => Code.Copy,
            _ => throw new ArgumentOutOfRangeException(nameof(target), op, "Not a scalar operation."),
        };
        return new(code, target, a, Math.Max(b, 0), Math.Max(c, 0));
    }

    private bool IsFusible(int node) => uses[node] == Use.Once && graph[node].Op == Op.Multiply;
}
