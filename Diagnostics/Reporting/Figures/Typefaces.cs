using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using SkiaSharp;

namespace BayesFish.Diagnostics.Reporting.Figures;

/// <summary>
/// Inter (SIL Open Font License 1.1), embedded at build time so that figures need no font from the system.
/// </summary>
internal static class Typefaces
{
    private static readonly Dictionary<string, byte[]> Files = ReadFiles();

    public static SKTypeface Regular { get; } =
        SKTypeface.FromData(SKData.CreateCopy(Files["/Assets/Inter-Regular.ttf"]));

    public static SKTypeface Bold { get; } =
        SKTypeface.FromData(SKData.CreateCopy(Files["/Assets/Inter-SemiBold.ttf"]));

    // The package keeps its files in one resource: the index's length, a version, a count, the entries, then the
    // contents.
    private static Dictionary<string, byte[]> ReadFiles()
    {
        using var reader = new BinaryReader(new MemoryStream(ReadResource("!AvaloniaResources")));
        var start = sizeof(int) + reader.ReadInt32();
        _ = reader.ReadInt32();
        var entries = Enumerable
            .Range(0, reader.ReadInt32())
            .Select(_ => (Name: reader.ReadString(), Offset: reader.ReadInt32(), Length: reader.ReadInt32()))
            .ToList();
        return entries.ToDictionary(
            entry => entry.Name,
            entry =>
            {
                reader.BaseStream.Position = start + entry.Offset;
                return reader.ReadBytes(entry.Length);
            }
        );
    }

    /// <summary>From the package's assembly, which the native tool cannot load and so reads as a file.</summary>
    private static byte[] ReadResource(string name)
    {
        using var package = new PEReader(typeof(Typefaces).Assembly.GetManifestResourceStream("InterFonts")!);
        var metadata = package.GetMetadataReader();
        var resource = metadata
            .ManifestResources.Select(metadata.GetManifestResource)
            .Single(one => metadata.StringComparer.Equals(one.Name, name));
        var resources = package.GetSectionData(package.PEHeaders.CorHeader!.ResourcesDirectory.RelativeVirtualAddress);
        var reader = resources.GetReader();
        reader.Offset = (int)resource.Offset;
        return reader.ReadBytes(reader.ReadInt32());
    }
}
