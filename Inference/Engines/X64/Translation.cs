using BayesFish.Inference.Engines.Compiled;

namespace BayesFish.Inference.Engines.X64;

/// <summary>A listing as one straight function of x64 instructions.</summary>
internal sealed class Translation
{
    private const int BytesPerInstruction = 16;

    // Longer code overflows the second-level cache. A processor fetches instructions too few lines ahead to hide
    // that, so such code asks for each of its own lines in good time, as if it were data.
    private const int MostInCache = 60_000;
    private const int LineBytes = 64;
    private const int PrefetchBytes = 2048;

    // For each instruction, the next use of its three operands and of its result.
    private const int Uses = 4;

    private readonly Listing listing;
    private readonly Assembler code;
    private readonly RegisterFile registers;
    private readonly List<double> constants;
    private readonly Operand zero,
        signBit;
    private readonly Subroutines single;
    private readonly Subroutines batched;

    public Translation(Listing listing, int lanes)
    {
        this.listing = listing;
        constants = [.. listing.Constants];
        code = new Assembler(lanes, 1024 + BytesPerInstruction * listing.Instructions.Length);
        registers = new RegisterFile(code, -listing.Constants.Length, listing.SlotCount);
        single = WriteSubroutines(values: 1);
        batched = WriteSubroutines(values: Math.Min(4, (code.Registers - 1) / Routines.Registers));
        zero = Constant(0);
        signBit = Constant(-0.0);
        Entry = code.Length;
        var next = NextUses();
        var nextLine = listing.Instructions.Length > MostInCache ? Entry : int.MaxValue;
        for (var i = 0; i < listing.Instructions.Length;)
        {
            for (; nextLine <= code.Length; nextLine += LineBytes)
            {
                code.PrefetchCode(nextLine + PrefetchBytes - code.Length);
            }

            var step = listing.Instructions[i];
            if (step.IsTranscendental)
            {
                var routines = StartsBatch(i) ? batched : single;
                Call(routines, listing.Instructions.AsSpan(i, routines.Values), next.AsSpan(i * Uses));
                i += routines.Values;
            }
            else
            {
                var uses = next.AsSpan(i++ * Uses, Uses);
                Define(step, Write(step, uses), uses);
            }
        }

        code.ClearUpperHalves();
        code.Return();
    }

    public ReadOnlySpan<byte> Bytes => code.Code;

    /// <summary>Where the function starts, after its subroutines.</summary>
    public int Entry { get; }

    /// <summary>Those of the listing, then those that only this code needs. Constant i is slot -1 - i.</summary>
    public double[] Constants => [.. constants];

    private Subroutines WriteSubroutines(int values)
    {
        var routines = new Routines(new InterleavedCode(code, values, Routines.Registers), Constant);
        return new Subroutines(values, routines.WriteExp(), routines.WriteLog());
    }

    /// <summary>Whether enough instructions from here on are of one kind, and none needs another's result.</summary>
    private bool StartsBatch(int first)
    {
        var steps = listing.Instructions.AsSpan(first);
        for (var i = 1; i < batched.Values; i++)
        {
            if (i == steps.Length || steps[i].Code != steps[0].Code)
            {
                return false;
            }

            foreach (var earlier in steps[..i])
            {
                if (earlier.Target == steps[i].A)
                {
                    return false;
                }
            }
        }

        return true;
    }

    private void Define(Instruction step, int register, ReadOnlySpan<int> uses) =>
        registers.Define(step.Target, register, uses[Uses - 1], step.Target < listing.InputCount + listing.OutputCount);

    private Operand Constant(double value)
    {
        var index = listing.Constants.Length;
        while (
            index < constants.Count
            && BitConverter.DoubleToInt64Bits(constants[index]) != BitConverter.DoubleToInt64Bits(value)
        )
        {
            index++;
        }

        if (index == constants.Count)
        {
            constants.Add(value);
        }

        return Operand.Slot(-1 - index);
    }

    private int[] NextUses()
    {
        var steps = listing.Instructions;
        var offset = listing.Constants.Length;
        var next = new int[Uses * steps.Length];
        var upcoming = new int[offset + listing.SlotCount];
        Array.Fill(upcoming, RegisterFile.Never);
        for (var i = steps.Length - 1; i >= 0; i--)
        {
            var step = steps[i];
            var arity = steps[i].Arity;
            next[i * Uses + Uses - 1] = upcoming[offset + step.Target];
            upcoming[offset + step.Target] = RegisterFile.Never;
            for (var k = 0; k < arity; k++)
            {
                next[i * Uses + k] = upcoming[offset + step[k]];
            }

            for (var k = 0; k < arity; k++)
            {
                upcoming[offset + step[k]] = i;
            }
        }

        return next;
    }

