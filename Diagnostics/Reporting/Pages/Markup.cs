using System.Text;
using System.Text.RegularExpressions;
using BayesFish.Diagnostics.Reporting.Figures;
using static System.Net.WebUtility;

namespace BayesFish.Diagnostics.Reporting.Pages;

/// <summary>The HTML of a page's parts. Arguments are plain text unless named as HTML.</summary>
internal static partial class Markup
{
    private const int LongestOpenTable = 25;
    private const int MostOpenPasses = 6;
    private const int LongestWholeWord = 24;

    // Beyond this size an SVG holds so many points that browsers scroll slowly, and the page shows the PNG.
    private const int LargestSvg = 400_000;

    /// <summary>What follows the last block of a page.</summary>
    public const string Closing = "</main>\n</body>\n</html>";

    public static string Opening(string title, string subtitle, IReadOnlyList<string> sections)
    {
        using var style = new StreamReader(typeof(Markup).Assembly.GetManifestResourceStream("Page.css")!);
        var entries = sections.Select(
            (section, index) => $"<li><a href=\"#section-{index + 1}\">{HtmlEncode(section)}</a></li>"
        );
        var contents =
            sections.Count == 0
                ? ""
                : $"<nav aria-label=\"Contents\"><b>Contents</b><ol>{string.Concat(entries)}</ol></nav>";
        const string Policy = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";
        return $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="{Policy}">
            <link rel="icon" href="data:,">
            <title>{HtmlEncode(title)}</title>
            <style>
            {style.ReadToEnd()}</style>
            </head>
            <body>
            <header><h1>{HtmlEncode(title)}</h1><p>{HtmlEncode(subtitle)}</p></header>
            {contents}
            <main>

            """;
    }

    public static string Table(string[] header, IReadOnlyList<string[]> rows, string? caption)
    {
        if (rows.Any(row => row.Length > header.Length))
        {
            throw new ArgumentException("A row has more cells than the header.", nameof(rows));
        }

        var numeric = header
            .Select((_, column) => IsNumeric(rows.Select(row => row.ElementAtOrDefault(column) ?? "")))
            .ToArray();
        string Row(string tag, string[] cells)
        {
            var html = numeric.Select((isNumeric, i) => Cell(tag, cells.ElementAtOrDefault(i) ?? "", isNumeric));
            return $"<tr>{string.Concat(html)}</tr>\n";
        }

        var body = string.Concat(rows.Select(row => Row("td", row)));
        var table =
            $"<div class=\"scroll\"><table><thead>{Row("th", header)}</thead><tbody>\n{body}</tbody></table></div>";
        if (rows.Count > LongestOpenTable)
        {
            return $"<details><summary>{HtmlEncode(caption ?? "Table")} ({rows.Count} rows)</summary>{table}</details>";
        }

        return caption is null ? table : $"<p class=\"caption\">{HtmlEncode(caption)}</p>{table}";
    }

    /// <summary>Failures, then warnings, then the rest, which are folded on screen if they are many.</summary>
    public static string Checklist(IEnumerable<Check> checks)
    {
        var by = checks.ToLookup(check => check.Verdict);
        string Tally(params (Verdict Verdict, string Word)[] kinds) =>
            string.Join(
                ", ",
                kinds.Where(kind => by.Contains(kind.Verdict)).Select(kind => $"{by[kind.Verdict].Count()} {kind.Word}")
            );
        Check[] quiet = [.. by[Verdict.Pass], .. by[Verdict.NotApplicable]];
        var alarms = Tally((Verdict.Fail, "failed"), (Verdict.Warn, "warned"));
        var rest = Tally((Verdict.Pass, "passed"), (Verdict.NotApplicable, "not applicable"));
        var open = quiet.Length > MostOpenPasses ? "" : " open";
        var details = quiet.Length == 0 ? "" : $"<details{open}><summary>{rest}</summary>{CheckItems(quiet)}</details>";
        return $"<p class=\"caption\">{(alarms.Length > 0 ? alarms : "No check failed or warned")}</p>"
            + CheckItems([.. by[Verdict.Fail], .. by[Verdict.Warn]])
            + details;
    }

    /// <summary>Checks in the order given.</summary>
    public static string CheckItems(IReadOnlyList<Check> checks) =>
        checks.Count > 0 ? $"<ul class=\"checks\">\n{string.Concat(checks.Select(CheckItem))}</ul>" : "";

    public static string Link(string text, string relativePath)
    {
        var segments = relativePath.Split(['/', '\\'], StringSplitOptions.RemoveEmptyEntries);
        var address = string.Join('/', segments.Select(Uri.EscapeDataString))
            .Replace("%3D", "=", StringComparison.Ordinal);
        return $"<a href=\"{address}\">{HtmlEncode(text)}</a>";
    }

    public static string Figure(RenderedFigure rendered, int number, string stem)
    {
        var (type, image) =
            rendered.Svg.Length <= LargestSvg
                ? ("svg+xml", Encoding.UTF8.GetBytes(rendered.Svg))
                : ("png", rendered.Png);
        var title = HtmlEncode(rendered.Figure.Title.TrimEnd('.'));
        return $"""
            <figure class="{(rendered.Figure.Panels.Count > 1 ? "grid" : "single")}">
            <div class="scroll"><img alt="{title}" src="data:image/{type};base64,{Convert.ToBase64String(image)}"></div>
            <figcaption><b>Figure {number}. {title}.</b> {HtmlEncode(rendered.Figure.Caption)}
            <span class="files">{Link("PNG", stem + ".png")} {Link("SVG", stem + ".svg")} {Link(
                "CSV",
                stem + ".csv"
            )}</span>
            </figcaption></figure>
            """;
    }

    private static string CheckItem(Check check)
    {
        var (style, word) = check.Verdict switch
        {
            Verdict.Pass => ("pass", "Pass"),
            Verdict.Warn => ("warn", "Warn"),
            Verdict.Fail => ("fail", "Fail"),
            _ => ("none", "Not applicable"),
        };
        var isInManual = check.IsFinding && CheckKind.All.Contains(check.Kind);
        var pointer = isInManual ? $" See {CheckKind.Manual}#{check.Kind.Anchor} in the manual." : "";
        return $"<li><span class=\"verdict {style}\">{word}</span> <b>{HtmlEncode(check.Name)}</b> "
            + $"<span class=\"detail\">{HtmlEncode(check.Detail + pointer)}</span></li>\n";
    }

    /// <summary>Where the page is too narrow, an interval drops below its estimate and a long word breaks.</summary>
    private static string Cell(string tag, string text, bool isNumeric)
    {
        var html = HtmlEncode(text);
        if (!isNumeric)
        {
            var isLong = text.Split(' ').Any(word => word.Length > LongestWholeWord);
            return isLong ? $"<{tag} class=\"long\">{html}</{tag}>" : $"<{tag}>{html}</{tag}>";
        }

        var interval = html.IndexOf(" (", StringComparison.Ordinal);
        return tag == "td" && interval > 0
            ? $"<td class=\"number pair\">{html[..interval]} <span>{html[(interval + 1)..]}</span></td>"
            : $"<{tag} class=\"number\">{html}</{tag}>";
    }

    // A column is numeric if most of what it holds is: an odd "fixed" does not move it.
    private static bool IsNumeric(IEnumerable<string> cells) =>
        cells.Where(cell => cell is not ("" or "–")).Sum(cell => Number().IsMatch(cell) ? 1 : -1) >= 0;

    [GeneratedRegex(@"^[-−+<>(\[]*[\d∞]([-−–+\d.,e%∞()\[\] ]|to)*$")]
    private static partial Regex Number();
}
