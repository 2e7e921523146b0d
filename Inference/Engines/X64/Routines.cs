namespace BayesFish.Inference.Engines.X64;

/// <summary>
/// The exponential and the logarithm as subroutines, right to two units in the last place for every double.
/// </summary>
/// <remarks>
/// Each takes and leaves a value in register 0, and overwrites the first <see cref="Registers"/>; any further values
/// have the same places in the next sets of registers. They have no branches, so no lane's result or time depends on
/// its neighbours.
/// </remarks>
/// <param name="code">Where they are written.</param>
/// <param name="constant">The place of a number.</param>
internal sealed class Routines(InterleavedCode code, Func<double, Operand> constant)
{
    public const int Registers = 5;

    private const int MantissaBits = 52;
    private const double TwoTo52 = 1L << MantissaBits;

    // ln 2 as the nearest double and what that leaves out.
    private const double Ln2 = 0.6931471805599453;
    private const double Ln2Rest = 2.3190468138462996e-17;

    /// <summary>With k the whole number nearest x / ln 2 and r = x - k ln 2, exp x = 2^k exp r.</summary>
    /// <returns>Where it starts.</returns>
    public int WriteExp()
    {
        // Adding this rounds to a whole number, and leaves that in the low bits with twice the bias of an exponent.
        const double Rounder = 1.5 * TwoTo52 + 2 * 1023;
        const int X = 0,
            K = 1,
            Square = 2,
            Even = 3,
            Odd = 4;
        var start = code.Length;

        // Beyond these limits the result is 0 or infinite. A NaN passes through as the second operand.
        code.Move(K, constant(-746));
        code.Write(Opcode.Maximum, X, K, X);
        code.Move(K, constant(710));
        code.Write(Opcode.Minimum, X, K, X);
        code.Move(K, constant(Rounder));
        code.Write(Opcode.Fused231, K, X, constant(1 / Ln2));

        // AVX-512 can scale by k itself, and AVX2 needs its bits.
        var whole = code.IsWide ? K : Even;
        code.Write(Opcode.Subtract, whole, K, constant(Rounder));
        code.Write(Opcode.Fused231, X, whole, constant(-Ln2));
        code.Write(Opcode.Fused231, X, whole, constant(-Ln2Rest));

        // Taylor's series to r^13, as 1 + (r + r²(1/2! + r/3! + ...)).
        var series = new double[12];
        for (var (i, factorial) = (0, 2.0); i < series.Length; factorial *= ++i + 2)
        {
            series[i] = 1 / factorial;
        }

        Polynomial(series, X, Square, Even, Odd);
        code.Write(Opcode.Fused231, X, Even, Square);
        code.Write(Opcode.Add, X, X, constant(1));

        if (code.IsWide)
        {
            code.Write(Opcode.Scale, X, X, K);
            code.Return();
            return start;
        }

        // 2^k comes as two factors, since at either end of the range it is no double itself.
        code.ShiftRight(Even, K, 1);
        code.Write(Opcode.SubtractIntegers, K, K, Even);
        code.ShiftLeft(Even, Even, MantissaBits);
        code.ShiftLeft(K, K, MantissaBits);
        code.Write(Opcode.Multiply, X, X, Even);
        code.Write(Opcode.Multiply, X, X, K);
        code.Return();
        return start;
    }