    /// <summary>Returns the register of the result.</summary>
    private int Write(Instruction step, ReadOnlySpan<int> uses)
    {
        if (step.Code >= Code.MultiplyAdd)
        {
            return Fused(step, uses);
        }

        // Only the last operand of an x64 instruction can be in memory.
        var (a, b) =
            step.Code is Code.Add or Code.Multiply && !registers.Holds(step.A) ? (step.B, step.A) : (step.A, step.B);
        var second = step.Arity > 1 ? registers.Find(b) : signBit;
        var first = registers.Load(a);
        var third = step.Arity > 2 ? registers.Load(step.C) : 0;
        Release(step, uses);
        var target = registers.Take();
        switch (step.Code)
        {
            case Code.Copy:
                code.Move(target, first);
                break;
            case Code.Add:
                code.Write(Opcode.Add, target, first, second);
                break;
            case Code.Subtract:
                code.Write(Opcode.Subtract, target, first, second);
                break;
            case Code.Multiply:
                code.Write(Opcode.Multiply, target, first, second);
                break;
            case Code.Divide:
                code.Write(Opcode.Divide, target, first, second);
                break;
            case Code.Negate:
                code.Write(Opcode.Xor, target, first, second);
                break;
            case Code.Sqrt:
                code.Sqrt(target, first);
                break;
            case Code.IfPositive:
                code.Select(target, first, Comparison.Greater, zero, second, third);
                break;
            default:
                throw new ArgumentOutOfRangeException(nameof(step), step.Code, "No x64 instruction.");
        }

        return target;
    }

    private void Call(Subroutines routines, ReadOnlySpan<Instruction> steps, ReadOnlySpan<int> uses)
    {
        // A set is emptied just before its argument moves in, so a later argument that was there is then in memory.
        for (var i = 0; i < steps.Length; i++)
        {
            var set = i * Routines.Registers;
            var argument = registers.Find(steps[i].A);
            Release(steps[i], uses[(i * Uses)..]);
            for (var register = set; register < set + Routines.Registers; register++)
            {
                registers.Empty(register);
            }

            if (argument.IsSlot || argument.Number != set)
            {
                code.Move(set, argument);
            }
        }

        if (steps.Length > 1)
        {
            registers.Empty(steps.Length * Routines.Registers);
        }

        code.Call(steps[0].Code == Code.Exp ? routines.Exp : routines.Log);
        for (var i = 0; i < steps.Length; i++)
        {
            Define(steps[i], i * Routines.Registers, uses[(i * Uses)..]);
        }
    }

    /// <summary>
    /// A fused instruction overwrites one of its operands: best one that dies here, or else one yet to be loaded.
    /// </summary>
    private int Fused(Instruction step, ReadOnlySpan<int> uses)
    {
        const int Copied = 0,
            Loaded = 1,
            Dying = 2;
        var overwritten = 0;
        var merit = Copied;
        for (var k = 0; k < 3; k++)
        {
            var own =
                registers.Find(step[k]).IsSlot ? Loaded
                : uses[k] == RegisterFile.Never ? Dying
                : Copied;
            (overwritten, merit) = own > merit ? (k, own) : (overwritten, merit);
        }

        var (left, right) = overwritten == 2 ? (step.A, step.B) : (step[1 - overwritten], step.C);
        var swapped = !registers.Holds(left) && registers.Holds(right);
        var first = registers.Load(swapped ? right : left);
        var second = registers.Find(swapped ? left : right);
        var source = registers.Find(step[overwritten]);
        var target = merit == Dying ? source.Number : registers.Take();
        if (merit != Dying)
        {
            code.Move(target, source);
        }

        var form =
            overwritten == 2 ? Opcode.Fused231
            : swapped ? Opcode.Fused132
            : Opcode.Fused213;
        var signs = step.Code switch
        {
            Code.MultiplySubtract => Opcode.NegatedAddend,
            Code.NegateMultiplyAdd => Opcode.NegatedProduct,
            _ => default,
        };
        code.Write(form | signs, target, first, second);
        Release(step, uses);
        return target;
    }

    private void Release(Instruction step, ReadOnlySpan<int> uses)
    {
        for (var k = step.Arity - 1; k >= 0; k--)
        {
            registers.Used(step[k], uses[k]);
        }
    }

    /// <summary>Where the routines start that take so many values at once.</summary>
    private sealed record Subroutines(int Values, int Exp, int Log);
}
