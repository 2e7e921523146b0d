using System.Runtime.InteropServices;
using BayesFish.Diagnostics.Fitting;
using BayesFish.Inference.Algebra;
using BayesFish.Inference.Engines;
using BayesFish.Inference.Modelling;
using BayesFish.Inference.Optimisation;
using BayesFish.Inference.Sampling;

namespace BayesFish.Diagnostics.Runs;

/// <summary>
/// <c>posterior.bin</c>: the mode, its Hessian and the draws, exactly and in the model's own coordinates.
/// </summary>
/// <remarks>
/// Little-endian, in the order of <see cref="Write(string, Fit)"/>. Every list starts with its length.
/// </remarks>
internal static class PosteriorFile
{
    public const string Name = "posterior.bin";

    private const string CutShort = "it is cut short";
    private const string Misshapen = "its parts do not fit together";

    public static void Write(string folder, Fit fit)
    {
        using var file = new BinaryWriter(new BufferedStream(File.Create(Path.Combine(folder, Name)), 1 << 20));
        var target = fit.Posterior.Target;
        var mode = fit.Mode;
        file.List(target.Coordinates, coordinate => file.Write(coordinate.Name));
        file.Numbers(mode.Point);
        file.Write(target.Potential.At([mode.Point])[0][0]);
        file.Write(mode.Objective);
        file.Matrix(mode.Precision);
        file.Matrix(mode.OuterHessian);
        file.Write(mode.Converged);
        file.Write(mode.MaxGradient);
        file.List(mode.AtBounds, file.Write);
        file.List(mode.Searches, search =>
        {
            file.Numbers(search.Point);
            file.Write(search.Objective);
            file.Write(search.Converged);
        });
        file.Write(fit.Draws is not null);
        if (fit.Draws is { } draws)
        {
            Write(file, draws);
        }

        if (mode.CurvatureFloor > 0)
        {
            file.Write(mode.CurvatureFloor);
        }
    }

    /// <param name="folder">The run.</param>
    /// <param name="target">The posterior of its saved inputs.</param>
    /// <param name="checksum">Of the file, if the run recorded one.</param>
    /// <exception cref="Models.Input.InputException">The file is missing, damaged or not of this posterior.</exception>
    public static (Mode Mode, Draws? Draws) Read(string folder, Target target, string? checksum)
    {
        using var file = new BinaryReader(new MemoryStream(SavedFiles.Read(folder, Name, checksum)));
        try
        {
            var mode = ReadMode(file, target);
            var draws = file.Flag() ? ReadDraws(file, target.Dimension) : null;
            if (checksum is not null && file.Remaining() == sizeof(double))
            {
                mode.CurvatureFloor = file.ReadDouble();
            }

            Require(file.Remaining() == 0, "it goes on past its end");
            return (mode, draws);
        }
        catch (EndOfStreamException)
        {
            throw SavedFiles.Damaged(folder, Name, CutShort);
        }
        catch (InvalidDataException error)
        {
            // A file with the right checksum is as it was written, so the fault lies elsewhere.
            throw checksum is null
                ? SavedFiles.Damaged(folder, Name, error.Message)
                : SavedFiles.Unusable(folder, $"{Name} is intact, but {error.Message}");
        }
    }

    private static Mode ReadMode(BinaryReader file, Target target)
    {
        const string Mismatch = "it does not match the saved inputs";
        var names = file.List(file.Text);
        var point = file.Numbers();
        var potential = file.ReadDouble();
        Require(names.SequenceEqual(target.Coordinates.Select(coordinate => coordinate.Name)), Mismatch);
        Require(point.Length == names.Length && double.IsFinite(potential), Mismatch);
        Require(Math.Abs(target.Potential.At([point])[0][0] - potential) <= 1e-7 * (1 + Math.Abs(potential)), Mismatch);

        var objective = file.ReadDouble();
        var precision = file.Matrix();
        var outerHessian = file.Matrix();
        Require(precision.Size == target.Dimension && outerHessian.Size <= target.Dimension, Misshapen);
        var converged = file.Flag();
        var maxGradient = file.ReadDouble();
        var atBounds = file.List(file.ReadInt32);
        Require(atBounds.All(index => index >= 0 && index < target.Dimension), Misshapen);
        return new Mode(target, point, objective, (i, j) => precision[i, j], outerHessian)
        {
            Converged = converged,
            MaxGradient = maxGradient,
            AtBounds = atBounds,
            Searches = file.List(() => ReadSearch(file, target.Dimension)),
        };
    }

