using BayesFish.Inference.Tensors;

namespace BayesFish.Inference.Engines.Compiled;

/// <summary>Reads the structure of a Hessian from a program, without evaluating it.</summary>
internal static class Sparsity
{
    /// <summary>The bandwidth of the Hessian's block for the chosen inputs: 1 for a Markov chain of states.</summary>
    public static int HessianBandwidth(TensorProgram program, bool[] chosen)
    {
        var graph = new ScalarGraph(program.Differentiate(Derivative.Gradient));
        var nodes = graph.Nodes;

        // The last chosen input that each node depends on. By symmetry the first adds nothing.
        var last = new int[nodes.Length];
        var rank = 0;
        for (var node = 0; node < nodes.Length; node++)
        {
            last[node] = node < chosen.Length && chosen[node] ? rank++ : -1;
            for (var k = 0; nodes[node][k] >= 0; k++)
            {
                last[node] = Math.Max(last[node], last[nodes[node][k]]);
            }
        }

        return Enumerable.Range(0, chosen.Length)
            .Max(input => chosen[input] ? Math.Max(0, last[graph.Outputs[1 + input]] - last[input]) : 0);
    }
}
