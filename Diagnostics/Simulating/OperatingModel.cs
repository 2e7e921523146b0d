using BayesFish.Models;
using BayesFish.Models.Input;
using BayesFish.Models.Population;

namespace BayesFish.Diagnostics.Simulating;

/// <summary>One simulated data set, in memory.</summary>
/// <param name="Files">The text of each data file, by its name.</param>
/// <param name="Truth">Every quantity of the operating model, by its name in <c>summary.csv</c>.</param>
/// <param name="Stock">The true population, as constant tensors.</param>
internal sealed record SimulatedData(IReadOnlyDictionary<string, string> Files, IReadOnlyDictionary<string, double> Truth, Stock Stock)
{
    /// <summary>An assessment file with these data in place of its own, read without writing anything to disk.</summary>
    public Assessment Load(string path, IReadOnlyList<string> overrides, InputFiles files) => throw new NotSupportedException();
}

/// <summary>A model with known parameters, from which data sets are drawn. Thread-safe.</summary>
internal sealed class OperatingModel
{
    /// <param name="source">An assessment file, an iscam data file, or the folder of a saved fit.</param>
    /// <param name="overrides">KEY=VALUE settings laid over it.</param>
    /// <param name="files">Records what is read.</param>
    public static OperatingModel Load(string source, IReadOnlyList<string> overrides, InputFiles files) => new();

    public SimulatedData Draw(Random random) => throw new NotSupportedException(ToString());
}