    private static SearchResult ReadSearch(BinaryReader file, int dimension)
    {
        var end = file.Numbers();
        Require(end.Length == 0 || end.Length == dimension, Misshapen);
        return new SearchResult(end.Length == 0 ? null : end, file.ReadDouble(), file.Flag());
    }

    private static void Write(BinaryWriter file, Draws draws)
    {
        file.List(draws.Points, chain => file.List(chain, point => file.Numbers(point)));
        file.List(draws.Transitions, chain => file.List(chain, transition =>
            {
                file.Write(transition.Acceptance);
                file.Write(transition.Energy);
                file.Write(transition.Steps);
                file.Write(transition.Diverged);
                file.Write(transition.HitMaxDepth);
            }));
        file.Write(draws.Thin);
        file.Write(draws.WarmupIterations);
        file.Write(draws.StepSize);
        file.Write(draws.TargetAcceptance);
        file.Write(draws.Gradients);
        file.Write(draws.PathSteps ?? 0);
    }

    private static Draws ReadDraws(BinaryReader file, int dimension)
    {
        var points = file.List(() => file.List(file.Numbers));
        Require(AreEven(points) && points.All(chain => chain.All(point => point.Length == dimension)), Misshapen);
        var transitions = file.List(() =>
            file.List(() =>
                new Transition(file.ReadDouble(), file.ReadDouble(), file.ReadInt32(), file.Flag(), file.Flag())
            )
        );
        Require(AreEven(transitions) && transitions.Length == points.Length, Misshapen);
        var draws = new Draws(
            points,
            transitions,
            Thin: file.ReadInt32(),
            WarmupIterations: file.ReadInt32(),
            StepSize: file.ReadDouble(),
            TargetAcceptance: file.ReadDouble(),
            Gradients: file.ReadInt64()
        );

        // 0 stands for NUTS, and so does a file that ends here.
        var pathSteps = file.Remaining() > 0 ? file.ReadInt32() : 0;
        return draws with { PathSteps = pathSteps > 0 ? pathSteps : null };
    }

    private static bool AreEven<T>(T[][] chains) =>
        chains.Length > 0 && chains.All(chain => chain.Length > 0 && chain.Length == chains[0].Length);

    private static void List<T>(this BinaryWriter file, IReadOnlyList<T> items, Action<T> write)
    {
        file.Write(items.Count);
        foreach (var item in items)
        {
            write(item);
        }
    }

    private static T[] List<T>(this BinaryReader file, Func<T> read) =>
        [.. Enumerable.Range(0, file.Length(bytesOfItem: 1)).Select(_ => read())];

    private static void Numbers(this BinaryWriter file, ReadOnlySpan<double> values)
    {
        file.Write(values.Length);
        file.Write(MemoryMarshal.AsBytes(values));
    }

    private static double[] Numbers(this BinaryReader file)
    {
        var values = new double[file.Length(sizeof(double))];
        file.BaseStream.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
        return values;
    }

    private static void Matrix(this BinaryWriter file, SymmetricMatrix matrix) =>
        file.List([.. Enumerable.Range(0, matrix.Size)], i =>
            file.Numbers([.. Enumerable.Range(0, i + 1).Select(j => matrix[i, j])])
        );

    private static SymmetricMatrix Matrix(this BinaryReader file)
    {
        var rows = file.List(file.Numbers);
        Require(rows.Index().All(row => row.Item.Length == row.Index + 1), Misshapen);
        return SymmetricMatrix.From(rows.Length, (i, j) => rows[Math.Max(i, j)][Math.Min(i, j)]);
    }

    private static bool Flag(this BinaryReader file)
    {
        var value = file.ReadByte();
        Require(value <= 1, Misshapen);
        return value == 1;
    }

    private static string Text(this BinaryReader file)
    {
        try
        {
            return file.ReadString();
        }
        catch (Exception error) when (error is FormatException or IOException)
        {
            throw new InvalidDataException(Misshapen, error);
        }
    }

    /// <summary>The length of a list, which the rest of the file must have room for.</summary>
    private static int Length(this BinaryReader file, int bytesOfItem)
    {
        var length = file.ReadInt32();
        Require(length >= 0, Misshapen);
        Require((long)length * bytesOfItem <= file.Remaining(), CutShort);
        return length;
    }

    private static long Remaining(this BinaryReader file) => file.BaseStream.Length - file.BaseStream.Position;

    private static void Require(bool holds, string fault)
    {
        if (!holds)
        {
            throw new InvalidDataException(fault);
        }
    }
}
