using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace BayesFish.Inference.Engines.X64;

/// <summary>A vector register, or a slot of the kernel's memory.</summary>
internal readonly record struct Operand(int Number, bool IsSlot)
{
    public static implicit operator Operand(int register) => new(register, IsSlot: false);

    public static Operand Slot(int slot) => new(slot, IsSlot: true);
}

/// <summary>
/// Instructions on vectors of doubles or 64-bit integers: the opcode map in the high byte, and the opcode in the low.
/// </summary>
internal enum Opcode
{
    Move = 0x110,
    Store = 0x111,
    Sqrt = 0x151,
    Shift = 0x173,
    Compare = 0x1C2,
    BlendByMask = 0x265,
    BlendByVector = 0x34B,
    Add = 0x158,
    Multiply = 0x159,
    Subtract = 0x15C,
    Minimum = 0x15D,
    Divide = 0x15E,
    Maximum = 0x15F,
    And = 0x154,
    Or = 0x156,
    Xor = 0x157,
    AddIntegers = 0x1D4,
    SubtractIntegers = 0x1FB,

    // Only in AVX-512.
    Scale = 0x22C,
    GetExponent = 0x242,
    GetMantissa = 0x326,

    /// <summary>Target × second + first.</summary>
    Fused132 = 0x298,

    /// <summary>Target × first + second.</summary>
    Fused213 = 0x2A8,

    /// <summary>First × second + target.</summary>
    Fused231 = 0x2B8,

    // Bits that modify a fused opcode.
    NegatedAddend = 2,
    NegatedProduct = 4,
}

/// <summary>The predicates of vcmppd that are used. Only a negated one holds for NaN.</summary>
internal enum Comparison
{
    Equal = 0x00,
    Less = 0x11,
    NotAtLeast = 0x19,
    Greater = 0x1E,
}

/// <summary>
/// Encodes AVX2 (4 lanes) or AVX-512 (8 lanes) instructions, for a function whose one argument points to slot 0.
/// </summary>
/// <remarks>
/// The encodings are those of Intel's Software Developer's Manual, volume 2, sections 2.3 (VEX) and 2.7 (EVEX).
/// </remarks>
internal sealed class Assembler(int lanes, int capacity)
{
    private const int LongestInstruction = 16;

    // The first argument of the System V calling convention, under which no vector register has to be preserved.
    private const int Rdi = 7;

    // The modes of the ModRM byte, which say how the last operand is addressed.
    private const int ByteDisplacement = 1;
    private const int Int32Displacement = 2;
    private const int InRegister = 3;

    // Where a comparison leaves its result: the last vector register with AVX2, and a mask register with AVX-512.
    private const int Ymm15 = 15;
    private const int K1 = 1;

    private readonly bool wide = lanes == 8;
    private byte[] bytes = GC.AllocateUninitializedArray<byte>(capacity + LongestInstruction);

    /// <summary>How many vector registers, counted from 0, are free for values.</summary>
    public int Registers => wide ? 32 : 15;

    /// <summary>It writes AVX-512.</summary>
    public bool IsWide => wide;

    public int Length { get; private set; }

    public ReadOnlySpan<byte> Code => bytes.AsSpan(0, Length);

    public void Write(Opcode opcode, int target, int first, Operand second) => Encode(opcode, target, first, second);

    public void Move(int target, Operand source) => Encode(Opcode.Move, target, 0, source);

    public void Store(int slot, int source) => Encode(Opcode.Store, source, 0, Operand.Slot(slot));

    public void Sqrt(int target, Operand source) => Encode(Opcode.Sqrt, target, 0, source);

    public void ShiftLeft(int target, int source, int bits) => Shift(6, target, source, bits);

    public void ShiftRight(int target, int source, int bits) => Shift(2, target, source, bits);

    /// <summary>Sets the target to <paramref name="then"/> in the lanes where the comparison holds.</summary>
    public void Select(int target, int left, Comparison comparison, Operand right, Operand then, int otherwise)
    {
        Encode(Opcode.Compare, wide ? K1 : Ymm15, left, right);
        Put((int)comparison);
        if (wide)
        {
            Encode(Opcode.BlendByMask, target, otherwise, then, mask: K1);
        }
        else
        {
            Encode(Opcode.BlendByVector, target, otherwise, then);
            Put(Ymm15 << 4);
        }
    }

