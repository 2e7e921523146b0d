using BayesFish.Inference.Tensors;

namespace BayesFish.Inference.Engines.Compiled;

/// <summary>
/// Adds to a scalar graph the factorisation of its Hessian in a sequence of inputs, without forming that Hessian.
/// </summary>
/// <remarks>
/// Second derivatives are pushed back through the graph (Gower and Mello 2012), latest year first, and each input is
/// eliminated as soon as it is reached. What remains at any time concerns only the values that pass from one year to
/// the next, such as numbers and biomass. So the work is linear in the years, even where every input bears on all later
/// years and the Hessian is dense. For a state-space model this is the Riccati recursion.
/// </remarks>
internal sealed class Elimination
{
    // The share of all new nodes that may be made at once, for terms that depend on every year.
    private const double FirstAllowance = 0.2;

    private readonly ScalarGraph graph;
    private readonly ScalarDerivatives rules;
    private readonly int zero;
    private readonly int one;

    // A junction is an input of the sequence, or a node that joins two junctions. Any other node that varies is a
    // function of one junction, its source, and has a slope along it. The source of a node that does not vary is -1.
    private readonly int[] sources;
    private readonly int[] slopes;

    // Junctions in the order of time, and for each node the position in the sequence of the last input that it needs.
    private readonly List<int> junctions = [];
    private readonly int[] times;

    // For each junction, the second derivatives with itself and with earlier junctions.
    private readonly List<Link>?[] curvatures;

    // For each junction that has been passed, how it follows from earlier ones.
    private readonly List<Link>?[] parents;

    private Elimination(ScalarGraph graph, int[] sequence)
    {
        this.graph = graph;
        rules = new ScalarDerivatives(graph, sequence);
        zero = graph.Constant(0);
        one = graph.Constant(1);
        sources = new int[graph.Count];
        slopes = new int[graph.Count];
        times = new int[graph.Count];
        curvatures = new List<Link>?[graph.Count];
        parents = new List<Link>?[graph.Count];
        Pivots = new int[sequence.Length];
        Array.Fill(sources, -1);
        Array.Fill(times, -1);
        for (var time = 0; time < sequence.Length; time++)
        {
            times[sequence[time]] = time;
        }
    }

    /// <summary>
    /// One for each input. Their product is the determinant, and all are positive if the Hessian is positive definite.
    /// </summary>
    public int[] Pivots { get; }

    /// <summary>Null as soon as it seems that it will take more than <paramref name="mostNodes"/>.</summary>
    /// <param name="graph">To which it is added.</param>
    /// <param name="output">The function.</param>
    /// <param name="sequence">The inputs, best in the order of time.</param>
    /// <param name="ridge">Added to the diagonal.</param>
    /// <param name="mostNodes">Of the whole graph.</param>
    public static Elimination? Of(ScalarGraph graph, int output, int[] sequence, int ridge, double mostNodes)
    {
        var elimination = new Elimination(graph, sequence);
        elimination.FindCurvatures(output);
        var before = graph.Count;
        for (var i = elimination.junctions.Count - 1; i >= 0; i--)
        {
            var junction = elimination.junctions[i];
            elimination.Pass(junction, ridge);

            // The allowance grows with the share of the sequence that has been passed.
            var share = Math.Min(1, FirstAllowance + 1 - (double)elimination.times[junction] / sequence.Length);
            if (graph.Count > before + share * (mostNodes - before))
            {
                return null;
            }
        }

        return elimination;
    }

    /// <summary>The inverse of the Hessian times a vector.</summary>
    public int[] Solve(int[] vector)
    {
        var values = new int[sources.Length];
        Array.Fill(values, zero);
        for (var i = junctions.Count - 1; i >= 0; i--)
        {
            var node = junctions[i];
            var total = IsInput(node) ? Sum(values[node], vector[times[node]]) : values[node];
            foreach (var parent in parents[node]!)
            {
                values[parent.Junction] = Sum(values[parent.Junction], Product(parent.Weight, total));
            }

            values[node] = IsInput(node) ? Product(total, Reciprocal(Pivots[times[node]])) : zero;
        }

        var solution = new int[vector.Length];
        foreach (var node in junctions)
        {
            foreach (var parent in parents[node]!)
            {
                values[node] = Sum(values[node], Product(parent.Weight, values[parent.Junction]));
            }

            if (IsInput(node))
            {
                solution[times[node]] = values[node];
            }
        }

        return solution;
    }

    /// <summary>Finds the junctions, and gives them the second derivative of each operation by itself.</summary>
    private void FindCurvatures(int output)
    {
        var adjoints = rules.Adjoints([output]);
        var feedsOutput = rules.Active([output]);
        var byTime = new List<int>[Pivots.Length];
        for (var node = 0; node < sources.Length; node++)
        {
            if (times[node] >= 0)
            {
                sources[node] = node;
                slopes[node] = one;
                byTime[times[node]] = [node];
            }
            else if (feedsOutput[node])
            {
                Trace(node);
                AddOwnCurvature(node, adjoints[node]);
                if (sources[node] == node)
                {
                    byTime[times[node]].Add(node);
                }
            }
        }

        Array.ForEach(byTime, junctions.AddRange);
    }

