using System.Text;
using BayesFish.Diagnostics.Reporting.Figures;
using BayesFish.Diagnostics.Runs;
using BayesFish.Inference;
using static System.Net.WebUtility;

namespace BayesFish.Diagnostics.Reporting.Pages;

/// <summary>Builds a report: one HTML file that needs no script, network or other file. All text is escaped.</summary>
internal sealed class Page(string Title, string Subtitle)
{
    public const string FileName = ResultNames.Report;
    public const string FigureFolder = ResultNames.Figures;

    // More would push the results off the first screen.
    public const int MostCautions = 3;

    private readonly List<Block> blocks = [];
    private RenderedFigure[]? renderedEarly;

    /// <summary>The page that <see cref="Save"/> wrote to a folder, with its links as seen from another.</summary>
    public static Page Load(string folder, string seenFrom)
    {
        var file = PageFile.Read(folder);
        var way = Path.GetRelativePath(seenFrom, folder);
        var page = new Page(file.Title, file.Subtitle);
        page.blocks.AddRange(
            file.Blocks.Select(block =>
                block is Block.Link link && way != "." ? link with { Path = $"{way}/{link.Path}" } : block
            )
        );
        return page;
    }

    /// <summary>Failures and warnings, in the order in which <see cref="Cautions"/> takes them.</summary>
    public static Check[] Ordered(IEnumerable<Check> checks)
    {
        // A study's own warnings come after those of its fits, which its reader has not otherwise seen.
        bool IsOwnWarning(Check check) => check.Verdict == Verdict.Warn && check.Kind.Subject == CheckSubject.Other;
        return [.. Check.Ranked(checks).OrderBy(IsOwnWarning)];
    }

    /// <summary>Starts a section, which the table of contents lists.</summary>
    public Page Section(string title) => Add(new Block.Section(title));

    /// <summary>A prominent opening statement.</summary>
    public Page Lead(string text) => Add(new Block.Lead(text));

    public Page Paragraph(string text) => Add(new Block.Paragraph(text));

    public Page List(params IEnumerable<string> items) => Add(new Block.List([.. items]));

    /// <summary>
    /// A table whose numeric columns align right. A long one is folded on screen and printed in full.
    /// </summary>
    public Page Table(string[] header, IEnumerable<string[]> rows, string? caption = null)
    {
        var table = new Block.Table(header, [.. rows], caption);
        return table.Rows.Any(row => row.Length > header.Length)
            ? throw new ArgumentException("A row has more cells than the header.", nameof(rows))
            : Add(table);
    }

    public Page Checklist(IEnumerable<Check> checks) => Add(new Block.Checklist([.. checks]));

    /// <summary>
    /// The gravest failures and warnings, to stand under the lead. It adds nothing if there are none.
    /// </summary>
    public Page Cautions(IEnumerable<Check> checks)
    {
        var findings = Ordered(checks);
        if (findings.Length == 0)
        {
            return this;
        }

        Add(new Block.Cautions([.. findings.Take(MostCautions)]));
        var others = findings.Skip(MostCautions).Select(check => check.Name).Distinct();
        return others.Any() ? Paragraph($"See also, under Checks: {string.Join("; ", others)}.") : this;
    }

    /// <summary>Puts warnings that were found after the page was made before all else on it.</summary>
    public Page Foreword(IReadOnlyList<Check> warnings)
    {
        if (warnings.Count > 0)
        {
            blocks.Insert(0, new Block.Cautions([.. warnings]));
        }

        return this;
    }

    public Page Code(string text) => Add(new Block.Code(text));

    /// <summary>A link to a file, by a path relative to the page. It is never read as a web address.</summary>
    public Page Link(string text, string relativePath) => Add(new Block.Link(text, relativePath));

    /// <summary>A numbered figure. Its files take its name, made safe, with a number added if that is taken.</summary>
    public Page Figure(Figure figure) => Add(new Block.Picture(figure));

