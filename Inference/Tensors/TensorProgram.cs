using System.Globalization;
using System.Text;

namespace BayesFish.Inference.Tensors;

/// <summary>What a kernel computes of a function f. Directions v and w follow the point x in its inputs.</summary>
internal enum Derivative
{
    /// <summary>x gives f(x).</summary>
    None,

    /// <summary>x gives a scalar f(x), then its gradient.</summary>
    Gradient,

    /// <summary>x, v give Hv, for the Hessian H of a scalar f.</summary>
    HessianProduct,

    /// <summary>x, v, w give the gradient of w'Hv.</summary>
    ThirdOrderProduct,

    /// <summary>x, v give Jv, for the Jacobian J of a vector f.</summary>
    JacobianProduct,
}

/// <summary>A function from its inputs, laid end to end, to one tensor.</summary>
internal sealed record TensorProgram(IReadOnlyList<Tensor> Inputs, Tensor Output)
{
    private readonly Lazy<List<Tensor>> order = new(() => Graph.InOrder(Output));

    public Tensor Output { get; } = Output;

    /// <summary>Every tensor of the program, operands first.</summary>
    public List<Tensor> Order => order.Value;

    public int InputLength => Inputs.Sum(input => input.Length);

    /// <summary>
    /// The output at one point, without an engine. Slow, and plain enough to check the engines against.
    /// </summary>
    public double[] Evaluate(ReadOnlySpan<double> point)
    {
        var values = new Dictionary<Tensor, Tensor>();
        foreach (var input in Inputs)
        {
            values[input] = point[..input.Length].ToArray();
            point = point[input.Length..];
        }

        return Graph.Substitute(Output, values).Values.ToArray();
    }

    /// <summary>One line for each operation, operands first.</summary>
    public override string ToString()
    {
        var text = new StringBuilder();
        var names = new Dictionary<Tensor, string>();
        foreach (var node in Order)
        {
            var arguments = node.IsConstant
                ? node.Values.ToArray().Select(value => value.ToString(CultureInfo.InvariantCulture))
                : node.Operands.Select(operand => names[operand]).Concat(node.Indices.Select(index => $"@{index}"));
            names[node] = $"t{names.Count}";
            text.AppendLine(
                CultureInfo.InvariantCulture,
                $"{names[node]}[{node.Length}] = {node.Op}({string.Join(", ", arguments)})"
            );
        }

        return text.ToString();
    }
}
