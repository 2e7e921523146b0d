using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace BayesFish.Inference.Engines;

/// <summary>Arithmetic on a hardware vector of doubles, so that code can be written once for every width.</summary>
internal interface ISimd<TVector>
    where TVector : unmanaged
{
    static abstract TVector Broadcast(double value);

    static abstract TVector Add(TVector a, TVector b);

    static abstract TVector Subtract(TVector a, TVector b);

    static abstract TVector Multiply(TVector a, TVector b);

    static abstract TVector Divide(TVector a, TVector b);

    static abstract TVector Negate(TVector a);

    /// <summary>a × b + c, fused where the processor can.</summary>
    static abstract TVector MultiplyAdd(TVector a, TVector b, TVector c);

    static abstract TVector Sqrt(TVector a);

    static abstract TVector Exp(TVector a);

    static abstract TVector Log(TVector a);

    static abstract TVector IfPositive(TVector test, TVector a, TVector b);
}

/// <summary>Facts about this processor.</summary>
internal static class Simd
{
    /// <summary>
    /// One lane beyond this sends all lanes of .NET's exponential down a scalar path, which rounds differently.
    /// </summary>
    /// <remarks>Such lanes are computed apart, so that no point's result depends on its neighbours.</remarks>
    public const double LargestVectorExponent = 708;

    /// <summary>Doubles in the widest fast vector: 8 with AVX-512, 4 with AVX2, else 2 (Arm and SSE).</summary>
    public static int Widest { get; } = FindWidest();

    /// <summary>Without it, .NET's multiply-add may call a method for each lane.</summary>
    public static bool HasFusedMultiplyAdd => Fma.IsSupported || AdvSimd.Arm64.IsSupported;

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static TVector ScalarExp<TVector>(TVector vector)
        where TVector : unmanaged
    {
        foreach (ref var lane in MemoryMarshal.Cast<TVector, double>(new Span<TVector>(ref vector)))
        {
            lane = Math.Exp(lane);
        }

        return vector;
    }

    // Never compiled ahead of time, so that the answer is this machine's and no caller's code depends on it.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static int FindWidest() =>
        Vector512.IsHardwareAccelerated || (!RuntimeFeature.IsDynamicCodeCompiled && LinuxListsAvx512()) ? 8
        : Vector256.IsHardwareAccelerated ? 4
        : 2;

    /// <summary>The native tool knows only of AVX2, but its kernels can use more.</summary>
    private static bool LinuxListsAvx512()
    {
        const string Listing = "/proc/cpuinfo";
        if (Environment.GetEnvironmentVariable("DOTNET_EnableAVX512") == "0" || !File.Exists(Listing))
        {
            return false;
        }

        // Linux says whether it keeps the wide registers, but under an emulator it speaks of another processor.
        const int FoundationBit = 16;
        if (!X86Base.IsSupported || (X86Base.CpuId(7, 0).Ebx >> FoundationBit & 1) == 0)
        {
            return false;
        }

        // The processors before VBMI slow their clock for wide vectors, and .NET avoids them there too.
        var flags = File.ReadLines(Listing).FirstOrDefault(line => line.StartsWith("flags", StringComparison.Ordinal));
        string[] needed = ["avx512f", "avx512dq", "avx512vbmi"];
        return flags is not null && !needed.Except(flags.Split(' ')).Any();
    }
}

/// <summary>Vectors of two doubles.</summary>
internal readonly struct Simd128 : ISimd<Vector128<double>>
{
    public static Vector128<double> Broadcast(double value) => Vector128.Create(value);

    public static Vector128<double> Add(Vector128<double> a, Vector128<double> b) => a + b;

    public static Vector128<double> Subtract(Vector128<double> a, Vector128<double> b) => a - b;

    public static Vector128<double> Multiply(Vector128<double> a, Vector128<double> b) => a * b;

    public static Vector128<double> Divide(Vector128<double> a, Vector128<double> b) => a / b;

    public static Vector128<double> Negate(Vector128<double> a) => -a;

    public static Vector128<double> MultiplyAdd(Vector128<double> a, Vector128<double> b, Vector128<double> c) =>
        Simd.HasFusedMultiplyAdd ? Vector128.MultiplyAddEstimate(a, b, c) : a * b + c;

    public static Vector128<double> Sqrt(Vector128<double> a) => Vector128.Sqrt(a);

    // .NET's own come compiled ahead of time, with a call for each multiply-add, and are ten times slower until they
    // are compiled again.
    public static Vector128<double> Exp(Vector128<double> a) => Vector128.Create(Math.Exp(a[0]), Math.Exp(a[1]));

    public static Vector128<double> Log(Vector128<double> a) => Vector128.Create(Math.Log(a[0]), Math.Log(a[1]));

    public static Vector128<double> IfPositive(Vector128<double> test, Vector128<double> a, Vector128<double> b) =>
        Vector128.ConditionalSelect(Vector128.GreaterThan(test, Vector128<double>.Zero), a, b);
}

