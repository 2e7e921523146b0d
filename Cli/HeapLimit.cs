using System.Globalization;
using System.Runtime.CompilerServices;

namespace BayesFish.Cli;

/// <summary>Makes <c>DOTNET_GCHeapHardLimit</c> mean the same to the native tool as to any .NET program.</summary>
internal static class HeapLimit
{
    /// <summary>
    /// The native runtime reads the hexadecimal number only if it has no <c>0x</c>, and else ignores it.
    /// </summary>
    public static void Apply()
    {
        if (
            !RuntimeFeature.IsDynamicCodeCompiled
            && Environment.GetEnvironmentVariable("DOTNET_GCHeapHardLimit") is ['0', 'x' or 'X', .. var digits]
            && ulong.TryParse(digits, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var bytes)
        )
        {
            AppContext.SetData("GCHeapHardLimit", bytes);
            try
            {
                GC.RefreshMemoryLimit();
            }
            catch (InvalidOperationException)
            {
                Console.Error.WriteLine("DOTNET_GCHeapHardLimit is ignored: it is less than the tool needs to start.");
            }
        }
    }
}
