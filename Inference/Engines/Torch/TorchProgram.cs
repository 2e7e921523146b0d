using BayesFish.Inference.Tensors;
using TorchSharp;

namespace BayesFish.Inference.Engines.Torch;

/// <summary>Runs a tensor program on TorchSharp tensors of shape [length, points].</summary>
internal sealed class TorchProgram
{
    // TorchSharp makes a native scalar of a plain number, even of the default 1 in add, and does not keep it alive
    // during the call. A collection started by another thread can then free it while libtorch reads it. These are never
    // freed.
    private static readonly Scalar Zero = 0.0,
        One = 1.0;

    private readonly TensorProgram program;
    private readonly List<Tensor> order;

    // The values of constants, and the indices of gathers and scatters.
    private readonly Dictionary<Tensor, torch.Tensor> tables = [];

    public TorchProgram(TensorProgram program)
    {
        this.program = program;
        order = program.Order;
        foreach (var node in order)
        {
            if (node.IsConstant)
            {
                tables[node] = torch
                    .tensor(node.Values.ToArray(), [node.Length, 1], torch.float64)
                    .DetachFromDisposeScope();
            }
            else if (node.Op is Op.Gather or Op.Scatter)
            {
                tables[node] = torch
                    .tensor(Array.ConvertAll(node.Indices, index => (long)index))
                    .DetachFromDisposeScope();
            }
        }
    }

    /// <summary>
    /// The outputs for each column of <paramref name="points"/>. The caller's dispose scope owns all that is made.
    /// </summary>
    public torch.Tensor Run(torch.Tensor points)
    {
        var count = points.shape[1];
        var values = new Dictionary<Tensor, torch.Tensor>(order.Count);
        var offset = 0;
        foreach (var input in program.Inputs)
        {
            values[input] = points.narrow(0, offset, input.Length);
            offset += input.Length;
        }

        torch.Tensor Wide(Tensor node) => node.IsConstant ? values[node].expand(node.Length, count) : values[node];
        foreach (var node in order)
        {
            var x = node.Operands;
            values[node] = node.Op switch
            {
                Op.Constant => tables[node],
                Op.Input => values[node],
                Op.Add => values[x[0]].add(values[x[1]], One),
                Op.Subtract => values[x[0]].sub(values[x[1]]),
                Op.Multiply => values[x[0]].mul(values[x[1]]),
                Op.Divide => values[x[0]].div(values[x[1]]),
                Op.Negate => values[x[0]].neg(),
                Op.Exp => values[x[0]].exp(),
                Op.Log => values[x[0]].log(),
                Op.Sqrt => values[x[0]].sqrt(),
                Op.IfPositive => torch.where(values[x[0]].gt(Zero), values[x[1]], values[x[2]]),
                Op.Detach => values[x[0]].detach(),
                Op.Gather => values[x[0]].index_select(0, tables[node]),
                Op.Scatter => torch
                    .zeros([node.Length, count], torch.float64)
                    .index_add(0, tables[node], values[x[0]], One),
                Op.Concat => torch.cat(Array.ConvertAll(x, Wide), 0),
                _ => throw new InvalidOperationException($"The Torch engine has no rule for {node.Op}."),
            };
        }

        return Wide(program.Output);
    }
}
