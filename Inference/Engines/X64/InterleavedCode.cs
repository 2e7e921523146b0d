namespace BayesFish.Inference.Engines.X64;

/// <summary>Writes each instruction once for each of several values, which have a set of registers each.</summary>
/// <remarks>
/// A long chain of dependent instructions leaves a processor idle, and it cannot look far enough ahead to start on the
/// next few by itself.
/// </remarks>
/// <param name="code">Where they are written.</param>
/// <param name="values">How many.</param>
/// <param name="registers">In a set.</param>
internal sealed class InterleavedCode(Assembler code, int values, int registers)
{
    public int Length => code.Length;

    public bool IsWide => code.IsWide;

    public void Write(Opcode opcode, int target, int first, Operand second)
    {
        if (second.IsSlot && values > 1)
        {
            // A constant is loaded once, into the register after the last set.
            var shared = values * registers;
            code.Move(shared, second);
            Each(set => code.Write(opcode, set + target, set + first, shared));
        }
        else
        {
            Each(set => code.Write(opcode, set + target, set + first, In(set, second)));
        }
    }

    public void Move(int target, Operand source) => Each(set => code.Move(set + target, In(set, source)));

    public void ShiftLeft(int target, int source, int bits) =>
        Each(set => code.ShiftLeft(set + target, set + source, bits));

    public void ShiftRight(int target, int source, int bits) =>
        Each(set => code.ShiftRight(set + target, set + source, bits));

    public void Select(int target, int left, Comparison comparison, Operand right, Operand then, int otherwise) =>
        Each(set => code.Select(set + target, set + left, comparison, In(set, right), In(set, then), set + otherwise));

    /// <summary>Any other instructions, given the first register of a set.</summary>
    public void ForEach(Action<Assembler, int> write) => Each(set => write(code, set));

    public void Return() => code.Return();

    private static Operand In(int set, Operand operand) => operand.IsSlot ? operand : set + operand.Number;

    private void Each(Action<int> write)
    {
        for (var value = 0; value < values; value++)
        {
            write(value * registers);
        }
    }
}
