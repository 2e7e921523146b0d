using System.Numerics;

namespace BayesFish.Inference.Engines.X64;

/// <summary>
/// Keeps slots in registers. When one is needed, the value that is next read last gives way (Belady 1966).
/// </summary>
/// <remarks>A computed value reaches its slot only if it has to give way, so most never touch memory.</remarks>
internal sealed class RegisterFile
{
    /// <summary>The next use of a value that has none.</summary>
    public const int Never = int.MaxValue;

    private const int None = int.MinValue;

    private readonly Assembler code;
    private readonly int firstSlot;
    private readonly int[] registerOf;
    private readonly int[] slotIn;
    private readonly int[] nextUse;
    private readonly bool[] unsaved;

    // The operands of the instruction being written, one bit a register.
    private uint pinned;

    // The registers whose values have a next use.
    private uint occupied;

    public RegisterFile(Assembler code, int firstSlot, int endSlot)
    {
        this.code = code;
        this.firstSlot = firstSlot;
        registerOf = new int[endSlot - firstSlot];
        slotIn = new int[code.Registers];
        nextUse = new int[code.Registers];
        unsaved = new bool[code.Registers];
        Array.Fill(registerOf, None);
        Array.Fill(slotIn, None);
        Array.Fill(nextUse, Never);
    }

    public bool Holds(int slot) => registerOf[slot - firstSlot] != None;

    /// <summary>
    /// Where a value is now. It stays there until <see cref="Used"/> says that it is dead, or the instruction ends.
    /// </summary>
    public Operand Find(int slot) => Holds(slot) ? Pin(registerOf[slot - firstSlot]) : Operand.Slot(slot);

    /// <summary>The same, with the value brought into a register if it is in none.</summary>
    public int Load(int slot)
    {
        if (!Holds(slot))
        {
            var register = Take();
            code.Move(register, Operand.Slot(slot));
            slotIn[register] = slot;
            registerOf[slot - firstSlot] = register;
        }

        return Find(slot).Number;
    }

    /// <summary>Notes when an operand is next read. The register of a dead one may be taken for the result.</summary>
    public void Used(int slot, int next)
    {
        var register = registerOf[slot - firstSlot];
        if (register != None)
        {
            nextUse[register] = next;
            occupied |= 1u << register;
            if (next == Never)
            {
                Forget(register);
                pinned &= ~(1u << register);
            }
        }
    }

    /// <summary>An empty register. The highest comes first, as subroutines overwrite the lowest.</summary>
    public int Take()
    {
        var free = ~(occupied | pinned) & (uint.MaxValue >> (32 - nextUse.Length));
        if (free != 0)
        {
            return Pin(BitOperations.Log2(free));
        }

        var best = None;
        var latest = -1;
        for (var register = nextUse.Length - 1; register >= 0; register--)
        {
            if (nextUse[register] > latest && (pinned & 1u << register) == 0)
            {
                best = register;
                latest = nextUse[register];
            }
        }

        Empty(best);
        return Pin(best);
    }

    /// <summary>Makes a register free to overwrite. Until then it keeps its bits.</summary>
    public void Empty(int register)
    {
        if (unsaved[register])
        {
            code.Store(slotIn[register], register);
        }

        Forget(register);
    }

    /// <summary>Ends an instruction, whose result is in an empty register.</summary>
    public void Define(int slot, int register, int next, bool isOutput)
    {
        pinned = 0;
        if (isOutput)
        {
            code.Store(slot, register);
        }

        if (next != Never)
        {
            slotIn[register] = slot;
            registerOf[slot - firstSlot] = register;
            nextUse[register] = next;
            occupied |= 1u << register;
            unsaved[register] = !isOutput;
        }
    }

    private int Pin(int register)
    {
        pinned |= 1u << register;
        return register;
    }

    private void Forget(int register)
    {
        if (slotIn[register] != None)
        {
            registerOf[slotIn[register] - firstSlot] = None;
        }

        slotIn[register] = None;
        nextUse[register] = Never;
        occupied &= ~(1u << register);
        unsaved[register] = false;
    }
}
