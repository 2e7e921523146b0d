using BayesFish.Inference.Tensors;

namespace BayesFish.Inference.Engines.Compiled;

/// <summary>A tensor program unrolled to scalars, or a derivative of one. Its graph is never changed again.</summary>
/// <param name="Graph">The operations, dead ones included.</param>
/// <param name="Inputs">The point, then any directions.</param>
/// <param name="Data">Further inputs, which come last and are not differentiated.</param>
/// <param name="Outputs">The nodes whose values are wanted.</param>
internal sealed record ScalarProgram(ScalarGraph Graph, int[] Inputs, int[] Data, int[] Outputs)
{
    public static ScalarProgram Of(TensorProgram program, Tensor? data = null)
    {
        var order = program.Order;
        var graph = new ScalarGraph(capacity: order.Count + program.InputLength);
        var elements = new Dictionary<Tensor, int[]>(order.Count + program.Inputs.Count);
        var inputs = graph.NewInputs(program.InputLength);
        var offset = 0;
        foreach (var input in program.Inputs)
        {
            elements[input] = inputs[offset..(offset + input.Length)];
            offset += input.Length;
        }

        int[] dataInputs = [];
        if (data is not null)
        {
            dataInputs = graph.NewInputs(data.Length);
            elements[data] = dataInputs;
        }

        foreach (var tensor in order)
        {
            if (tensor.Op != Op.Input)
            {
                elements[tensor] = Unroll(graph, tensor, elements);
            }
            else if (!elements.ContainsKey(tensor))
            {
                throw new ArgumentException("The output depends on an input that the program does not list.");
            }
        }

        return new ScalarProgram(graph, inputs, dataInputs, elements[program.Output]);
    }

    public ScalarProgram Differentiate(Derivative derivative)
    {
        if (derivative == Derivative.None)
        {
            return this;
        }

        // Each order of derivative about triples a graph.
        var growth = derivative switch
        {
            Derivative.ThirdOrderProduct => 27,
            Derivative.HessianProduct => 10,
            _ => 4,
        };
        var graph = new ScalarGraph(Graph, growth);
        var rules = new ScalarDerivatives(graph, Inputs);
        var outputs = derivative == Derivative.JacobianProduct ? Outputs : rules.Gradient(Outputs);
        if (derivative == Derivative.Gradient)
        {
            return new(graph, Inputs, Data, [.. Outputs, .. outputs]);
        }

        var inputs = Inputs;
        for (var order = derivative == Derivative.ThirdOrderProduct ? 2 : 1; order > 0; order--)
        {
            var direction = graph.NewInputs(Inputs.Length);
            inputs = [.. inputs, .. direction];
            outputs = rules.Along(direction, outputs);
        }

        return new(graph, inputs, Data, outputs);
    }

    /// <summary>The bandwidth of the Hessian's block for a sequence of inputs: 1 for a Markov chain.</summary>
    /// <remarks>This must be the program of a <see cref="Derivative.Gradient"/>.</remarks>
    public int HessianBandwidth(int[] coordinates)
    {
        // The Hessian is symmetric, so it is enough to look forwards.
        var stretches = Stretches(coordinates)[^Inputs.Length..];
        return coordinates.Select((coordinate, rank) => stretches[coordinate].Last - rank).Append(0).Max();
    }

    /// <summary>For each output, the part of a sequence of inputs on which it depends.</summary>
    public Stretch[] Stretches(int[] coordinates)
    {
        var stretches = new Stretch[Graph.Count];
        Array.Fill(stretches, new Stretch(coordinates.Length, -1));
        for (var rank = 0; rank < coordinates.Length; rank++)
        {
            stretches[Inputs[coordinates[rank]]] = new Stretch(rank, rank);
        }

        for (var node = 0; node < stretches.Length; node++)
        {
            var operation = Graph[node];
            for (var k = 0; k < operation.Arity; k++)
            {
                var own = stretches[node];
                var other = stretches[operation[k]];
                stretches[node] = new Stretch(Math.Min(own.First, other.First), Math.Max(own.Last, other.Last));
            }
        }

        return Arrays.Pick(stretches, Outputs);
    }

    private static int[] Unroll(ScalarGraph graph, Tensor tensor, Dictionary<Tensor, int[]> elements)
    {
        var result = new int[tensor.Length];
        var operands = tensor.Operands;
        if (tensor.Op == Op.Concat)
        {
            var offset = 0;
            foreach (var part in operands)
            {
                Array.Copy(elements[part], 0, result, offset, part.Length);
                offset += part.Length;
            }

            return result;
        }

        var a = operands.Length > 0 ? elements[operands[0]] : null;
        if (tensor.Op == Op.Scatter)
        {
            Array.Fill(result, graph.Constant(0));
            for (var i = 0; i < a!.Length; i++)
            {
                result[tensor.Indices[i]] = graph.Accumulate(result[tensor.Indices[i]], a[i]);
            }

            return result;
        }

        var b = operands.Length > 1 ? elements[operands[1]] : null;
        var c = operands.Length > 2 ? elements[operands[2]] : null;
        for (var i = 0; i < result.Length; i++)
        {
            result[i] = tensor.Op switch
            {
                Op.Constant => graph.Constant(tensor.Values[i]),
                Op.Gather => a![tensor.Indices[i]],
                _ => graph.Make(tensor.Op, Element(a, i), Element(b, i), Element(c, i)),
            };
        }

        return result;
    }

    /// <summary>The node of one element, where a scalar stands for all. It is -1 for an absent operand.</summary>
    private static int Element(int[]? elements, int index)
    {
        if (elements is null)
        {
            return -1;
        }

        return elements[elements.Length == 1 ? 0 : index];
    }
}
