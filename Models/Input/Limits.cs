namespace BayesFish.Models.Input;

/// <summary>Sizes far beyond any real assessment, which are refused before they exhaust time or memory. See docs/limits.md.</summary>
internal static class Limits
{
    /// <summary>From the first time step of any series to the last of any.</summary>
    public const int TimeSteps = 5000;

    /// <summary>Under one key of <c>[data]</c>.</summary>
    public const int Series = 200;

    /// <summary>The Hessian is dense, so its memory grows as the square of this.</summary>
    public const int Parameters = 10_000;

    /// <summary>Chains times draws times reported quantities.</summary>
    public const long DrawnValues = 250_000_000;

    /// <summary>The parts of a dotted key.</summary>
    public const int Nesting = 32;
}
