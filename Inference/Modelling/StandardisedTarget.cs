using BayesFish.Inference.Engines;
using BayesFish.Inference.Tensors;

namespace BayesFish.Inference.Modelling;

/// <summary>The same posterior in the coordinates that its model asks to have sampled.</summary>
/// <remarks>
/// The mode needs states as they are, whose Hessian is banded. A sampler needs them in units of their own noise, or it
/// meets a funnel. Points are saved in the first form.
/// </remarks>
/// <param name="Target">In the sampler's coordinates.</param>
/// <param name="FromModel">From the model's coordinates to those.</param>
/// <param name="ToModel">And back.</param>
/// <param name="Details">
/// How many of the sampler's coordinates, the last, are all but standard normal and apart.
/// </param>
internal sealed record StandardisedTarget(Target Target, IFunction FromModel, IFunction ToModel, int Details)
{
    public static StandardisedTarget Of(ModelTrace trace, Func<TensorProgram, IFunction> compile)
    {
        // Each input comes to stand for its own standardised value.
        Dictionary<Tensor, Tensor> rebuilt = [];
        Tensor Rewritten(Tensor root)
        {
            var pending = new Stack<Tensor>([root]);
            while (pending.TryPeek(out var node))
            {
                var unknown = Array.FindAll(node.Operands, operand => !rebuilt.ContainsKey(operand));
                if (unknown.Length > 0)
                {
                    Array.ForEach(unknown, pending.Push);
                }
                else if (!rebuilt.ContainsKey(pending.Pop()))
                {
                    var operands = Array.ConvertAll(node.Operands, operand => rebuilt[operand]);
                    rebuilt[node] = operands.SequenceEqual(node.Operands) ? node : node.With(operands);
                }
            }

            return rebuilt[root];
        }

        foreach (var (input, offset, unit, _) in trace.Standardised)
        {
            rebuilt.Add(input, Rewritten(offset) + Rewritten(unit) * input);
        }

        var logUnits = Tensor.Concat(trace.Standardised.Select(state => TensorMath.Log(state.Unit))).Sum();
        var details = trace.Standardised.Where(state => state.IsDetail).Select(state => state.Input).ToHashSet();
        Tensor[] inputs = [.. trace.Inputs.OrderBy(details.Contains)];
        var isDetail = trace.Inputs.SelectMany(input => Enumerable.Repeat(details.Contains(input), input.Length));
        Coordinate[] coordinates =
        [
            .. trace.Coordinates.Zip(isDetail).OrderBy(pair => pair.Second).Select(pair => pair.First),
        ];
        var potential = compile(new(inputs, Rewritten(trace.Objective - trace.LogJacobian - logUnits)));
        var errors = trace.Standardised.ToDictionary(one => one.Input, one => (one.Input - one.Offset) / one.Unit);
        return new StandardisedTarget(
            new Target(coordinates, potential, potential),
            compile(trace.Program(inputs.Select(input => errors.GetValueOrDefault(input, input)))),
            compile(new(inputs, Rewritten(Tensor.Concat(trace.Inputs)))),
            details.Count
        );
    }
}
