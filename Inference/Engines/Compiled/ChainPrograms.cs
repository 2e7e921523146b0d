using BayesFish.Inference.Tensors;

namespace BayesFish.Inference.Engines.Compiled;

/// <summary>The programs of <see cref="ChainKernels"/>, which share one <see cref="Elimination"/>.</summary>
internal sealed record ChainPrograms(ScalarProgram Solver, ScalarProgram DeterminantSlope)
{
    // Where a year hands on many values, as with numbers at age, elimination outgrows this many times the function
    // itself, and Hessian products are cheaper.
    private const int MostGrowth = 24;

    /// <summary>Null where the function has no narrow chain.</summary>
    /// <param name="function">A scalar.</param>
    /// <param name="coordinates">The positions among its inputs of the sequence.</param>
    public static ChainPrograms? Of(ScalarProgram function, int[] coordinates)
    {
        var graph = new ScalarGraph(function.Graph, growth: 8);
        var ridge = graph.NewInputs(1);
        var vector = graph.NewInputs(coordinates.Length);
        var sequence = Arrays.Pick(function.Inputs, coordinates);
        var mostNodes = (long)MostGrowth * function.Graph.Count;
        if (Elimination.Of(graph, function.Outputs[0], sequence, ridge[0], mostNodes) is not { } elimination)
        {
            return null;
        }

        int[] solved = [.. elimination.Solve(vector), .. elimination.Pivots];
        var solver = new ScalarProgram(graph, [.. function.Inputs, .. ridge, .. vector], function.Data, solved);

        var larger = new ScalarGraph(graph, growth: 3);
        var logPivots = Array.ConvertAll(elimination.Pivots, pivot => larger.Make(Op.Log, pivot));
        var slope = new ScalarDerivatives(larger, function.Inputs).Gradient(logPivots);
        return new(solver, new ScalarProgram(larger, [.. function.Inputs, .. ridge], function.Data, slope));
    }
}
