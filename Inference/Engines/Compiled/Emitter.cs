using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.CompilerServices;

namespace BayesFish.Inference.Engines.Compiled;

/// <summary>Machine code for a stretch of instructions.</summary>
internal unsafe delegate void EmittedMethod(void* slots, double* constants);

/// <summary>
/// A stretch of a listing: emitted arithmetic, or with no method a batch of exponentials and logarithms.
/// </summary>
internal readonly record struct CodeBlock(int Start, int Length, EmittedMethod? Method);

/// <summary>Turns a listing into machine code through IL.</summary>
[RequiresDynamicCode("The native tool has no JIT.")]
[UnconditionalSuppressMessage("Trimming", "IL2026", Justification = "Only the native tool is trimmed.")]
[UnconditionalSuppressMessage("Trimming", "IL2075", Justification = "Only the native tool is trimmed.")]
[UnconditionalSuppressMessage("Trimming", "IL2090", Justification = "Only the native tool is trimmed.")]
internal static class Emitter<TSimd, TVector>
    where TSimd : struct, ISimd<TVector>
    where TVector : unmanaged
{
    // The JIT stops optimising and allocating registers well in long methods.
    private const int BlockLength = 200;

    private static readonly Dictionary<string, MethodInfo> Operations = FindOperations();

    public static CodeBlock[] Emit(Listing listing)
    {
        var instructions = listing.Instructions;
        var blocks = new List<CodeBlock>();

        // Going backwards tells, for each block, which slots are read before they are next written.
        var live = new bool[listing.SlotCount];
        live.AsSpan(listing.InputCount, listing.OutputCount).Fill(true);
        for (int end = instructions.Length, start; end > 0; end = start)
        {
            var batch = instructions[end - 1].IsTranscendental;
            start = end - 1;
            while (
                start > 0 && instructions[start - 1].IsTranscendental == batch && (batch || end - start < BlockLength)
            )
            {
                start--;
            }

            var steps = instructions.AsSpan(start..end);
            blocks.Add(new CodeBlock(start, steps.Length, batch ? null : EmitBlock(steps, live)));
            for (var i = steps.Length - 1; i >= 0; i--)
            {
                live[steps[i].Target] = false;
                for (var k = 0; k < steps[i].Arity; k++)
                {
                    live[Math.Max(steps[i][k], 0)] |= steps[i][k] >= 0;
                }
            }
        }

        blocks.Reverse();
        return [.. blocks];
    }

    /// <summary>
    /// The methods of the SIMD type, with the intrinsic itself for each that only wraps one: inlining is slow to
    /// compile.
    /// </summary>
    private static Dictionary<string, MethodInfo> FindOperations()
    {
        var vector = typeof(TVector);
        var functions = vector.Assembly.GetType($"{vector.Namespace}.Vector{8 * Unsafe.SizeOf<TVector>()}")!;
        return typeof(TSimd)
            .GetMethods(BindingFlags.Public | BindingFlags.Static)
            .ToDictionary(
                method => method.Name,
                method =>
                    method.Name switch
                    {
                        nameof(TSimd.Add) => vector.GetMethod("op_Addition", [vector, vector]),
                        nameof(TSimd.Subtract) => vector.GetMethod("op_Subtraction", [vector, vector]),
                        nameof(TSimd.Multiply) => vector.GetMethod("op_Multiply", [vector, vector]),
                        nameof(TSimd.Divide) => vector.GetMethod("op_Division", [vector, vector]),
                        nameof(TSimd.Negate) => vector.GetMethod("op_UnaryNegation", [vector]),
                        nameof(TSimd.MultiplyAdd) when Simd.HasFusedMultiplyAdd => functions.GetMethod(
                            "MultiplyAddEstimate",
                            [vector, vector, vector]
                        ),
                        nameof(TSimd.Broadcast) => functions.GetMethod("Create", 0, [typeof(double)]),
                        _ => null,
                    } ?? method
            );
    }

    private static EmittedMethod EmitBlock(ReadOnlySpan<Instruction> steps, bool[] liveAfter)
    {
        Type[] parameters = [typeof(object), typeof(void*), typeof(double*)];
        var method = new DynamicMethod("Block", null, parameters, typeof(CodeBlock).Module, skipVisibility: true)
        {
            InitLocals = false,
        };
        var il = method.GetILGenerator();
        var lastWrite = new Dictionary<int, int>();
        for (var i = 0; i < steps.Length; i++)
        {
            lastWrite[steps[i].Target] = i;
        }

        var locals = new Dictionary<int, LocalBuilder>();
        for (var i = 0; i < steps.Length; i++)
        {
            var step = steps[i];
            for (var k = 0; k < step.Arity; k++)
            {
                Load(il, step[k], locals);
                if ((step.Code, k) is (Code.NegateMultiplyAdd, 0) or (Code.MultiplySubtract, 2))
                {
                    il.Emit(OpCodes.Call, Operations[nameof(TSimd.Negate)]);
                }
            }

            if (step.Code != Code.Copy)
            {
                il.Emit(
                    OpCodes.Call,
                    Operations[step.Code >= Code.MultiplyAdd ? nameof(TSimd.MultiplyAdd) : step.Code.ToString()]
                );
            }

            il.Emit(OpCodes.Stloc, locals[step.Target] = il.DeclareLocal(typeof(TVector)));
            if (liveAfter[step.Target] && lastWrite[step.Target] == i)
            {
                Address(il, OpCodes.Ldarg_1, step.Target * Unsafe.SizeOf<TVector>());
                il.Emit(OpCodes.Ldloc, locals[step.Target]);
                il.Emit(OpCodes.Stobj, typeof(TVector));
            }
        }

        il.Emit(OpCodes.Ret);
        return method.CreateDelegate<EmittedMethod>(null);
    }

    private static void Load(ILGenerator il, int slot, Dictionary<int, LocalBuilder> locals)
    {
        if (locals.TryGetValue(slot, out var local))
        {
            il.Emit(OpCodes.Ldloc, local);
        }
        else if (slot < 0)
        {
            Address(il, OpCodes.Ldarg_2, (-1 - slot) * sizeof(double));
            il.Emit(OpCodes.Ldind_R8);
            il.Emit(OpCodes.Call, Operations[nameof(TSimd.Broadcast)]);
        }
        else
        {
            Address(il, OpCodes.Ldarg_1, slot * Unsafe.SizeOf<TVector>());
            il.Emit(OpCodes.Ldobj, typeof(TVector));
        }
    }

    private static void Address(ILGenerator il, OpCode argument, int bytes)
    {
        il.Emit(argument);
        il.Emit(OpCodes.Ldc_I4, bytes);
        il.Emit(OpCodes.Add);
    }
}
