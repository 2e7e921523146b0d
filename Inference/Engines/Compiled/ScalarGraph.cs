using System.Runtime.InteropServices;
using BayesFish.Inference.Tensors;

namespace BayesFish.Inference.Engines.Compiled;

/// <summary>One scalar operation. Operands are indices of earlier nodes, or -1. An input's A is its position.</summary>
internal readonly record struct ScalarNode(Op Op, int A = -1, int B = -1, int C = -1, double Value = 0)
{
    public bool IsLeaf => Op is Op.Constant or Op.Input;

    public int this[int operand] => IsLeaf ? -1 : operand == 0 ? A : operand == 1 ? B : operand == 2 ? C : -1;

    public override int GetHashCode() => (((int)Op * 31 + A) * 92821 + B) * 486187739 + C + Value.GetHashCode();
}

/// <summary>A tensor program unrolled to scalars, with constants folded and each distinct operation present once.</summary>
internal sealed class ScalarGraph
{
    private readonly List<ScalarNode> nodes = [];
    private readonly Dictionary<ScalarNode, int> known = [];

    public ScalarGraph(TensorProgram program)
    {
        var elements = new Dictionary<Tensor, int[]>();
        foreach (var input in program.Inputs)
        {
            elements[input] = [.. Enumerable.Range(InputCount, input.Length).Select(position => Intern(new(Op.Input, position)))];
            InputCount += input.Length;
        }

        foreach (var tensor in Graph.InOrder(program.Output))
        {
            if (!elements.ContainsKey(tensor))
            {
                elements[tensor] = Unroll(tensor, elements);
            }
        }

        Outputs = elements[program.Output];
    }

    /// <summary>The inputs are the first nodes.</summary>
    public int InputCount { get; }

    public int[] Outputs { get; }

    public ReadOnlySpan<ScalarNode> Nodes => CollectionsMarshal.AsSpan(nodes);

    private int[] Unroll(Tensor tensor, Dictionary<Tensor, int[]> elements)
    {
        var result = new int[tensor.Length];
        var operands = tensor.Operands;
        var a = operands.Length > 0 ? elements[operands[0]] : null;
        switch (tensor.Op)
        {
            case Op.Input:
                throw new ArgumentException("The output depends on an input that the program does not list.");
            case Op.Concat:
                return [.. operands.SelectMany(operand => elements[operand])];
            case Op.Detach:
                return a!;
            case Op.Scatter:
                Array.Fill(result, Constant(0));
                for (var i = 0; i < a!.Length; i++)
                {
                    result[tensor.Indices[i]] = Make(Op.Add, result[tensor.Indices[i]], a[i]);
                }

                return result;
        }

        var b = operands.Length > 1 ? elements[operands[1]] : null;
        var c = operands.Length > 2 ? elements[operands[2]] : null;
        for (var i = 0; i < result.Length; i++)
        {
            result[i] = tensor.Op == Op.Constant ? Constant(tensor.Values[i])
                : tensor.Op == Op.Gather ? a![tensor.Indices[i]]
                : Make(tensor.Op, Element(a, i), Element(b, i), Element(c, i));
        }

        return result;
    }

    private static int Element(int[]? elements, int index) => elements is null ? -1 : elements[elements.Length == 1 ? 0 : index];

    private int Constant(double value) => Intern(new(Op.Constant, Value: value));

    private bool IsConstant(int node) => node < 0 || nodes[node].Op == Op.Constant;

    private double ValueOf(int node) => node < 0 ? 0 : nodes[node].Value;

    private bool Is(int node, double value) => IsConstant(node) && ValueOf(node) == value;

    private bool IsNegated(int node) => nodes[node].Op == Op.Negate;

    private int Make(Op op, int a, int b = -1, int c = -1)
    {
        if (IsConstant(a) && IsConstant(b) && IsConstant(c))
        {
            return Constant(Arithmetic.Apply(op, ValueOf(a), ValueOf(b), ValueOf(c)));
        }

        // One order for commutative operands, a constant first, lets equal operations meet.
        if (op is Op.Add or Op.Multiply && !IsConstant(a) && (IsConstant(b) || b < a))
        {
            (a, b) = (b, a);
        }

        // Signs move outwards until an addition absorbs them.
        return op switch
        {
            Op.Add when Is(a, 0) => b,
            Op.Add when IsNegated(b) => Make(Op.Subtract, a, nodes[b].A),
            Op.Add when IsNegated(a) => Make(Op.Subtract, b, nodes[a].A),
            Op.Subtract when Is(a, 0) => Make(Op.Negate, b),
            Op.Subtract when IsConstant(b) => Make(Op.Add, a, Constant(-ValueOf(b))),
            Op.Subtract when IsNegated(b) => Make(Op.Add, a, nodes[b].A),
            Op.Subtract when IsNegated(a) => Make(Op.Negate, Make(Op.Add, nodes[a].A, b)),
            Op.Multiply or Op.Divide when Is(a, 0) => a,
            Op.Multiply when Is(a, 1) => b,
            Op.Multiply when Is(a, -1) => Make(Op.Negate, b),
            Op.Multiply when IsConstant(a) && nodes[b].Op == Op.Multiply && IsConstant(nodes[b].A) =>
                Make(Op.Multiply, Constant(ValueOf(a) * ValueOf(nodes[b].A)), nodes[b].B),
            Op.Add when a == b => Make(Op.Multiply, Constant(2), a),
            Op.Divide when IsConstant(b) => Make(Op.Multiply, a, Constant(1 / ValueOf(b))),
            Op.Multiply or Op.Divide when IsNegated(a) => Make(Op.Negate, Make(op, nodes[a].A, b)),
            Op.Multiply or Op.Divide when IsNegated(b) => Make(Op.Negate, Make(op, a, nodes[b].A)),
            Op.Negate when IsNegated(a) => nodes[a].A,
            Op.Log when nodes[a].Op == Op.Exp => nodes[a].A,
            Op.IfPositive when IsConstant(a) || b == c => ValueOf(a) > 0 ? b : c,
            _ => Intern(new(op, a, b, c)),
        };
    }

    private int Intern(ScalarNode node)
    {
        ref var index = ref CollectionsMarshal.GetValueRefOrAddDefault(known, node, out var exists);
        if (!exists)
        {
            index = nodes.Count;
            nodes.Add(node);
        }

        return index;
    }
}
