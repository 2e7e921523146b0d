namespace BayesFish.Models.Input;

/// <summary>What the user says of a data file where the file itself leaves a doubt.</summary>
/// <param name="Sheet">The sheet of a workbook.</param>
internal sealed record TableOptions(string? Sheet = null)
{
    /// <summary>The options in one entry of <c>[data]</c>.</summary>
    public static TableOptions Of(Section source) => new(source.Has("sheet") ? source.Text("sheet") : null);
}
