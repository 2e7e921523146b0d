using System.Text.RegularExpressions;
using nietras.SeparatedValues;

namespace BayesFish.Models.Input;

/// <summary>How the lines of a data file divide into cells.</summary>
/// <param name="Separator">A semicolon, tab or comma, or a space for any run of white space.</param>
internal sealed partial record Dialect(char Separator)
{
    // A separator is sought among these in order, as a name is likelier to hold a comma than a tab or a semicolon.
    private const string Separators = ";\t,";

    /// <summary>Judges by the header, which has no decimal commas to mislead.</summary>
    public static Dialect Detect(string header)
    {
        var bare = PaddedComma().Replace(Quoted().Replace(header, "_"), ",").Trim();
        return new Dialect(Separators.FirstOrDefault(bare.Contains, ' '));
    }

    /// <summary>Removes a comment: a line that starts with #, or the rest of a line from a # that stands alone outside quotes.</summary>
    public static string StripComment(string line) => line.Contains('#') ? Comment().Replace(line, "${quoted}") : line;

    /// <summary>The cells of each line, unquoted and trimmed. No line may be blank or leave a quote open.</summary>
    public List<string[]> Split(IEnumerable<string> lines)
    {
        var separator = Separator;
        if (separator == ' ')
        {
            separator = '\t';
            lines = lines.Select(line => QuotedOrSpace().Replace(line.Trim(), match => match.Value[0] == '"' ? match.Value : "\t"));
        }

        var options = Sep.New(separator).Reader() with
        {
            HasHeader = false,
            DisableColCountCheck = true,
            Unescape = true,
            Trim = SepTrim.All,
        };
        using var reader = options.FromText(string.Join('\n', lines));
        var rows = new List<string[]>();
        foreach (var row in reader)
        {
            var cells = new string[row.ColCount];
            for (var column = 0; column < cells.Length; column++)
            {
                cells[column] = row[column].ToString().Trim();
            }

            rows.Add(cells);
        }

        return rows;
    }

    [GeneratedRegex("\"[^\"]*\"")]
    private static partial Regex Quoted();

    [GeneratedRegex(@"\s*,\s*")]
    private static partial Regex PaddedComma();

    [GeneratedRegex(@"""[^""]*""|\s+")]
    private static partial Regex QuotedOrSpace();

    [GeneratedRegex(@"^\s*#.*|(?<quoted>""[^""]*"")|\s#(\s.*)?$")]
    private static partial Regex Comment();
}