    /// <summary>With x = 2^k m for m from √½ to √2, and s = (m - 1)/(m + 1), ln x = k ln 2 + 2 artanh s.</summary>
    /// <returns>Where it starts.</returns>
    public int WriteLog()
    {
        const int X = 0,
            K = 1,
            S = 2,
            Square = 3,
            Sum = 4;
        var start = code.Length;

        if (code.IsWide)
        {
            SplitByInstructions(X, K, S);
        }
        else
        {
            SplitByBits(X, K, S);
        }

        // With t = 2s, 2 artanh s = t + t³(1/12 + t²/80 + ...), here to t^19.
        code.Write(Opcode.Subtract, X, S, constant(1));
        code.Move(Sum, constant(0.5));
        code.Write(Opcode.Fused213, S, Sum, Sum);
        code.Write(Opcode.Divide, S, X, S);
        code.Write(Opcode.Multiply, Square, S, S);
        code.Move(Sum, constant(ArtanhTerm(9)));
        for (var term = 8; term > 0; term--)
        {
            code.Write(Opcode.Fused213, Sum, Square, constant(ArtanhTerm(term)));
        }

        code.Write(Opcode.Multiply, X, S, Square);
        code.Write(Opcode.Fused213, X, Sum, S);
        code.Write(Opcode.Fused231, X, K, constant(Ln2));
        code.Return();
        return start;
    }

    private static double ArtanhTerm(int term) => Math.ScaleB(1.0 / (2 * term + 1), -2 * term);

    /// <summary>Into k and m, as <see cref="SplitByBits"/> does. Special values come out in k, or as a NaN m.</summary>
    private void SplitByInstructions(int x, int k, int m) =>
        code.ForEach(
            (plain, set) =>
            {
                plain.Write(Opcode.GetExponent, set + k, 0, set + x);
                plain.Mantissa(set + m, set + x);
                plain.Choose(set + m, Comparison.Greater, constant(Math.BitDecrement(2 * Math.Sqrt(0.5))));
                plain.WriteChosen(Opcode.Multiply, set + m, set + m, constant(0.5));
                plain.WriteChosen(Opcode.Add, set + k, set + k, constant(1));
            }
        );

    private void SplitByBits(int x, int k, int m)
    {
        const int Bias = 2048;
        var root = BitConverter.DoubleToInt64Bits(Math.Sqrt(0.5));

        // A subnormal number is scaled up first. Its bits less those of √½ then hold k above the mantissa, and the
        // place of m in it.
        code.Move(k, constant(1));
        code.Select(k, x, Comparison.Less, constant(Math.ScaleB(1, -1022)), constant(TwoTo52), k);
        code.Write(Opcode.Multiply, m, x, k);
        code.Write(Opcode.SubtractIntegers, k, m, k);
        code.Write(Opcode.AddIntegers, k, k, Bits(((long)(Bias + 1023) << MantissaBits) - root));
        code.Write(Opcode.And, m, k, Bits((1L << MantissaBits) - 1));
        code.Write(Opcode.AddIntegers, m, m, Bits(root));
        code.ShiftRight(k, k, MantissaBits);
        code.Write(Opcode.Or, k, k, constant(TwoTo52));
        code.Write(Opcode.Subtract, k, k, constant(TwoTo52 + Bias));

        // The special values replace k, so that they wait for nothing and come through the last sum.
        code.Select(k, x, Comparison.Equal, constant(0), constant(double.NegativeInfinity), k);
        code.Select(k, x, Comparison.Equal, constant(double.PositiveInfinity), x, k);
        code.Select(k, x, Comparison.NotAtLeast, constant(0), constant(double.NaN), k);
    }

    private Operand Bits(long bits) => constant(BitConverter.Int64BitsToDouble(bits));

    /// <summary>
    /// Sums an even number of terms into <paramref name="even"/>. Even and odd powers go apart, which halves the wait.
    /// </summary>
    private void Polynomial(double[] coefficients, int x, int square, int even, int odd)
    {
        code.Write(Opcode.Multiply, square, x, x);
        code.Move(even, constant(coefficients[^2]));
        code.Move(odd, constant(coefficients[^1]));
        for (var i = coefficients.Length - 4; i >= 0; i -= 2)
        {
            code.Write(Opcode.Fused213, even, square, constant(coefficients[i]));
            code.Write(Opcode.Fused213, odd, square, constant(coefficients[i + 1]));
        }

        code.Write(Opcode.Fused231, even, odd, x);
    }
}
