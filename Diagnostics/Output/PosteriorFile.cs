using System.Runtime.InteropServices;
using BayesFish.Diagnostics.Fitting;
using BayesFish.Inference.Algebra;
using BayesFish.Inference.Engines;
using BayesFish.Inference.Modelling;
using BayesFish.Inference.Optimisation;
using BayesFish.Inference.Sampling;

namespace BayesFish.Diagnostics.Output;

/// <summary><c>posterior.bin</c>: the mode, its Hessian and the draws, exactly and in the model's own coordinates.</summary>
/// <remarks>Little-endian, in the order of <see cref="Write(string, Fit)"/>. Every list starts with its length.</remarks>
internal static class PosteriorFile
{
    public const string Name = "posterior.bin";

    public static void Write(string folder, Fit fit)
    {
        using var file = new BinaryWriter(new BufferedStream(File.Create(Path.Combine(folder, Name)), 1 << 20));
        var (target, mode) = (fit.Posterior.Target, fit.Mode);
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
    }

    /// <exception cref="InvalidDataException">The file is not of this posterior.</exception>
    /// <exception cref="IOException">It is missing or cut short.</exception>
    public static (Mode Mode, Draws? Draws) Read(string folder, Target target)
    {
        using var file = new BinaryReader(new MemoryStream(File.ReadAllBytes(Path.Combine(folder, Name))));
        var (names, point, potential) = (file.List(file.ReadString), file.Numbers(), file.ReadDouble());
        if (!names.SequenceEqual(target.Coordinates.Select(coordinate => coordinate.Name)) || point.Length != names.Length
            || !(Math.Abs(target.Potential.At([point])[0][0] - potential) <= 1e-7 * (1 + Math.Abs(potential))))
        {
            throw new InvalidDataException($"{Name} does not match the saved inputs");
        }

        var mode = new Mode(target, point, file.ReadDouble(), file.Matrix(), file.Matrix())
        {
            Converged = file.ReadBoolean(),
            MaxGradient = file.ReadDouble(),
            AtBounds = file.List(file.ReadInt32),
            Searches = file.List(() => new SearchResult(file.Numbers() is [_, ..] end ? end : null, file.ReadDouble(), file.ReadBoolean())),
        };
        return (mode, file.ReadBoolean() ? ReadDraws(file) : null);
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

    private static Draws ReadDraws(BinaryReader file) => new(
        file.List(() => file.List(file.Numbers)),
        file.List(() => file.List(
            () => new Transition(file.ReadDouble(), file.ReadDouble(), file.ReadInt32(), file.ReadBoolean(), file.ReadBoolean()))),
        file.ReadInt32(), file.ReadInt32(), file.ReadDouble(), file.ReadDouble(), file.ReadInt64())
    {
        // 0 stands for NUTS, and so does a file that ends here.
        PathSteps = file.BaseStream.Position < file.BaseStream.Length && file.ReadInt32() is > 0 and var steps ? steps : null,
    };

    private static void List<T>(this BinaryWriter file, IReadOnlyList<T> items, Action<T> write)
    {
        file.Write(items.Count);
        foreach (var item in items)
        {
            write(item);
        }
    }

    private static T[] List<T>(this BinaryReader file, Func<T> read) => [.. Enumerable.Range(0, file.Length()).Select(_ => read())];

    private static void Numbers(this BinaryWriter file, ReadOnlySpan<double> values)
    {
        file.Write(values.Length);
        file.Write(MemoryMarshal.AsBytes(values));
    }

    private static double[] Numbers(this BinaryReader file)
    {
        var values = new double[file.Length()];
        file.BaseStream.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
        return values;
    }

    private static void Matrix(this BinaryWriter file, SymmetricMatrix matrix) => file.List(
        [.. Enumerable.Range(0, matrix.Size)], i => file.Numbers([.. Enumerable.Range(0, i + 1).Select(j => matrix[i, j])]));

    private static SymmetricMatrix Matrix(this BinaryReader file)
    {
        var rows = file.List(file.Numbers);
        return SymmetricMatrix.From(rows.Length, (i, j) => rows[Math.Max(i, j)][Math.Min(i, j)]);
    }

    private static int Length(this BinaryReader file) => file.ReadInt32() is >= 0 and var length && length <= file.BaseStream.Length
        ? length
        : throw new InvalidDataException($"{Name} is damaged");
}
