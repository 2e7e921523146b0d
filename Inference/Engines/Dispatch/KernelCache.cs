using System.Buffers;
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

    // A study binds thousands of programs, and collecting their garbage would stop all its threads.
    [ThreadStatic]
    private static ArrayBufferWriter<int>? codeScratch;

    [ThreadStatic]
    private static Dictionary<long, int>? placeScratch;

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

        if (!compiled.TryGetValue(shape, out var function))
        {
            function = compiled.GetOrAdd(new Shape(shape.Code.ToArray()), _ =>
                new(() => Compile(program, nodes, numbers))
            );
        }

        return new BoundFunction(function.Value, [.. numbers.Keys]);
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
    private sealed record Shape(ReadOnlyMemory<int> Code)
    {
        /// <summary>It holds only until this thread makes another.</summary>
        public static Shape Of(TensorProgram program, List<Tensor> nodes, OrderedDictionary<double, int> numbers)
        {
            var code = codeScratch ??= new();
            var places = placeScratch ??= [];
            code.ResetWrittenCount();
            places.Clear();
            code.Write([program.Inputs.Count]);
            foreach (var input in program.Inputs)
            {
                code.Write([input.Length]);
                places.Add(input.Serial, places.Count);
            }

            foreach (var node in nodes)
            {
                places.TryAdd(node.Serial, places.Count);
                code.Write([(int)node.Op, node.Length, places[node.Serial], node.Operands.Length, node.Indices.Length]);
                code.Write(node.Indices);
                foreach (var operand in node.Operands)
                {
                    code.Write([places[operand.Serial]]);
                }

                foreach (var value in node.IsConstant ? node.Values : [])
                {
                    if (!IsStructural(value))
                    {
                        numbers.TryAdd(value, numbers.Count);
                    }

                    code.Write([IsStructural(value) ? (int)(2 * value) - 5 : numbers[value]]);
                }
            }

            return new Shape(code.WrittenMemory);
        }

        public bool Equals(Shape? other) => other is not null && Code.Span.SequenceEqual(other.Code.Span);

        public override int GetHashCode()
        {
            var hash = default(HashCode);
            hash.AddBytes(MemoryMarshal.AsBytes(Code.Span));
            return hash.ToHashCode();
        }
    }
}
