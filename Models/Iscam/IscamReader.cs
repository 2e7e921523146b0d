using System.Globalization;
using BayesFish.Models.Input;

namespace BayesFish.Models.Iscam;

/// <summary>Reads the input of iscam's delay-difference model. docs/iscam.md lists what is used, noted and refused.</summary>
internal static class IscamReader
{
    /// <summary>Reads a data file and the .ctl of the same name, or a pointer file (iscam.dat) that names the two.</summary>
    /// <exception cref="InputException">At the first mistake or unsupported setting; later values depend on earlier counts.</exception>
    public static IscamInput Read(string datPath, InputFiles files)
    {
        AdmbText Open(string path, Location namedAt) => new(path, files.ReadText(path, namedAt));

        var data = Open(datPath, new Location(datPath));
        var (controlPath, controlNamedAt) = (Path.ChangeExtension(datPath, ".ctl"), new Location(datPath));
        List<string> notes = [];
        if (data.Peek().EndsWith(".dat", ignoreCase: true, CultureInfo.InvariantCulture))
        {
            var pointer = data;
            string NextPath(string what) => Path.Combine(Path.GetDirectoryName(datPath) ?? "", pointer.Word(what).Replace('\\', '/'));

            data = Open(NextPath("the name of the data file"), pointer.Where);
            (controlPath, controlNamedAt) = (NextPath("the name of the control file"), pointer.Where);
            if (pointer.Remaining > 0)
            {
                notes.Add($"Not read: {string.Join(", ", AdmbText.Many(pointer.Remaining, _ => pointer.Word("a file name")))}.");
            }
        }

        return new IscamDataReader(data, notes).Read(() => Open(controlPath, controlNamedAt));
    }
}
