namespace BayesFish.Diagnostics;

/// <summary>The outcome of a check. A check that could not be made is <see cref="NotApplicable"/>, never a pass.</summary>
internal enum Verdict
{
    Pass,
    Warn,
    Fail,
    NotApplicable,
}

/// <summary>One line of a checklist: what was checked, how it came out, and the evidence in a sentence.</summary>
internal sealed record Check(string Name, Verdict Verdict, string Detail);