    private void Trace(int node)
    {
        var operation = graph[node];
        var first = operation.Op == Op.IfPositive ? 1 : 0;
        var isJunction = false;
        for (var k = first; k < operation.Arity; k++)
        {
            if (sources[operation[k]] is var source and >= 0)
            {
                isJunction |= sources[node] >= 0 && sources[node] != source;
                sources[node] = source;
                times[node] = Math.Max(times[node], times[source]);
            }
        }

        sources[node] = isJunction ? node : sources[node];
        slopes[node] = isJunction ? one : zero;
        for (var k = first; k < operation.Arity && !isJunction; k++)
        {
            slopes[node] = Sum(slopes[node], SlopeThrough(node, k));
        }
    }

    private int SlopeThrough(int node, int k)
    {
        var operand = graph[node][k];
        return sources[operand] < 0 ? zero : rules.Chain(node, k, slopes[operand]);
    }

    private void AddOwnCurvature(int node, int adjoint)
    {
        var operation = graph[node];
        if (operation.Op is Op.Add or Op.Subtract or Op.Negate or Op.IfPositive)
        {
            return;
        }

        for (var k = 0; k < operation.Arity; k++)
        {
            for (var l = k; l < operation.Arity; l++)
            {
                var a = operation[k];
                var b = operation[l];
                if (sources[a] >= 0 && sources[b] >= 0 && rules.Bend(node, k, l, adjoint) is var bend && bend != zero)
                {
                    Add(sources[a], sources[b], Product(Product(bend, slopes[a]), slopes[b]), isMirrored: k != l);
                }
            }
        }
    }

    /// <summary>Hands the second derivatives of a junction on to earlier ones.</summary>
    private void Pass(int node, int ridge)
    {
        var links = curvatures[node] ?? [];
        var place = links.FindIndex(link => link.Junction == node);
        var own = place < 0 ? zero : links[place].Weight;
        if (place >= 0)
        {
            links.RemoveAt(place);
        }

        curvatures[node] = null;
        if (IsInput(node))
        {
            Eliminate(node, Sum(own, ridge), links);
        }
        else
        {
            Substitute(node, own, links);
        }
    }

    /// <summary>
    /// An input moves to its best value, given the earlier junctions: a step of Gaussian elimination.
    /// </summary>
    private void Eliminate(int input, int pivot, List<Link> links)
    {
        Pivots[times[input]] = pivot;
        var scale = graph.Make(Op.Negate, Reciprocal(pivot));
        var gains = links.ConvertAll(link => link with { Weight = Product(link.Weight, scale) });
        parents[input] = gains;
        for (var i = 0; i < links.Count; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                Add(links[i].Junction, links[j].Junction, Product(gains[i].Weight, links[j].Weight), isMirrored: false);
            }
        }
    }

    /// <summary>Any other junction follows from its two operands by the chain rule.</summary>
    private void Substitute(int node, int own, List<Link> links)
    {
        var operation = graph[node];
        List<Link> operands = new(2);
        for (var k = operation.Arity - 2; k < operation.Arity; k++)
        {
            operands.Add(new Link(sources[operation[k]], SlopeThrough(node, k)));
        }

        parents[node] = operands;
        for (var i = 0; i < operands.Count; i++)
        {
            var operand = operands[i];
            foreach (var link in links)
            {
                Add(operand.Junction, link.Junction, Product(operand.Weight, link.Weight), isMirrored: true);
            }

            var share = Product(operand.Weight, own);
            for (var j = 0; j <= i; j++)
            {
                Add(operand.Junction, operands[j].Junction, Product(share, operands[j].Weight), isMirrored: false);
            }
        }
    }

    /// <summary>Adds to the second derivative in two junctions, which the later of them keeps.</summary>
    /// <param name="a">One junction.</param>
    /// <param name="b">The other, or the same.</param>
    /// <param name="weight">What to add.</param>
    /// <param name="isMirrored">It stands for both (a, b) and (b, a), so on the diagonal it counts twice.</param>
    private void Add(int a, int b, int weight, bool isMirrored)
    {
        if (weight == zero)
        {
            return;
        }

        var isLater = times[a] == times[b] ? a > b : times[a] > times[b];
        var links = curvatures[isLater ? a : b] ??= [];
        var earlier = isLater ? b : a;
        weight = isMirrored && a == b ? Sum(weight, weight) : weight;
        for (var i = 0; i < links.Count; i++)
        {
            if (links[i].Junction == earlier)
            {
                links[i] = new Link(earlier, Sum(links[i].Weight, weight));
                return;
            }
        }

        links.Add(new Link(earlier, weight));
    }

    private bool IsInput(int node) => graph[node].Op == Op.Input;

    private int Sum(int a, int b) => graph.Make(Op.Add, a, b);

    private int Product(int a, int b) => graph.Make(Op.Multiply, a, b);

    private int Reciprocal(int node) => graph.Make(Op.Divide, one, node);

    /// <summary>A junction, and the node that holds the number which ties another to it.</summary>
    private readonly record struct Link(int Junction, int Weight);
}