    /// <summary>Adds a line to the page's first checklist.</summary>
    public Page LateCheck(Check check)
    {
        var place = blocks.FindIndex(block => block is Block.Checklist);
        blocks[place] = new Block.Checklist([.. ((Block.Checklist)blocks[place]).Checks, check]);
        return this;
    }

    /// <summary>Does the slow part of <see cref="Draw"/> ahead of it, and writes nothing.</summary>
    public void RenderFigures(int threads) => renderedEarly = Render(threads);

    /// <summary>Keeps the page's content for <see cref="Load"/>, and draws it unless the run is quick.</summary>
    public void Save(string folder, int? threads = null, bool isQuick = false)
    {
        if (!isQuick)
        {
            Draw(folder, threads);
        }

        new PageFile(Title, Subtitle, [.. blocks]).Write(folder);
    }

    /// <summary>
    /// Writes the page, and each figure as PNG, SVG and CSV, rendering on the given threads (every core unless given).
    /// </summary>
    public void Draw(string folder, int? threads = null)
    {
        var rendered = renderedEarly ?? Render(threads ?? Environment.ProcessorCount);
        Directory.CreateDirectory(rendered.Length > 0 ? Path.Combine(folder, FigureFolder) : folder);

        var sections = new List<string>();
        var names = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        string Heading(string title)
        {
            sections.Add(title);
            return $"<h2 id=\"section-{sections.Count}\">{HtmlEncode(title)}</h2>";
        }

        string NextFigure()
        {
            var figure = rendered[names.Count];
            var stem = $"{FigureFolder}/{FileNames.Unique(figure.Figure.Name, names)}";
            File.WriteAllBytes(Path.Combine(folder, stem + ".png"), figure.Png);
            File.WriteAllText(Path.Combine(folder, stem + ".svg"), figure.Svg);
            File.WriteAllText(Path.Combine(folder, stem + ".csv"), figure.Csv);
            return Markup.Figure(figure, names.Count, stem);
        }

        var body = blocks.ConvertAll(block =>
            block switch
            {
                Block.Section section => Heading(section.Title),
                Block.Lead lead => $"<p class=\"lead\">{HtmlEncode(lead.Text)}</p>",
                Block.Paragraph paragraph => $"<p>{HtmlEncode(paragraph.Text)}</p>",
                Block.List list =>
                    $"<ul>{string.Concat(list.Items.Select(item => $"<li>{HtmlEncode(item)}</li>"))}</ul>",
                Block.Table table => Markup.Table(table.Header, table.Rows, table.Caption),
                Block.Checklist list => Markup.Checklist(list.Checks),
                Block.Cautions cautions => Markup.CheckItems(cautions.Checks),
                Block.Code code => $"<pre><code>{HtmlEncode(code.Text)}</code></pre>",
                Block.Link link => $"<p>{Markup.Link(link.Text, link.Path)}</p>",
                Block.Picture => NextFigure(),
                _ => throw new InvalidOperationException("The page has a part of an unknown kind."),
            }
        );
        using var file = new StreamWriter(Path.Combine(folder, FileName), append: false, new UTF8Encoding(), 1 << 16);
        foreach (var part in body.Prepend(Markup.Opening(Title, Subtitle, sections)).Append(Markup.Closing))
        {
            file.Write(part);
            file.Write('\n');
        }
    }

    private RenderedFigure[] Render(int threads)
    {
        Figure[] figures = [.. blocks.OfType<Block.Picture>().Select(picture => picture.Figure)];

        // The figures with the most layers go first, so that no thread is left with one at the end.
        int Layers(int i) => figures[i].Panels.Sum(panel => panel.Layers.Count);
        int[] order = [.. Enumerable.Range(0, figures.Length).OrderByDescending(Layers)];
        var rendered = new RenderedFigure[figures.Length];
        Workers.For(order.Length, threads, i => rendered[order[i]] = FigureRenderer.Render(figures[order[i]]));
        return rendered;
    }

    private Page Add(Block block)
    {
        renderedEarly = null;
        blocks.Add(block);
        return this;
    }
}