/// <summary>Vectors of four doubles.</summary>
internal readonly struct Simd256 : ISimd<Vector256<double>>
{
    public static Vector256<double> Broadcast(double value) => Vector256.Create(value);

    public static Vector256<double> Add(Vector256<double> a, Vector256<double> b) => a + b;

    public static Vector256<double> Subtract(Vector256<double> a, Vector256<double> b) => a - b;

    public static Vector256<double> Multiply(Vector256<double> a, Vector256<double> b) => a * b;

    public static Vector256<double> Divide(Vector256<double> a, Vector256<double> b) => a / b;

    public static Vector256<double> Negate(Vector256<double> a) => -a;

    public static Vector256<double> MultiplyAdd(Vector256<double> a, Vector256<double> b, Vector256<double> c) =>
        Vector256.MultiplyAddEstimate(a, b, c);

    public static Vector256<double> Sqrt(Vector256<double> a) => Vector256.Sqrt(a);

    public static Vector256<double> Exp(Vector256<double> a)
    {
        var ordinary = Vector256.LessThanOrEqual(Vector256.Abs(a), Vector256.Create(Simd.LargestVectorExponent));
        var result = Vector256.Exp(a & ordinary);
        return Vector256.AllWhereAllBitsSet(ordinary)
            ? result
            : Vector256.ConditionalSelect(ordinary, result, Simd.ScalarExp(a));
    }

    public static Vector256<double> Log(Vector256<double> a) => Vector256.Log(a);

    public static Vector256<double> IfPositive(Vector256<double> test, Vector256<double> a, Vector256<double> b) =>
        Vector256.ConditionalSelect(Vector256.GreaterThan(test, Vector256<double>.Zero), a, b);
}

/// <summary>Vectors of eight doubles.</summary>
internal readonly struct Simd512 : ISimd<Vector512<double>>
{
    public static Vector512<double> Broadcast(double value) => Vector512.Create(value);

    public static Vector512<double> Add(Vector512<double> a, Vector512<double> b) => a + b;

    public static Vector512<double> Subtract(Vector512<double> a, Vector512<double> b) => a - b;

    public static Vector512<double> Multiply(Vector512<double> a, Vector512<double> b) => a * b;

    public static Vector512<double> Divide(Vector512<double> a, Vector512<double> b) => a / b;

    public static Vector512<double> Negate(Vector512<double> a) => -a;

    public static Vector512<double> MultiplyAdd(Vector512<double> a, Vector512<double> b, Vector512<double> c) =>
        Vector512.MultiplyAddEstimate(a, b, c);

    public static Vector512<double> Sqrt(Vector512<double> a) => Vector512.Sqrt(a);

    public static Vector512<double> Exp(Vector512<double> a)
    {
        var ordinary = Vector512.LessThanOrEqual(Vector512.Abs(a), Vector512.Create(Simd.LargestVectorExponent));
        var result = Vector512.Exp(a & ordinary);
        return Vector512.AllWhereAllBitsSet(ordinary)
            ? result
            : Vector512.ConditionalSelect(ordinary, result, Simd.ScalarExp(a));
    }

    public static Vector512<double> Log(Vector512<double> a) => Vector512.Log(a);

    public static Vector512<double> IfPositive(Vector512<double> test, Vector512<double> a, Vector512<double> b) =>
        Vector512.ConditionalSelect(Vector512.GreaterThan(test, Vector512<double>.Zero), a, b);
}
