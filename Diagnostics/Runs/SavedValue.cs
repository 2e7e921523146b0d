using System.Text.Json;
using BayesFish.Models.Input;

namespace BayesFish.Diagnostics.Runs;

/// <summary>A value in a saved <c>run.json</c>, or the lack of one.</summary>
/// <remarks>Asking for what is not there throws an <see cref="InputException"/> that names the key.</remarks>
internal sealed class SavedValue
{
    private readonly string folder;
    private readonly string key;
    private readonly JsonElement element;

    private SavedValue(string folder, string key, JsonElement element)
    {
        this.folder = folder;
        this.key = key;
        this.element = element;
    }

    /// <summary>Whether the key is there, and not null.</summary>
    public bool Exists => element.ValueKind is not (JsonValueKind.Undefined or JsonValueKind.Null);

    public SavedValue this[string name]
    {
        get
        {
            Expect(JsonValueKind.Object, "a table of keys").TryGetProperty(name, out var member);
            return new SavedValue(folder, key.Length == 0 ? name : $"{key}.{name}", member);
        }
    }

    /// <summary>The whole of a folder's file.</summary>
    public static SavedValue Read(string folder)
    {
        using var bytes = new MemoryStream(SavedFiles.Read(folder, RunFile.Name));
        using var reader = new StreamReader(bytes);
        try
        {
            return new SavedValue(folder, "", JsonElement.Parse(reader.ReadToEnd()));
        }
        catch (JsonException error)
        {
            throw SavedFiles.Damaged(folder, RunFile.Name, $"line {error.LineNumber + 1} is not valid JSON");
        }
    }

    /// <summary>This value, or null for a key that may be left out and is.</summary>
    public SavedValue? Optional() => Exists ? this : null;

    public string Text() => Expect(JsonValueKind.String, "text").GetString()!;

    public string[] Texts() => Array.ConvertAll(Items(), item => item.Text());

    public bool Flag() =>
        element.ValueKind switch
        {
            JsonValueKind.True => true,
            JsonValueKind.False => false,
            _ => throw Wrong("true or false"),
        };

    public double Number() => Expect(JsonValueKind.Number, "a number").GetDouble();

    public long LargeWhole() =>
        Expect(JsonValueKind.Number, "a whole number").TryGetInt64(out var value)
            ? value
            : throw Wrong("a whole number");

    public int Whole(int least = int.MinValue)
    {
        if (!Expect(JsonValueKind.Number, "a whole number").TryGetInt32(out var value))
        {
            throw Wrong("a whole number");
        }

        return value >= least ? value : throw Wrong($"{least} or more");
    }

    /// <summary>A member of an enumeration, in any case and with or without hyphens.</summary>
    public T Choice<T>()
        where T : struct, Enum
    {
        var name = Text().Replace("-", "", StringComparison.Ordinal);
        if (Enum.TryParse<T>(name, ignoreCase: true, out var choice) && Enum.IsDefined(choice))
        {
            return choice;
        }

        var names = Enum.GetNames<T>().Select(JsonNamingPolicy.KebabCaseLower.ConvertName);
        throw Wrong($"one of {string.Join(", ", names)}");
    }

    public SavedValue[] Items() =>
        [
            .. Expect(JsonValueKind.Array, "a list")
                .EnumerateArray()
                .Select((item, i) => new SavedValue(folder, $"{key}[{i}]", item)),
        ];

    public IEnumerable<(string Key, SavedValue Value)> Members() =>
        Expect(JsonValueKind.Object, "a table of keys")
            .EnumerateObject()
            .Select(member => (member.Name, new SavedValue(folder, $"{key}.{member.Name}", member.Value)));

    /// <summary>The error for a value that is not what it should be.</summary>
    public InputException Wrong(string expected)
    {
        var subject = key.Length == 0 ? "its content" : key;
        return SavedFiles.Damaged(
            folder,
            RunFile.Name,
            Exists ? $"{subject} should be {expected}" : $"{subject} is missing"
        );
    }

    public override string ToString() => element.ToString();

    private JsonElement Expect(JsonValueKind kind, string expected) =>
        element.ValueKind == kind ? element : throw Wrong(expected);
}
