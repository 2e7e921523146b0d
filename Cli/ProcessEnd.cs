using System.Runtime.InteropServices;

namespace BayesFish.Cli;

/// <summary>Ends the process without libtorch's tidying, which takes a tenth of a second and saves nothing.</summary>
internal static partial class ProcessEnd
{
    /// <summary>Every file must have been closed. Where it has no quick way it returns the code.</summary>
    public static int With(int code)
    {
        Console.Out.Flush();
        Console.Error.Flush();

        // The runtime restores a terminal's settings at its own exit only if keys were read, and the tool reads none.
        if (OperatingSystem.IsLinux())
        {
            ExitAtOnce(code);
        }

        return code;
    }

    [LibraryImport("libc", EntryPoint = "_exit")]
    private static partial void ExitAtOnce(int code);
}
