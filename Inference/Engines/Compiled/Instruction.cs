using System.Runtime.CompilerServices;

namespace BayesFish.Inference.Engines.Compiled;

/// <summary>What one instruction computes from its operands A, B and C.</summary>
internal enum Code
{
    Copy,
    Add,
    Subtract,
    Multiply,
    Divide,
    Negate,
    Sqrt,
    Exp,
    Log,
    IfPositive,

    /// <summary>A × B + C.</summary>
    MultiplyAdd,

    /// <summary>A × B - C.</summary>
    MultiplySubtract,

    /// <summary>C - A × B.</summary>
    NegateMultiplyAdd,
}

/// <summary>
/// One step of a kernel. Target and operands name graph nodes at first, and memory slots once those are allocated.
/// </summary>
internal readonly record struct Instruction(Code Code, int Target, int A, int B = 0, int C = 0)
{
    public int Arity
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => 1 + (Code is >= Code.Add and <= Code.Divide ? 1 : 0) + (Code >= Code.IfPositive ? 2 : 0);
    }

    /// <summary>Too long to inline at each use, so run by shared code.</summary>
    public bool IsTranscendental => Code is Code.Exp or Code.Log;

    public int this[int operand]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get =>
            operand == 0 ? A
            : operand == 1 ? B
            : C;
    }
}
