using BayesFish.Inference.Engines.X64;
using Iced.Intel;

namespace BayesFish.Tests.Inference;

/// <summary>
/// Runs machine code as Iced decodes it, which tests the encoding independently, and AVX-512 on any processor.
/// </summary>
internal sealed class X64Emulator
{
    private readonly int lanes;
    private readonly int firstSlot;
    private readonly double[] memory;
    private readonly double[][] registers;
    private readonly bool[] mask;
    private readonly byte[] bytes;
    private readonly int entry;

    public X64Emulator(Translation code, int slots, int lanes)
    {
        this.lanes = lanes;
        bytes = code.Bytes.ToArray();
        entry = code.Entry;
        mask = new bool[lanes];
        firstSlot = code.Constants.Length * lanes;

        // Whatever is read before it is written spoils the result.
        memory =
        [
            .. code.Constants.Reverse().SelectMany(value => Enumerable.Repeat(value, lanes)),
            .. Unknown(slots * lanes),
        ];
        registers = [.. Enumerable.Range(0, lanes == 8 ? 32 : 16).Select(_ => Unknown(lanes))];
    }

    public Span<double> Slots => memory.AsSpan(firstSlot);

    public void Run() => Run(entry);

    private static double[] Unknown(int count) => [.. Enumerable.Repeat(double.NaN, count)];

    private static double Bitwise(double a, double b, Func<ulong, ulong, ulong> operation) =>
        BitConverter.UInt64BitsToDouble(
            operation(BitConverter.DoubleToUInt64Bits(a), BitConverter.DoubleToUInt64Bits(b))
        );

    /// <summary>With the only control that is used: from 1 up to 2, and NaN below zero.</summary>
    private static double Mantissa(double x, int control)
    {
        Assert.Equal(0b1100, control);
        if (!(x >= 0))
        {
            return double.NaN;
        }

        return x is 0 or double.PositiveInfinity ? 1 : Math.ScaleB(x, -Math.ILogB(x));
    }

    private static bool Holds(int predicate, double a, double b) =>
        predicate switch
        {
            0x00 => a == b,
            0x11 => a < b,
            0x19 => !(a >= b),
            0x1E => a > b,
            _ => throw new InvalidOperationException($"Predicate {predicate}."),
        };

    private void Run(int start)
    {
        var decoder = Decoder.Create(64, new ByteArrayCodeReader(bytes) { Position = start }, (ulong)start);
        for (var step = decoder.Decode(); step.Mnemonic != Mnemonic.Ret; step = decoder.Decode())
        {
            Assert.False(step.IsBroadcast || step.ZeroingMasking || step.RoundingControl != RoundingControl.None);
            Assert.True(
                step.OpMask == Register.K1 || (step.OpMask == Register.None && step.Mnemonic != Mnemonic.Vblendmpd)
            );
            if (step.Mnemonic == Mnemonic.Call)
            {
                Run((int)step.NearBranchTarget);
            }
            else if (step.Mnemonic != Mnemonic.Vzeroupper)
            {
                for (var lane = 0; lane < lanes; lane++)
                {
                    Execute(step, lane);
                }
            }
        }
    }

    private void Execute(Instruction step, int lane)
    {
        double At(int operand) => Place(step, operand, lane);
        if (step.Op0Register == Register.K1)
        {
            Assert.Equal(Mnemonic.Vcmppd, step.Mnemonic);
            mask[lane] = Holds(step.Immediate8, At(1), At(2));
            return;
        }

        if (step.OpMask == Register.K1 && step.Mnemonic != Mnemonic.Vblendmpd && !mask[lane])
        {
            return;
        }

        Place(step, 0, lane) = step.Mnemonic switch
        {
            Mnemonic.Vmovupd => At(1),
            Mnemonic.Vaddpd => At(1) + At(2),
            Mnemonic.Vsubpd => At(1) - At(2),
            Mnemonic.Vmulpd => At(1) * At(2),
            Mnemonic.Vdivpd => At(1) / At(2),
            Mnemonic.Vsqrtpd => Math.Sqrt(At(1)),
            Mnemonic.Vminpd => At(1) < At(2) ? At(1) : At(2),
            Mnemonic.Vmaxpd => At(1) > At(2) ? At(1) : At(2),
            Mnemonic.Vscalefpd => double.IsNaN(At(2)) ? At(2) : Math.ScaleB(At(1), (int)Math.Floor(At(2))),
            Mnemonic.Vgetexppd => double.IsFinite(At(1)) && At(1) != 0 ? Math.ILogB(At(1)) : Math.Log(Math.Abs(At(1))),
            Mnemonic.Vgetmantpd => Mantissa(At(1), step.Immediate8),
            Mnemonic.Vandpd => Bitwise(At(1), At(2), (a, b) => a & b),
            Mnemonic.Vorpd => Bitwise(At(1), At(2), (a, b) => a | b),
            Mnemonic.Vxorpd => Bitwise(At(1), At(2), (a, b) => a ^ b),
            Mnemonic.Vpaddq => Bitwise(At(1), At(2), (a, b) => a + b),
            Mnemonic.Vpsubq => Bitwise(At(1), At(2), (a, b) => a - b),
            Mnemonic.Vpsllq => Bitwise(At(1), 0, (a, _) => a << step.Immediate8),
            Mnemonic.Vpsrlq => Bitwise(At(1), 0, (a, _) => a >> step.Immediate8),
            Mnemonic.Vcmppd => BitConverter.Int64BitsToDouble(Holds(step.Immediate8, At(1), At(2)) ? -1 : 0),
            Mnemonic.Vblendvpd => double.IsNegative(At(3)) ? At(2) : At(1),
            Mnemonic.Vblendmpd => mask[lane] ? At(2) : At(1),
            _ => Fused(step.Mnemonic.ToString(), At),
        };
    }

    /// <summary>
    /// The digits of a name such as Vfnmadd231pd are the operands that are multiplied, and then the one that is added.
    /// </summary>
    private static double Fused(string name, Func<int, double> operand)
    {
        var (product, addend) = name[..^5] switch
        {
            "Vfmadd" => (1, 1),
            "Vfmsub" => (1, -1),
            "Vfnmadd" => (-1, 1),
            _ => throw new InvalidOperationException($"Unexpected instruction {name}."),
        };
        Assert.EndsWith("pd", name);
        return Math.FusedMultiplyAdd(
            product * operand(name[^5] - '1'),
            operand(name[^4] - '1'),
            addend * operand(name[^3] - '1')
        );
    }

    private ref double Place(Instruction step, int operand, int lane)
    {
        if (step.GetOpKind(operand) == OpKind.Register)
        {
            return ref registers[step.GetOpRegister(operand) - (lanes == 8 ? Register.ZMM0 : Register.YMM0)][lane];
        }

        var offset = (long)step.MemoryDisplacement64;
        Assert.True(
            step is { MemoryBase: Register.RDI, MemoryIndex: Register.None } && step.MemorySize.GetSize() == 8 * lanes
        );
        Assert.Equal(0, offset % (8 * lanes));
        return ref memory[firstSlot + offset / 8 + lane];
    }
}