    /// <summary>From 1 up to 2, and NaN for a negative number. Only in AVX-512.</summary>
    public void Mantissa(int target, int source)
    {
        const int NegativeIsNaN = 0b1100;
        Encode(Opcode.GetMantissa, target, 0, source);
        Put(NegativeIsNaN);
    }

    /// <summary>Chooses the lanes for <see cref="WriteChosen"/>. Only in AVX-512.</summary>
    public void Choose(int left, Comparison comparison, Operand right)
    {
        Encode(Opcode.Compare, K1, left, right);
        Put((int)comparison);
    }

    /// <summary>Leaves the target as it is in the other lanes.</summary>
    public void WriteChosen(Opcode opcode, int target, int first, Operand second) =>
        Encode(opcode, target, first, second, mask: K1);

    /// <summary>Calls the routine that starts at an earlier <see cref="Length"/>.</summary>
    public void Call(int start)
    {
        Reserve();
        Put(0xE8);
        PutInt32(start - (Length + sizeof(int)));
    }

    /// <summary>
    /// Prefetcht1 of the code that lies so many bytes further on. It cannot fault, even past the end.
    /// </summary>
    public void PrefetchCode(int distance)
    {
        Reserve();
        Put(0x0F);
        Put(0x18);
        Put(0x15);
        PutInt32(distance);
    }

    /// <summary>One instruction that has no method here, already encoded.</summary>
    public void Bytes(params ReadOnlySpan<int> encoded)
    {
        Reserve();
        foreach (var value in encoded)
        {
            Put(value);
        }
    }

    public void Return()
    {
        Reserve();
        Put(0xC3);
    }

    /// <summary>Vzeroupper, without which the caller's scalar code would slow down.</summary>
    public void ClearUpperHalves()
    {
        Reserve();
        Put(0xC5);
        Put(0xF8);
        Put(0x77);
    }

    private void Shift(int direction, int target, int source, int bits)
    {
        Encode(Opcode.Shift, direction, target, source);
        Put(bits);
    }

    /// <summary>
    /// Every instruction here has the prefix 66 and works on whole vectors. Register bits in a prefix are inverted.
    /// </summary>
    /// <param name="opcode">The operation.</param>
    /// <param name="reg">The target, or the source of a store. This and the next two bear Intel's field names.</param>
    /// <param name="vvvv">The first source register, or 0 if there is none.</param>
    /// <param name="rm">The last operand, which alone may be in memory.</param>
    /// <param name="mask">The AVX-512 mask register, or 0 for none.</param>
    private void Encode(Opcode opcode, int reg, int vvvv, Operand rm, int mask = 0)
    {
        Reserve();
        var map = (int)opcode >> 8;
        var low = rm.IsSlot ? Rdi : rm.Number;
        var extensions = (~reg & 8) << 4 | (~low & 16) << 2 | (~low & 8) << 2;
        var middle = (~vvvv & 15) << 3 | 0b101;
        if (wide)
        {
            var first = extensions | (~reg & 16) | map;
            var last = 0x40 | (~vvvv & 16) >> 1 | mask;
            PutInt32(0x62 | first << 8 | (0x80 | middle) << 16 | last << 24);
        }
        else if (map == 1 && low < 8)
        {
            Put(0xC5);
            Put((extensions & 0x80) | middle);
        }
        else
        {
            Put(0xC4);
            Put(extensions | map);
            Put((map == 2 ? 0x80 : 0) | middle);
        }

        // EVEX counts a one-byte displacement in vectors, and VEX in bytes.
        var offset = checked(rm.Number * lanes * sizeof(double));
        var shortOffset = wide ? rm.Number : offset;
        var slotMode = shortOffset == (sbyte)shortOffset ? ByteDisplacement : Int32Displacement;
        var mode = rm.IsSlot ? slotMode : InRegister;
        Put((int)opcode);
        Put(mode << 6 | (reg & 7) << 3 | (low & 7));
        if (mode == ByteDisplacement)
        {
            Put(shortOffset);
        }
        else if (mode == Int32Displacement)
        {
            PutInt32(offset);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Reserve()
    {
        if (Length + LongestInstruction > bytes.Length)
        {
            Array.Resize(ref bytes, 2 * bytes.Length);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Put(int value) => bytes[Length++] = (byte)value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void PutInt32(int value)
    {
        BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(Length), value);
        Length += sizeof(int);
    }
}
