namespace BayesFish.Inference.Tensors;

/// <summary>Reads the structure of a Hessian from a program, in one pass over its tensors and with no engine.</summary>
internal static class Sparsity
{
    /// <summary>The bandwidth of the Hessian's block for the chosen inputs: 1 for a Markov chain of states.</summary>
    public static int HessianBandwidth(TensorProgram program, bool[] chosen)
    {
        var elements = new Dictionary<Tensor, Element[]>();
        var (position, rank) = (0, 0);
        foreach (var input in program.Inputs)
        {
            elements[input] = [.. Enumerable.Range(0, input.Length).Select(_ => new Element(chosen[position++] ? rank++ : -1))];
        }

        var gradient = ReverseMode.Gradient(program.Output, program.Inputs);
        foreach (var node in Graph.InOrder(gradient).Where(node => node.Op != Op.Input))
        {
            elements[node] = Follow(node, Array.ConvertAll(node.Operands, operand => elements[operand]));
        }

        return elements[gradient].Where((_, i) => chosen[i]).Select((slope, row) => slope.Last - row).Append(0).Max();
    }

    private static Element[] Follow(Tensor node, Element[][] operands)
    {
        if (node.Op == Op.Concat)
        {
            return [.. operands.SelectMany(operand => operand)];
        }

        var result = new Element[node.Length];
        if (node.Op == Op.Scatter)
        {
            Array.Fill(result, Element.Zero);
            for (var i = 0; i < node.Indices.Length; i++)
            {
                result[node.Indices[i]] = Combine(Op.Add, result[node.Indices[i]], operands[0][i], Element.Zero);
            }

            return result;
        }

        Element At(int operand, int i) =>
            operand < operands.Length ? operands[operand][operands[operand].Length == 1 ? 0 : i] : Element.Zero;
        for (var i = 0; i < result.Length; i++)
        {
            result[i] = node.IsConstant ? new(-1, node.Values[i])
                : node.Op == Op.Gather ? operands[0][node.Indices[i]]
                : Combine(node.Op, At(0, i), At(1, i), At(2, i));
        }

        return result;
    }

    private static Element Combine(Op op, Element a, Element b, Element c) => op switch
    {
        _ when a.IsConstant && b.IsConstant && c.IsConstant => new(-1, Arithmetic.Apply(op, a.Value, b.Value, c.Value)),
        Op.Multiply or Op.Divide when a.Value == 0 => Element.Zero,
        Op.Multiply when b.Value == 0 => Element.Zero,
        Op.IfPositive when a.IsConstant || b.Value == c.Value => a.Value > 0 ? b : c,
        _ => new(Math.Max(a.Last, Math.Max(b.Last, c.Last))),
    };

    /// <param name="Last">The rank of the last chosen input that it depends on, or -1. By symmetry the first adds nothing.</param>
    /// <param name="Value">NaN unless it is constant. Constants are followed because a zero cuts a dependence.</param>
    private readonly record struct Element(int Last, double Value = double.NaN)
    {
        public static Element Zero => new(-1, 0);

        public bool IsConstant => !double.IsNaN(Value);
    }
}
