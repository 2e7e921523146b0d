namespace BayesFish.Inference.Engines.X64;

/// <summary>Eight rows of a matrix times a vector in each of eight lanes, in AVX-512.</summary>
/// <remarks>The native tool is compiled for AVX2, so it has no other way to these instructions.</remarks>
internal sealed unsafe class PanelProduct
{
    public const int Size = 8;

    private readonly ExecutableMemory memory;

    private PanelProduct(ExecutableMemory memory) => this.memory = memory;

    /// <summary>Null where this machine cannot run it.</summary>
    public static PanelProduct? Shared { get; } =
        MachineCode.IsSupported(Size) && ExecutableMemory.Of(Assemble()) is { } memory ? new(memory) : null;

    /// <param name="source">Eight lanes for each element of the vector.</param>
    /// <param name="panel">Eight rows for each column that is used.</param>
    /// <param name="count">Of those columns, at least 1.</param>
    /// <param name="target">Eight lanes for each row.</param>
    /// <param name="columns">Their numbers.</param>
    public void Run(double* source, double* panel, long count, double* target, int* columns)
    {
        var function = (delegate* unmanaged[SuppressGCTransition]<double*, double*, long, double*, int*, void>)
            memory.Start;
        function(source, panel, count, target, columns);
    }

    /// <summary>The arguments arrive in rdi, rsi, rdx, rcx and r8. Register i holds the sum of row i.</summary>
    private static ReadOnlySpan<byte> Assemble()
    {
        var code = new Assembler(Size, capacity: 256);
        for (var row = 0; row < Size; row++)
        {
            code.Write(Opcode.Xor, row, row, row);
        }

        var loop = code.Length;
        code.Bytes(0x41, 0x8B, 0x00); // mov eax, [r8]
        code.Bytes(0xC1, 0xE0, 0x06); // shl eax, 6
        code.Bytes(0x62, 0x71, 0xFD, 0x48, 0x10, 0x04, 0x07); // vmovupd zmm8, [rdi + rax]
        for (var row = 0; row < Size; row++)
        {
            // vfmadd231pd zmm(row), zmm8, [rsi + 8 × row]{1to8}
            code.Bytes(0x62, 0xF2, 0xBD, 0x58, 0xB8, 0x46 | row << 3, row);
        }

        code.Bytes(0x49, 0x83, 0xC0, 0x04); // add r8, 4
        code.Bytes(0x48, 0x83, 0xC6, 0x40); // add rsi, 64
        code.Bytes(0x48, 0xFF, 0xCA); // dec rdx
        code.Bytes(0x75, loop - (code.Length + 2)); // jnz loop
        code.Bytes(0x48, 0x89, 0xCF); // mov rdi, rcx
        for (var row = 0; row < Size; row++)
        {
            code.Store(row, row);
        }

        code.ClearUpperHalves();
        code.Return();
        return code.Code;
    }
}
