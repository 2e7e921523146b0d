using System.Text;
using BayesFish.Diagnostics.Figures;
using BayesFish.Diagnostics.Output;
using static System.Net.WebUtility;

namespace BayesFish.Diagnostics.Pages;

/// <summary>Builds a report: one HTML file that needs no script, network or other file. All text is escaped.</summary>
internal sealed class Page(string Title, string Subtitle)
{
    public const string FileName = "report.html";
    public const string FigureFolder = "figures";

    // A block is made when the page is saved, from the figures as rendered.
    private readonly List<Func<RenderedFigure[], string>> blocks = [];
    private readonly List<string> sections = [];
    private readonly List<(Figure Figure, string Name)> figures = [];
    private readonly HashSet<string> names = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Starts a section, which the table of contents lists.</summary>
    public Page Section(string title)
    {
        sections.Add(title);
        return Add($"<h2 id=\"section-{sections.Count}\">{HtmlEncode(title)}</h2>");
    }

    /// <summary>A prominent opening statement.</summary>
    public Page Lead(string text) => Add($"<p class=\"lead\">{HtmlEncode(text)}</p>");

    public Page Paragraph(string text) => Add($"<p>{HtmlEncode(text)}</p>");

    public Page List(params IEnumerable<string> items) =>
        Add($"<ul>{string.Concat(items.Select(item => $"<li>{HtmlEncode(item)}</li>"))}</ul>");

    /// <summary>A table whose numeric columns align right. A long one is folded on screen and printed in full.</summary>
    public Page Table(string[] header, IEnumerable<string[]> rows, string? caption = null) => Add(Markup.Table(header, [.. rows], caption));

    public Page Checklist(IEnumerable<Check> checks) => Add(Markup.Checklist(checks));

    public Page Code(string text) => Add($"<pre><code>{HtmlEncode(text)}</code></pre>");

    /// <summary>A link to a file, by a path relative to the page. It is never read as a web address.</summary>
    public Page Link(string text, string relativePath) => Add($"<p>{Markup.Link(text, relativePath)}</p>");

    /// <summary>A numbered figure. Its files take its name, made safe, with a number added if that is taken.</summary>
    public Page Figure(Figure figure)
    {
        var name = FileNames.Unique(figure.Name, names);
        var index = figures.Count;
        figures.Add((figure, name));
        blocks.Add(rendered => Markup.Figure(rendered[index], index + 1, $"{FigureFolder}/{name}"));
        return this;
    }

    /// <summary>Writes the page, and each figure as PNG, SVG and CSV, rendering on the given threads (every core unless given).</summary>
    public void Save(string folder, int? threads = null)
    {
        Directory.CreateDirectory(figures.Count > 0 ? Path.Combine(folder, FigureFolder) : folder);
        var rendered = RenderFigures(threads ?? Environment.ProcessorCount);
        foreach (var ((_, name), figure) in figures.Zip(rendered))
        {
            var stem = Path.Combine(folder, FigureFolder, name);
            File.WriteAllBytes(stem + ".png", figure.Png);
            File.WriteAllText(stem + ".svg", figure.Svg);
            File.WriteAllText(stem + ".csv", figure.Csv);
        }

        var body = new StringBuilder().AppendJoin('\n', blocks.Select(block => block(rendered)));
        File.WriteAllText(Path.Combine(folder, FileName), Markup.Document(Title, Subtitle, sections, body.ToString()));
    }

    private RenderedFigure[] RenderFigures(int threads)
    {
        var rendered = new RenderedFigure[figures.Count];
        var options = new ParallelOptions { MaxDegreeOfParallelism = threads };
        Parallel.For(0, figures.Count, options, index => rendered[index] = FigureRenderer.Render(figures[index].Figure));
        return rendered;
    }

    private Page Add(string html)
    {
        blocks.Add(_ => html);
        return this;
    }
}
