using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using System.Text;
using BayesFish.Inference;

namespace BayesFish.Diagnostics.Runs;

/// <summary>Writes draws as CSV in the layout that R's posterior package reads.</summary>
/// <remarks>
/// There are millions of numbers, and the runtime's formatting of them takes as long as sampling them, hence our own.
/// </remarks>
internal static class DrawsFile
{
    private const int Digits = 7;
    private const int WidestCell = 32;
    private const int BlockBytes = 1 << 20;
    private const int MostBlocks = 4;

    // Eight times the character 0.
    private const ulong Zeros = 0x3030303030303030;

    // The four digits of each number below 10,000, the first in the lowest byte.
    private static readonly int[] Quartets = Arrays.Of(10_000, n =>
        n / 1000 | n / 100 % 10 << 8 | n / 10 % 10 << 16 | n % 10 << 24 | 0x30303030
    );

    private static readonly double[] PowersOfTen = [.. Enumerable.Range(0, 23).Select(power => Math.Pow(10, power))];

    /// <param name="path">The file.</param>
    /// <param name="chains">How many chains of equal length the columns hold, one after the other.</param>
    /// <param name="names">The heading of each column.</param>
    /// <param name="columns">Written to seven significant digits.</param>
    /// <param name="threads">That share the formatting.</param>
    public static void Write(string path, int chains, IEnumerable<string> names, double[][] columns, int threads = 1)
    {
        using var file = new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.None, bufferSize: 0);
        file.Write(
            Encoding.UTF8.GetBytes(Csv.Row([".chain", ".iteration", ".draw", .. names.Select(Csv.Cell)]) + "\n")
        );
        var draws = columns[0].Length;
        var rowBytes = (columns.Length + 3) * WidestCell;
        var rows = Math.Max(1, BlockBytes / rowBytes);
        var blocks = Arrays.Of(Math.Min(threads, MostBlocks), _ =>
            GC.AllocateUninitializedArray<byte>(rows * rowBytes)
        );
        for (var first = 0; first < draws; first += rows * blocks.Length)
        {
            int Bound(int block) => Math.Min(draws, first + block * rows);
            var lengths = Workers.Map(blocks.Length, threads, block =>
                FormatRows(columns, draws / chains, Bound(block), Bound(block + 1), blocks[block])
            );
            for (var block = 0; block < blocks.Length; block++)
            {
                file.Write(blocks[block], 0, lengths[block]);
            }
        }
    }

    /// <summary>Returns the number of bytes written. NaN is an empty cell.</summary>
    internal static int Format(double value, Span<byte> text)
    {
        var size = Math.Abs(value);
        if (!(size is >= 1e-8 and < 1e6))
        {
            return !double.IsNaN(value) && value.TryFormat(text, out var written, "G7", CultureInfo.InvariantCulture)
                ? written
                : 0;
        }

        // 0.30103 is log10(2), so this is the number of decimals wanted, or one too many.
        var decimals = Digits - 1 - (int)Math.Floor(Math.ILogB(size) * 0.30103);
        decimals -= size * PowersOfTen[decimals] >= PowersOfTen[Digits] ? 1 : 0;
        var digits = (uint)(size * PowersOfTen[decimals] + 0.5);
        if (digits == PowersOfTen[Digits])
        {
            digits /= 10;
            decimals--;
        }

        // The seven digits and a zero, the first in the lowest byte.
        var characters = (uint)Quartets[digits / 1000] | (ulong)Quartets[digits % 1000 * 10] << 32;
        var significant = sizeof(ulong) - BitOperations.LeadingZeroCount(characters ^ Zeros) / 8;
        var whole = Digits - decimals;

        // A positive number writes over its sign.
        text[0] = (byte)'-';
        var sign = value < 0 ? 1 : 0;
        text = text[sign..];
        if (whole > 0)
        {
            BinaryPrimitives.WriteUInt64LittleEndian(text, characters);
            text[whole] = (byte)'.';
            BinaryPrimitives.WriteUInt64LittleEndian(text[(whole + 1)..], characters >> 8 * whole);
            return sign + (significant > whole ? significant + 1 : whole);
        }

        "0."u8.CopyTo(text);
        BinaryPrimitives.WriteUInt64LittleEndian(text[2..], Zeros);
        BinaryPrimitives.WriteUInt64LittleEndian(text[(2 - whole)..], characters);
        return sign + 2 - whole + significant;
    }

    /// <summary>Returns the number of bytes written.</summary>
    private static int FormatRows(double[][] columns, int perChain, int first, int end, Span<byte> text)
    {
        var length = 0;
        for (var draw = first; draw < end; draw++)
        {
            System.Text.Unicode.Utf8.TryWrite(
                text[length..],
                CultureInfo.InvariantCulture,
                $"{draw / perChain + 1},{draw % perChain + 1},{draw + 1}",
                out var written
            );
            length += written;
            foreach (var column in columns)
            {
                text[length++] = (byte)',';
                length += Format(column[draw], text[length..]);
            }

            text[length++] = (byte)'\n';
        }

        return length;
    }
}
