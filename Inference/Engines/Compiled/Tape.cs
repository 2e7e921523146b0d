using BayesFish.Inference.Tensors;

namespace BayesFish.Inference.Engines.Compiled;

/// <summary>A graph laid out to be interpreted at one point, forwards in stages and backwards for gradients.</summary>
/// <remarks>
/// Every value has a place of its own, so later stages and the backward sweep find all that they need. For a search of
/// some dozens of steps that is quicker than compiling a kernel for each.
/// </remarks>
internal sealed class Tape
{
    private readonly int[] places;
    private readonly double[] leaves;
    private readonly Step[] instructions;
    private readonly int[] starts;

    /// <param name="graph">The operations.</param>
    /// <param name="inputs">They take the first places, in order.</param>
    /// <param name="stages">The nodes that each stage has to give. It does what earlier ones have not.</param>
    public Tape(ScalarGraph graph, int[] inputs, int[][] stages)
    {
        var plan = new TapePlan(graph, stages);
        places = new int[graph.Count];
        List<double> values = [.. new double[inputs.Length]];
        for (var i = 0; i < inputs.Length; i++)
        {
            places[inputs[i]] = i;
        }

        foreach (var constant in plan.Constants)
        {
            places[constant] = values.Count;
            values.Add(graph[constant].Value);
        }

        leaves = [.. values];
        starts = plan.Starts;
        instructions = new Step[plan.Order.Length];
        for (var i = 0; i < instructions.Length; i++)
        {
            var step = plan.Fusion.InstructionFor(plan.Order[i]);
            places[step.Target] = leaves.Length + i;
            instructions[i] = new(step.Code, places[step.A], places[step.B], places[step.C]);
        }
    }

    /// <summary>Of nodes that a stage gives.</summary>
    public int[] PlacesOf(int[] nodes) => Arrays.Pick(places, nodes);

    /// <summary>Memory for all values, with the constants in it.</summary>
    public double[] NewValues()
    {
        var values = new double[leaves.Length + instructions.Length];
        leaves.CopyTo(values, 0);
        return values;
    }

    /// <summary>Computes one stage, from the inputs and the stages before it.</summary>
    public unsafe void Forward(int stage, double[] values)
    {
        fixed (double* v = values.AsSpan(0, leaves.Length + instructions.Length))
        {
            var result = v + leaves.Length + starts[stage];
            foreach (ref readonly var step in instructions.AsSpan(starts[stage]..starts[stage + 1]))
            {
                var a = v[step.A];
                var b = v[step.B];
                *result++ = step.Code switch
                {
                    Code.Add => a + b,
                    Code.Subtract => a - b,
                    Code.Multiply => a * b,
                    Code.Divide => a / b,
                    Code.Negate => -a,
                    Code.Sqrt => Math.Sqrt(a),
                    Code.Exp => Math.Exp(a),
                    Code.Log => Math.Log(a),
                    Code.IfPositive => a > 0 ? b : v[step.C],
                    Code.MultiplyAdd => a * b + v[step.C],
                    Code.MultiplySubtract => a * b - v[step.C],
                    Code.NegateMultiplyAdd => v[step.C] - a * b,
                    _ => a,
                };
            }
        }
    }

