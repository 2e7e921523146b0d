using System.Text.Json;
using System.Text.Json.Serialization;
using BayesFish.Models.Input;

namespace BayesFish.Diagnostics.Runs;

/// <summary>What a result was made from, kept in its folder so that another run does not replace it unasked.</summary>
/// <param name="Command">As typed.</param>
/// <param name="Inputs">Files or saved runs, as typed.</param>
/// <param name="Places">
/// The inputs as seen from the folder, which holds from any working folder and after the whole project is moved.
/// Only a folder under <c>out</c> can be chosen by default, so any other has none.
/// </param>
internal sealed record ResultOrigin(string Command, string[] Inputs, string[] Places)
{
    public const string FileName = ".bayesfish-origin";
    public const string DefaultParent = "out";

    private static readonly ResultOrigin Unknown = new("", [], []);

    /// <summary>The origin of a result that is to be written to a folder.</summary>
    public static ResultOrigin Of(string command, string[] inputs, string folder)
    {
        var full = Full(folder);
        var places = inputs.Select(input => Path.GetRelativePath(full, Full(input)).Replace('\\', '/'));
        var canBeDefault = Path.GetFileName(Path.GetDirectoryName(full)) == DefaultParent;
        return new ResultOrigin(command, inputs, canBeDefault ? [.. places] : []);
    }

    /// <summary>That of the result in a folder, or null for none. An unknown origin matches no command.</summary>
    public static ResultOrigin? Read(string folder)
    {
        if (!File.Exists(Path.Combine(folder, OutputFolder.ManifestName)))
        {
            return null;
        }

        try
        {
            if (File.Exists(Path.Combine(folder, FileName)))
            {
                return JsonSerializer.Deserialize(SavedFiles.Read(folder, FileName), OriginJson.Default.ResultOrigin)
                    ?? Unknown;
            }

            // Format 1 has only the input as it was typed.
            var run = new SavedRun(folder);
            return Of(run.Command, [run.Json["input"].Text()], folder);
        }
        catch (Exception error) when (error is JsonException or InputException)
        {
            return Unknown;
        }
    }

    public bool IsSameAs(ResultOrigin other) =>
        Command == other.Command
        && Places.SequenceEqual(other.Places)
        && (Places.Length > 0 || Inputs.SequenceEqual(other.Inputs));

    public void Write(string folder) =>
        File.WriteAllBytes(
            Path.Combine(folder, FileName),
            JsonSerializer.SerializeToUtf8Bytes(this, OriginJson.Default.ResultOrigin)
        );

    public override string ToString() =>
        Command.Length == 0 ? "an earlier result" : $"the result of \"{Command} {string.Join(' ', Inputs)}\"";

    private static string Full(string path) =>
        Path.TrimEndingDirectorySeparator(Path.GetFullPath(string.IsNullOrWhiteSpace(path) ? "." : path));
}

/// <summary>How a <see cref="ResultOrigin"/> is read and written, without reflection.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true
)]
[JsonSerializable(typeof(ResultOrigin))]
internal sealed partial class OriginJson : JsonSerializerContext;
