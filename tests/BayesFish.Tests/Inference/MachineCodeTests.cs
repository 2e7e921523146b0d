using BayesFish.Inference;
using BayesFish.Inference.Engines;
using BayesFish.Inference.Engines.Compiled;
using BayesFish.Inference.Engines.Dispatch;
using BayesFish.Inference.Engines.X64;
using BayesFish.Inference.Tensors;
using static BayesFish.Inference.Tensors.TensorMath;

namespace BayesFish.Tests.Inference;

public sealed class MachineCodeTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 8)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Arithmetic_GivesTheBitsOfTheInterpreter(int seed)
    {
        var random = new Random(seed);
        var program = Tangle(random);
        double[][] rows =
        [
            .. Enumerable
                .Range(0, 8)
                .Select(_ => Enumerable.Range(0, 12).Select(_ => random.NextDouble() - 0.4).ToArray()),
        ];
        foreach (var derivative in new[] { Derivative.None, Derivative.JacobianProduct })
        {
            double[][] inputs = [.. rows.Select(row => row[..(derivative == Derivative.None ? 6 : 12)])];
            var expected = new CompiledFunction(program, 2, Backend.Interpreted).CreateKernel(derivative).Map(inputs);
            Assert.All(expected, row => Assert.All(row, value => Assert.True(double.IsFinite(value))));
            Assert.All(EveryWay(program, derivative, inputs), actual => Assert.Equal(expected, actual));
        }
    }

    [Fact]
    public void ExpAndLog_AreWithinTwoUnitsInTheLastPlace()
    {
        var random = new Random(1);
        double[] edges =
        [
            0,
            -0.0,
            1,
            -1,
            double.NaN,
            double.MaxValue,
            double.MinValue,
            double.Epsilon,
            709.78,
            709.79,
            -745.1,
            -745.2,
        ];
        double[] values =
        [
            .. edges,
            double.PositiveInfinity,
            double.NegativeInfinity,
            Math.Sqrt(0.5),
            Math.Sqrt(2),
            Math.ScaleB(1, -1022),
            .. Enumerable
                .Range(0, 600)
                .SelectMany(_ =>
                    new[]
                    {
                        BitConverter.Int64BitsToDouble(random.NextInt64(long.MinValue, long.MaxValue)),
                        1500 * random.NextDouble() - 750,
                        4 * random.NextDouble() - 1,
                        1 + Math.ScaleB(random.NextDouble() - 0.5, -random.Next(50)),
                        1e-308 * random.NextDouble(),
                    }
                ),
        ];
        var x = Tensor.Input(1);
        var ways = EveryWay(
            new([x], Tensor.Concat(Exp(x), Log(x))),
            Derivative.None,
            [.. values.Select(value => new[] { value })]
        );
        Assert.All(ways, way => Assert.Equal(ways[0], way));
        Assert.All(values, (value, i) =>
            Assert.All(new[] { Math.Exp(value), Math.Log(value) }.Zip(ways[0][i]), pair =>
                Assert.True(
                    pair.First.Equals(pair.Second) || Math.Abs(pair.First - pair.Second) <= 2 * LastPlace(pair.First),
                    $"At {value}: {pair}."
                )
            )
        );
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void ExpAndLog_GiveTheSameBitsInBatchesAsAlone(int seed)
    {
        // Runs of any length, in which some arguments are in registers and some need the result before.
        var random = new Random(seed);
        var x = Tensor.Input(random.Next(2, 40));
        var first = Log(1 + Exp(x) * x * x);
        var program = new TensorProgram([x], Tensor.Concat(first, Exp(-first), Log(2 + Log(2 + Log(2 + first[0])))));
        double[][] rows = [.. Enumerable.Range(0, 8).Select(_ => random.NextNormals(x.Length))];
        var one = Tensor.Input(1);
        var alone = new TensorProgram([one], Log(1 + Exp(one) * one * one));

        var ways = EveryWay(program, Derivative.None, rows);

        Assert.All(ways, way => Assert.Equal(ways[0], way));
        Assert.All(rows, (row, i) => Close.All(program.Evaluate(row), ways[0][i], 1e-14));
        var singles = EveryWay(alone, Derivative.None, [.. rows[0].Select(value => new[] { value })])[0];
        Assert.Equal(singles.Select(single => single[0]), ways[0][0][..x.Length]);
    }

    private static double LastPlace(double value) => Math.BitIncrement(Math.Abs(value)) - Math.Abs(value);

    /// <summary>Far more live values than registers, operands that repeat, and every fused form.</summary>
    private static TensorProgram Tangle(Random random)
    {
        var x = Tensor.Input(6);
        List<Tensor> pool = [.. Enumerable.Range(0, x.Length).Select(i => x[i])];
        Tensor Any() =>
            random.Next(8) == 0
                ? random.NextDouble()
                : pool[^random.Next(1, Math.Min(pool.Count, 1 << random.Next(1, 9)))];
        for (var step = 0; step < 500; step++)
        {
            Tensor a = Any(),
                b = Any(),
                c = Any();
            var next = random.Next(7) switch
            {
                0 => a * b + c,
                1 => a * b - c,
                2 => c - a * b,
                3 => IfPositive(a, b, c),
                4 => Sqrt(1 + a * a) - b,
                5 => -(a + b),
                _ => a - Detach(b),
            };
            pool.Add(next / (0.7 + 0.3 * next * next));
        }

        return new([x], Tensor.Concat([.. pool.Where((_, i) => i % 7 == 0), pool[7], 2.5, Sum(pool)]));
    }

    /// <summary>The outputs of both widths of code in the emulator, and on the processor where it can.</summary>
    private static List<double[][]> EveryWay(TensorProgram program, Derivative derivative, double[][] rows)
    {
        var listing = new Listing(ScalarProgram.Of(program).Differentiate(derivative));
        var results = new List<double[][]>();
        foreach (var lanes in new[] { 4, 8 })
        {
            results.Add(new Emulated(listing, lanes).Map(rows));
            if (MachineCode.IsSupported(lanes))
            {
                results.Add(new CompiledKernel(MachineCode.Of(listing, lanes)!, listing, lanes).Map(rows));
            }
        }

        return results;
    }

    private sealed class Emulated(Listing listing, int lanes) : IKernel
    {
        private readonly X64Emulator emulator = new(new Translation(listing, lanes), listing.SlotCount, lanes);

        public int Lanes => lanes;

        public Span<double> Inputs => emulator.Slots[..(listing.InputCount * lanes)];

        public ReadOnlySpan<double> Outputs =>
            emulator.Slots.Slice(listing.InputCount * lanes, listing.OutputCount * lanes);

        public void Run() => emulator.Run();
    }
}
