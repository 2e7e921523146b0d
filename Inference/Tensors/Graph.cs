namespace BayesFish.Inference.Tensors;

/// <summary>Walks over the graph behind a tensor.</summary>
internal static class Graph
{
    // Studies walk thousands of graphs, so each thread keeps its set of visited tensors, unless that has grown large.
    private const int MostKept = 50_000;

    [ThreadStatic]
    private static HashSet<long>? visited;

    /// <summary>Every tensor that <paramref name="root"/> is computed from, operands first and itself last.</summary>
    /// <param name="root">The result.</param>
    /// <param name="since">Tensors with a smaller serial number are left out, with all behind them.</param>
    public static List<Tensor> InOrder(Tensor root, long since = 0)
    {
        // A population model is a recursion far deeper than the call stack, hence the explicit one.
        var order = new List<Tensor>();
        var seen = visited ?? [];
        visited = null;
        seen.Add(root.Serial);
        var path = new List<Tensor> { root };
        var nextOperand = new List<int> { 0 };
        while (path.Count > 0)
        {
            var top = path.Count - 1;
            var node = path[top];
            var next = nextOperand[top]++;
            if (next == node.Operands.Length)
            {
                order.Add(node);
                path.RemoveAt(top);
                nextOperand.RemoveAt(top);
                continue;
            }

            var operand = node.Operands[next];
            if (operand.Serial >= since && seen.Add(operand.Serial))
            {
                path.Add(operand);
                nextOperand.Add(0);
            }
        }

        seen.Clear();
        visited = order.Count <= MostKept ? seen : null;
        return order;
    }

    /// <summary><paramref name="root"/> rebuilt with other tensors in place of some of its inputs.</summary>
    public static Tensor Substitute(Tensor root, IReadOnlyDictionary<Tensor, Tensor> replacements)
    {
        var earliest = replacements.Count == 0 ? long.MaxValue : replacements.Keys.Min(input => input.Serial);
        var order = InOrder(root, earliest);
        var rebuilt = new Dictionary<Tensor, Tensor>(replacements);
        rebuilt.EnsureCapacity(replacements.Count + order.Count);
        Predicate<Tensor> isRebuilt = rebuilt.ContainsKey;
        Converter<Tensor, Tensor> latest = operand => rebuilt.GetValueOrDefault(operand, operand);
        foreach (var node in order)
        {
            if (Array.Exists(node.Operands, isRebuilt))
            {
                rebuilt[node] = node.With(Array.ConvertAll(node.Operands, latest));
            }
        }

        return rebuilt.GetValueOrDefault(root, root);
    }
}
