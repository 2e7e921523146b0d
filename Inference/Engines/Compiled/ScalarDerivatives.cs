using BayesFish.Inference.Tensors;

namespace BayesFish.Inference.Engines.Compiled;

/// <summary>
/// Adds derivatives to a scalar graph. They are nodes like any other, so they can be differentiated again.
/// </summary>
/// <remarks>
/// Working on scalars, after equal operations have been merged, is many times faster than <see cref="ReverseMode"/>.
/// </remarks>
/// <param name="graph">The graph to which the derivatives are added.</param>
/// <param name="inputs">What derivatives are taken with respect to.</param>
internal sealed class ScalarDerivatives(ScalarGraph graph, int[] inputs)
{
    private readonly int zero = graph.Constant(0);
    private readonly int one = graph.Constant(1);

    /// <summary>Reverse mode: the gradient of the sum of some nodes.</summary>
    public int[] Gradient(int[] outputs) => Arrays.Pick(Adjoints(outputs), inputs);

    /// <summary>For each node so far, the derivative of that sum with respect to it.</summary>
    public int[] Adjoints(int[] outputs)
    {
        var active = Active(outputs);
        var adjoints = Zeros();
        foreach (var output in outputs)
        {
            adjoints[output] = graph.Make(Op.Add, adjoints[output], one);
        }

        for (var node = active.Length - 1; node >= 0; node--)
        {
            if (!active[node])
            {
                continue;
            }

            var operation = graph[node];
            for (var k = FirstDifferentiable(node); k < operation.Arity; k++)
            {
                var operand = operation[k];
                adjoints[operand] = active[operand]
                    ? graph.Make(Op.Add, adjoints[operand], Chain(node, k, adjoints[node]))
                    : zero;
            }
        }

        return adjoints;
    }

    /// <summary>Forward mode: the slopes of some nodes along a direction.</summary>
    public int[] Along(int[] direction, int[] outputs)
    {
        var active = Active(outputs);
        var slopes = Zeros();
        for (var i = 0; i < inputs.Length; i++)
        {
            slopes[inputs[i]] = direction[i];
        }

        for (var node = 0; node < active.Length; node++)
        {
            if (active[node] && !graph[node].IsLeaf)
            {
                slopes[node] = Slope(node, slopes);
            }
        }

        return Arrays.Pick(slopes, outputs);
    }

    /// <summary>The slope of a node, from those of its operands.</summary>
    private int Slope(int node, int[] slopes)
    {
        var (op, a, b, c, _) = graph[node];

        // For a choice and a quotient, these forms take fewer operations than the general rule below.
        if (op == Op.IfPositive)
        {
            return graph.Make(op, a, slopes[b], slopes[c]);
        }

        if (op == Op.Divide)
        {
            var numerator = graph.Make(Op.Subtract, slopes[a], graph.Make(Op.Multiply, slopes[b], node));
            return Over(numerator, b);
        }

        var throughFirst = Chain(node, 0, slopes[a]);
        var throughSecond = b < 0 ? zero : Chain(node, 1, slopes[b]);
        return graph.Make(Op.Add, throughFirst, throughSecond);
    }

    /// <summary>A factor times the derivative of a node with respect to its operand <paramref name="k"/>.</summary>
    public int Chain(int node, int k, int factor)
    {
        var (op, a, b, _, _) = graph[node];
        return op switch
        {
            _ when factor == zero => zero,
            Op.Add => factor,
            Op.Subtract => k == 0 ? factor : graph.Make(Op.Negate, factor),
            Op.Multiply => graph.Make(Op.Multiply, factor, k == 0 ? b : a),
            Op.Divide => k == 0
                ? Over(factor, b)
                : graph.Make(Op.Negate, graph.Make(Op.Multiply, Over(factor, b), node)),
            Op.Negate => graph.Make(Op.Negate, factor),
            Op.Exp => graph.Make(Op.Multiply, factor, node),
            Op.Log => Over(factor, a),
            Op.Sqrt => Over(graph.Make(Op.Multiply, graph.Constant(0.5), factor), node),
            Op.IfPositive => k == 1 ? graph.Make(op, a, factor, zero) : graph.Make(op, a, zero, factor),
            _ => throw new ArgumentOutOfRangeException(nameof(node), op, "No derivative rule."),
        };
    }

    /// <summary>A factor times the second derivative of a node with respect to its operands k ≤ l.</summary>
    public int Bend(int node, int k, int l, int factor)
    {
        var (op, a, b, _, _) = graph[node];
        int Times(double number, int other) => graph.Make(Op.Multiply, graph.Constant(number), other);
        return op switch
        {
            Op.Multiply when k != l => factor,
            Op.Divide when l == 1 => Times(k == 0 ? -1 : -2, Over(Chain(node, k, factor), b)),
            Op.Exp => Chain(node, 0, factor),
            Op.Log => Times(-1, Over(Chain(node, 0, factor), a)),
            Op.Sqrt => Times(-0.5, Over(Chain(node, 0, factor), a)),
            _ => zero,
        };
    }

    /// <summary>
    /// A quotient, as a product with the reciprocal. Division is slow, and this way all quotients with one denominator
    /// share a single division, which can run before their numerators are known.
    /// </summary>
    /// <remarks>The reciprocal of a number below 6e-309 overflows, and the point then counts as impossible.</remarks>
    private int Over(int numerator, int denominator) =>
        graph.Make(Op.Multiply, numerator, graph.Make(Op.Divide, one, denominator));

    /// <summary>
    /// Skips the condition of a choice, and the one operand of a detached value: neither has a derivative.
    /// </summary>
    private int FirstDifferentiable(int node) => graph[node].Op is Op.IfPositive or Op.Detach ? 1 : 0;

    private int[] Zeros()
    {
        var zeros = new int[graph.Count];
        Array.Fill(zeros, zero);
        return zeros;
    }

    /// <summary>The nodes on a differentiable path from an input to an output.</summary>
    public bool[] Active(int[] outputs)
    {
        var varies = new bool[graph.Count];
        var active = new bool[graph.Count];
        foreach (var input in inputs)
        {
            varies[input] = true;
        }

        for (var node = 0; node < varies.Length; node++)
        {
            var operation = graph[node];
            for (var k = FirstDifferentiable(node); k < operation.Arity; k++)
            {
                varies[node] |= varies[operation[k]];
            }
        }

        foreach (var output in outputs)
        {
            active[output] = varies[output];
        }

        for (var node = active.Length - 1; node >= 0; node--)
        {
            if (!active[node])
            {
                continue;
            }

            var operation = graph[node];
            for (var k = FirstDifferentiable(node); k < operation.Arity; k++)
            {
                var operand = operation[k];
                active[operand] = varies[operand];
            }
        }

        return active;
    }
}
