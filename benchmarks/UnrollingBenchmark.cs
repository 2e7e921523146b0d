using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using BayesFish.Inference;
using BayesFish.Inference.Algebra;
using BayesFish.Inference.Engines;
using BayesFish.Inference.Engines.Dispatch;
using BayesFish.Inference.Tensors;

namespace BayesFish.Benchmarks;

/// <summary>
/// The longest tensors of a fit to length frequencies, numbers at age times an age-length key, with their gradient:
/// unrolled, as loops over vectors of lanes, and in Torch.
/// </summary>
internal static class UnrollingBenchmark
{
    private const int Rounds = 9;

    public static void Run(string[] arguments)
    {
        Compare(new Shape(Years: 20, Ages: 35, Classes: 27));
        Compare(new Shape(Years: 60, Ages: 50, Classes: 40));
    }

    private static void Compare(Shape shape)
    {
        var point = Randomness.Stream(1, "unrolling").NextNormals(shape.Inputs);
        var program = Program(shape);
        IKernel[] kernels =
        [
            program.On(Engine.Compiled).CreateKernel(Derivative.Gradient),
            Simd.Widest == 8
                ? new Loops<Simd512, Vector512<double>>(shape, 8)
                : new Loops<Simd256, Vector256<double>>(shape, 4),
            program.On(Engine.Torch).CreateKernel(Derivative.Gradient),
        ];
        Array.ForEach(kernels, kernel => kernel.ExpectManyRuns());
        var results = Array.ConvertAll(kernels, kernel => kernel.Map([point])[0]);
        var gap = results.Max(result => Vectors.MaxAbs(Vectors.Step(result, -1, results[0]))) / results[0][0];
        Environment.ExitCode |= gap < 1e-12 ? 0 : 1;

        // In turns, so that all meet the same disturbances.
        var rounds = Arrays.Of(Rounds, _ => Array.ConvertAll(kernels, Microseconds));
        string Beside(int other) => Workspace.Spread(rounds.Select(round => round[other] / round[0]), "F2");
        Console.WriteLine(
            $"{shape}: unrolled {Workspace.Median(rounds.Select(round => round[0])):F1} µs a lane; loops take "
                + $"{Beside(1)} times as long, and Torch {Beside(2)}; results differ by {gap:E0}"
        );
    }

    /// <summary>
    /// Half the sum of the squares of the numbers at length. The key comes first, and then the numbers at age.
    /// </summary>
    private static TensorProgram Program(Shape shape)
    {
        var key = Tensor.Input(shape.Cells);
        var numbers = Arrays.Of(shape.Years, _ => Tensor.Input(shape.Ages));
        var ages = Arrays.Of(shape.Cells, cell => cell / shape.Classes);
        var classes = Arrays.Of(shape.Cells, cell => cell % shape.Classes);
        var atLength = Tensor.Concat(numbers.Select(year => (key * year.Gather(ages)).Scatter(classes, shape.Classes)));
        return new TensorProgram([key, .. numbers], 0.5 * (atLength * atLength).Sum());
    }

    private static double Microseconds(IKernel kernel)
    {
        var clock = Stopwatch.StartNew();
        var runs = 0;
        for (; clock.ElapsedMilliseconds < 100; runs++)
        {
            kernel.Run();
        }

        return clock.Elapsed.TotalMicroseconds / runs / kernel.Lanes;
    }

    private sealed record Shape(int Years, int Ages, int Classes)
    {
        internal int Cells => Ages * Classes;

        internal int Inputs => Cells + Years * Ages;
    }

    /// <summary>The same function and its gradient, written by hand.</summary>
    private sealed class Loops<TSimd, TVector>(Shape shape, int lanes) : IKernel
        where TSimd : struct, ISimd<TVector>
        where TVector : unmanaged
    {
        private readonly AlignedBuffer inputs = new(shape.Inputs * lanes);
        private readonly AlignedBuffer outputs = new((1 + shape.Inputs) * lanes);
        private readonly AlignedBuffer scratch = new(shape.Classes * lanes);

        public int Lanes => lanes;

        public Span<double> Inputs => inputs.Span;

        public ReadOnlySpan<double> Outputs => outputs.Span;

        public void Run()
        {
            var values = MemoryMarshal.Cast<double, TVector>(inputs.Span);
            var results = MemoryMarshal.Cast<double, TVector>(outputs.Span);
            var atLength = MemoryMarshal.Cast<double, TVector>(scratch.Span);
            var slopes = results[1..];
            results.Clear();
            for (var first = shape.Cells; first < values.Length; first += shape.Ages)
            {
                atLength.Clear();
                for (var age = 0; age < shape.Ages; age++)
                {
                    AddScaled(atLength, values[first + age], values[(age * shape.Classes)..]);
                }

                results[0] = TSimd.MultiplyAdd(TSimd.Broadcast(0.5), Dot(atLength, atLength), results[0]);
                for (var age = 0; age < shape.Ages; age++)
                {
                    slopes[first + age] = Dot(atLength, values[(age * shape.Classes)..]);
                    AddScaled(slopes.Slice(age * shape.Classes, shape.Classes), values[first + age], atLength);
                }
            }
        }

        private static void AddScaled(Span<TVector> target, TVector factor, ReadOnlySpan<TVector> source)
        {
            for (var i = 0; i < target.Length; i++)
            {
                target[i] = TSimd.MultiplyAdd(factor, source[i], target[i]);
            }
        }

        private static TVector Dot(ReadOnlySpan<TVector> a, ReadOnlySpan<TVector> b)
        {
            TVector sum = default;
            for (var i = 0; i < a.Length; i++)
            {
                sum = TSimd.MultiplyAdd(a[i], b[i], sum);
            }

            return sum;
        }
    }
}