    /// <summary>Carries adjoints from the end of a stage back to the inputs.</summary>
    /// <remarks>
    /// It adds to those of inputs and constants, which the caller clears if it reads them. The rest end as 0.
    /// </remarks>
    public unsafe void Backward(int stage, double[] values, double[] adjoints)
    {
        var length = leaves.Length + instructions.Length;
        fixed (double* v = values.AsSpan(0, length))
        fixed (double* d = adjoints.AsSpan(0, length))
        fixed (Step* steps = instructions)
        {
            var first = leaves.Length;
            for (nint target = first + starts[stage + 1] - 1; target >= first; target--)
            {
                ref readonly var step = ref steps[target - first];
                var adjoint = d[target];
                if (adjoint == 0)
                {
                    continue;
                }

                d[target] = 0;
                switch (step.Code)
                {
                    case Code.Add:
                        d[step.A] += adjoint;
                        d[step.B] += adjoint;
                        break;
                    case Code.Subtract:
                        d[step.A] += adjoint;
                        d[step.B] -= adjoint;
                        break;
                    case Code.Multiply:
                        d[step.A] += adjoint * v[step.B];
                        d[step.B] += adjoint * v[step.A];
                        break;
                    case Code.Divide:
                        var share = adjoint / v[step.B];
                        d[step.A] += share;
                        d[step.B] -= share * v[target];
                        break;
                    case Code.Negate:
                        d[step.A] -= adjoint;
                        break;
                    case Code.Sqrt:
                        d[step.A] += adjoint / (2 * v[target]);
                        break;
                    case Code.Exp:
                        d[step.A] += adjoint * v[target];
                        break;
                    case Code.Log:
                        d[step.A] += adjoint / v[step.A];
                        break;
                    case Code.IfPositive:
                        d[v[step.A] > 0 ? step.B : step.C] += adjoint;
                        break;
                    case Code.MultiplyAdd:
                        d[step.A] += adjoint * v[step.B];
                        d[step.B] += adjoint * v[step.A];
                        d[step.C] += adjoint;
                        break;
                    case Code.MultiplySubtract:
                        d[step.A] += adjoint * v[step.B];
                        d[step.B] += adjoint * v[step.A];
                        d[step.C] -= adjoint;
                        break;
                    case Code.NegateMultiplyAdd:
                        d[step.A] -= adjoint * v[step.B];
                        d[step.B] -= adjoint * v[step.A];
                        d[step.C] += adjoint;
                        break;
                    default:
                        // A copy stands for a detached value, which has no derivative.
                        break;
                }
            }
        }
    }

    /// <summary>An instruction whose result takes the place after that of the one before.</summary>
    private readonly record struct Step(Code Code, int A, int B, int C);

    /// <summary>Which nodes each stage computes.</summary>
    private sealed class TapePlan
    {
        public TapePlan(ScalarGraph graph, int[][] stages)
        {
            Fusion = new Fusion(graph, [.. stages.SelectMany(stage => stage)]);
            var stageOf = FirstStages(graph, stages);
            Starts = new int[stages.Length + 1];
            Order = new int[Fusion.InstructionCount];
            var count = 0;
            for (var stage = 0; stage < stages.Length; stage++)
            {
                for (var node = 0; node < stageOf.Length; node++)
                {
                    if (stageOf[node] != stage || !Fusion.HasValue(node))
                    {
                        continue;
                    }

                    if (graph[node].Op == Op.Constant)
                    {
                        Constants.Add(node);
                    }
                    else if (!graph[node].IsLeaf)
                    {
                        Order[count++] = node;
                    }
                }

                Starts[stage + 1] = count;
            }
        }

        public Fusion Fusion { get; }

        public List<int> Constants { get; } = [];

        public int[] Order { get; }

        /// <summary>Of each stage in that order, and its end.</summary>
        public int[] Starts { get; }

        /// <summary>For each node, the first stage that needs it.</summary>
        private static byte[] FirstStages(ScalarGraph graph, int[][] stages)
        {
            var stageOf = new byte[graph.Count];
            Array.Fill(stageOf, byte.MaxValue);
            for (var stage = stages.Length - 1; stage >= 0; stage--)
            {
                foreach (var node in stages[stage])
                {
                    stageOf[node] = (byte)stage;
                }
            }

            for (var node = stageOf.Length - 1; node >= 0; node--)
            {
                ref readonly var operation = ref graph[node];
                for (var k = 0; k < operation.Arity; k++)
                {
                    stageOf[operation[k]] = Math.Min(stageOf[operation[k]], stageOf[node]);
                }
            }

            return stageOf;
        }
    }
}
