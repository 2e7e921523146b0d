using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using BayesFish.Inference.Tensors;

namespace BayesFish.Inference.Engines.Dispatch;

/// <summary>
/// Compiles once for all programs that differ only in their numbers, such as one model on many data sets. Thread-safe.
/// </summary>
/// <remarks>
/// Which numbers become inputs depends on the program alone, so results do not depend on what was compiled before.
/// </remarks>
internal sealed class KernelCache
{
    // Enough for every model of a study. Data that keep changing the shape of the program must not fill the memory.
    private const int MostShapes = 64;

    private readonly ConcurrentDictionary<Shape, Lazy<CompiledFunction>> compiled = [];
    private int compilations;

    /// <summary>How many programs had a new shape.</summary>
    public int Compilations => compilations;

    public IFunction Bind(TensorProgram program)
    {
        var nodes = program.Order;
        var numbers = new OrderedDictionary<double, int>();
        var shape = Shape.Of(program, nodes, numbers);
        if (compiled.Count > MostShapes)
        {
            compiled.Clear();
        }

        return new BoundFunction(
            compiled.GetOrAdd(shape, _ => new(() => Compile(program, nodes, numbers))).Value,
            [.. numbers.Keys]
        );
    }

    /// <summary>These decide which operations vanish, so they stay in the code.</summary>
    private static bool IsStructural(double value) => Math.Abs(value) is 0 or 0.5 or 1 or 2;

    private CompiledFunction Compile(TensorProgram program, List<Tensor> nodes, OrderedDictionary<double, int> numbers)
    {
        Interlocked.Increment(ref compilations);
        var data = Tensor.Input(numbers.Count);
        var lifted = new Dictionary<Tensor, Tensor>();
        foreach (var node in nodes)
        {
            lifted[node] =
                node.Op == Op.Input ? node
                : node.IsConstant
                    ? Tensor.Concat(
                        node.Values.ToArray().Select(value => IsStructural(value) ? value : data[numbers[value]])
                    )
                : node.With(Array.ConvertAll(node.Operands, operand => lifted[operand]));
        }

        return new CompiledFunction(new TensorProgram(program.Inputs, lifted[program.Output]), Simd.Widest, data: data);
    }

    /// <summary>A program with each number replaced by the order of its first appearance.</summary>
    private sealed record Shape(int[] Code)
    {
        public static Shape Of(TensorProgram program, List<Tensor> nodes, OrderedDictionary<double, int> numbers)
        {
            List<int> code = [program.Inputs.Count, .. program.Inputs.Select(input => input.Length)];
            var places = program.Inputs.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
            foreach (var node in nodes)
            {
                places.TryAdd(node, places.Count);
                code.AddRange(
                    (ReadOnlySpan<int>)
                        [(int)node.Op, node.Length, places[node], node.Operands.Length, node.Indices.Length]
                );
                code.AddRange(node.Indices);
                foreach (var operand in node.Operands)
                {
                    code.Add(places[operand]);
                }

                foreach (var value in node.IsConstant ? node.Values : [])
                {
                    var isNew = !IsStructural(value) && numbers.TryAdd(value, numbers.Count);
                    code.Add(
                        isNew ? numbers.Count - 1
                        : IsStructural(value) ? (int)(2 * value) - 5
                        : numbers[value]
                    );
                }
            }

            return new Shape([.. code]);
        }

        public bool Equals(Shape? other) => other is not null && Code.AsSpan().SequenceEqual(other.Code);

        public override int GetHashCode()
        {
            var hash = default(HashCode);
            hash.AddBytes(MemoryMarshal.AsBytes(Code.AsSpan()));
            return hash.ToHashCode();
        }
    }
}
