using System.Text.Encodings.Web;
using System.Text.Json;
using BayesFish.Diagnostics.Output;
using BayesFish.Models.Input;

namespace BayesFish.Diagnostics.Simulating;

/// <summary>Settings from TOML and back again.</summary>
internal static class TomlText
{
    private static readonly JsonSerializerOptions Escapes = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    /// <summary>The top table of an assessment file, with overrides applied.</summary>
    public static Setting Read(string path, IEnumerable<string> overrides, InputFiles files)
    {
        var root = TomlReader.ReadDocument(files.ReadText(path, new Location(path)), path);
        foreach (var option in overrides)
        {
            Overrides.Apply(root, option);
        }

        return root;
    }

    public static string Quote(string text) => JsonSerializer.Serialize(text, Escapes);

    public static string Pair(KeyValuePair<string, Setting> member) => $"{Setting.Join("", member.Key)} = {Value(member.Value)}";

    /// <summary>A whole file: plain keys first, then a section for each table.</summary>
    public static string Document(Setting root) => string.Concat(root.Members!.OrderBy(member => member.Value.Members is not null)
        .Select(member => member.Value.Members is { } table
            ? $"\n[{Setting.Join("", member.Key)}]\n{string.Concat(table.Select(inner => Pair(inner) + "\n"))}"
            : Pair(member) + "\n"));

    private static string Value(Setting setting) => setting switch
    {
        { Members: { } table } => $"{{ {string.Join(", ", table.Select(Pair))} }}",
        { Items: { } items } => $"[{string.Join(", ", items.Select(Value))}]",
        { Value: double number } => double.IsInfinity(number) ? (number > 0 ? "inf" : "-inf") : Csv.Number(number),
        { Value: string text } => Quote(text),
        _ => setting.ToString(),
    };
}
