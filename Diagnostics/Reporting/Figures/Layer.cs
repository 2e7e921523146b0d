using System.Text.Json.Serialization;

namespace BayesFish.Diagnostics.Reporting.Figures;

/// <summary>Something drawn in a panel. Values that are NaN or infinite are gaps.</summary>
/// <param name="Label">The name in the legend, where layers of one kind, label and colour share an entry.</param>
[JsonDerivedType(typeof(Line), nameof(Line))]
[JsonDerivedType(typeof(Band), nameof(Band))]
[JsonDerivedType(typeof(Points), nameof(Points))]
[JsonDerivedType(typeof(Bubbles), nameof(Bubbles))]
[JsonDerivedType(typeof(Bars), nameof(Bars))]
[JsonDerivedType(typeof(Rule), nameof(Rule))]
[JsonDerivedType(typeof(Region), nameof(Region))]
[JsonDerivedType(typeof(Landmark), nameof(Landmark))]
[JsonDerivedType(typeof(CornerNote), nameof(CornerNote))]
[JsonDerivedType(typeof(Heatmap), nameof(Heatmap))]
internal abstract record Layer(string Label)
{
    public Hue Colour { get; init; }

    public bool InLegend { get; init; } = true;
}

/// <summary>Points joined in the order given.</summary>
internal sealed record Line(string Label, double[] X, double[] Y) : Layer(Label)
{
    public bool Dashed { get; init; }

    public bool Thin { get; init; }

    public bool Markers { get; init; }
}

/// <summary>A translucent interval around a curve.</summary>
internal sealed record Band(string Label, double[] X, double[] Lower, double[] Upper) : Layer(Label);

/// <summary>Dots, with error bars where both <see cref="Lower"/> and <see cref="Upper"/> are given.</summary>
internal sealed record Points(string Label, double[] X, double[] Y) : Layer(Label)
{
    public double[]? Lower { get; init; }

    public double[]? Upper { get; init; }

    /// <summary>Small and translucent, for clouds of thousands.</summary>
    public bool Faint { get; init; }
}

/// <summary>Discs whose areas are in proportion to the sizes of some values.</summary>
/// <param name="Label">The name in the legend.</param>
/// <param name="X">Of each centre.</param>
/// <param name="Y">Of each centre.</param>
/// <param name="Values">Their signs are not shown.</param>
/// <param name="Largest">Values beyond this are drawn as it is.</param>
/// <param name="Diameter">Of that disc, in the units of the SVG.</param>
internal sealed record Bubbles(string Label, double[] X, double[] Y, double[] Values, double Largest, double Diameter)
    : Layer(Label);

/// <summary>Bars from zero, centred on X, with a width in the units of X.</summary>
internal sealed record Bars(string Label, double[] X, double[] Y, double Width) : Layer(Label);

/// <summary>A dashed reference line across the panel. The axis stretches to include it.</summary>
internal sealed record Rule(string Label, double Value, bool Vertical) : Layer(Label);

/// <summary>Pale shading that does not affect the axis limits. Its edges may be infinite.</summary>
internal sealed record Region(string Label, double X0, double X1, double Y0, double Y1) : Layer(Label);

/// <summary>One large outlined dot that stands out from all others.</summary>
internal sealed record Landmark(string Label, double X, double Y) : Layer(Label);

/// <summary>The label, written just outside a corner of the panel, where it hides no data.</summary>
internal sealed record CornerNote(string Label, bool Right, bool Top) : Layer(Label);

/// <summary>
/// A matrix from blue at Min through white to red at Max. Cell [row, column] is at x = column, y = row; row 0 is on
/// top.
/// </summary>
internal sealed record Heatmap(string Label, double[,] Values, double Min, double Max) : Layer(Label);
