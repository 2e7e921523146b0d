using System.Text.Json.Serialization;
using BayesFish.Diagnostics.Reporting.Figures;

namespace BayesFish.Diagnostics.Reporting.Pages;

/// <summary>
/// One part of a page, as plain text and numbers. <see cref="PageFile"/> saves the names of the kinds.
/// </summary>
[JsonDerivedType(typeof(Section), nameof(Section))]
[JsonDerivedType(typeof(Lead), nameof(Lead))]
[JsonDerivedType(typeof(Paragraph), nameof(Paragraph))]
[JsonDerivedType(typeof(List), nameof(List))]
[JsonDerivedType(typeof(Table), nameof(Table))]
[JsonDerivedType(typeof(Checklist), nameof(Checklist))]
[JsonDerivedType(typeof(Cautions), nameof(Cautions))]
[JsonDerivedType(typeof(Code), nameof(Code))]
[JsonDerivedType(typeof(Link), nameof(Link))]
[JsonDerivedType(typeof(Picture), nameof(Picture))]
internal abstract record Block
{
    internal sealed record Section(string Title) : Block;

    internal sealed record Lead(string Text) : Block;

    internal sealed record Paragraph(string Text) : Block;

    internal sealed record List(string[] Items) : Block;

    internal sealed record Table(string[] Header, string[][] Rows, string? Caption) : Block;

    internal sealed record Checklist(Check[] Checks) : Block;

    internal sealed record Cautions(Check[] Checks) : Block;

    internal sealed record Code(string Text) : Block;

    internal sealed record Link(string Text, string Path) : Block;

    internal sealed record Picture(Figure Figure) : Block;
}
