namespace BayesFish.Inference.Engines.Compiled;

/// <summary>A function, its gradient, its <see cref="Elimination"/> and a solve, as the stages of one tape.</summary>
internal sealed class ChainTape
{
    // Where a year hands on many values, as with numbers at age, elimination outgrows the gradient many times, and
    // Hessian products are cheaper. The more of those would be needed, the more it may grow.
    private const double LeastAllowedGrowth = 3;
    private const double MostAllowedGrowth = 16;
    private const double GrowthForEachProduct = 0.05;

    // Memory is set aside for so many times the graph.
    private const int FirstRoom = 4;

    private const int GradientStage = 0;
    private const int PivotStage = 1;
    private const int SolveStage = 2;

    private readonly Tape tape;
    private readonly int dimension;

    // Places on the tape. Its inputs are the point, the ridge, the vector to solve for, and any data.
    private readonly int value;
    private readonly int[] gradient;
    private readonly int[] pivots;
    private readonly int[] solution;

    private ChainTape(ScalarGraph graph, ScalarProgram function, int[] moreInputs, int[] pivots, int[] solution)
    {
        tape = new Tape(
            graph,
            [.. function.Inputs, .. moreInputs, .. function.Data],
            [function.Outputs, pivots, solution]
        );
        dimension = function.Inputs.Length;
        var outputs = tape.PlacesOf(function.Outputs);
        value = outputs[0];
        gradient = outputs[1..];
        this.pivots = tape.PlacesOf(pivots);
        this.solution = tape.PlacesOf(solution);
    }

    /// <summary>Null where the function has no narrow chain.</summary>
    /// <param name="function">The program of a scalar and its gradient.</param>
    /// <param name="coordinates">The positions among its inputs of the sequence.</param>
    /// <param name="growth">How many times the size of that program it may become. Null takes the limits above.</param>
    public static ChainTape? Of(ScalarProgram function, int[] coordinates, double? growth = null)
    {
        var graph = new ScalarGraph(function.Graph, FirstRoom);
        var ridge = graph.NewInputs(1)[0];
        var vector = graph.NewInputs(coordinates.Length);
        var sequence = Arrays.Pick(function.Inputs, coordinates);
        var products = Math.Min(coordinates.Length, 2 * function.HessianBandwidth(coordinates) + 1);
        growth ??= Math.Min(LeastAllowedGrowth + GrowthForEachProduct * products, MostAllowedGrowth);
        var mostNodes = growth.Value * function.Graph.Count;
        return Elimination.Of(graph, function.Outputs[0], sequence, ridge, mostNodes) is { } elimination
            ? new ChainTape(graph, function, [ridge, .. vector], elimination.Pivots, elimination.Solve(vector))
            : null;
    }

    /// <param name="data">The values of the function's further inputs.</param>
    public IChainSolver NewSolver(double[] data) => new Solver(this, data);

    private sealed class Solver : IChainSolver
    {
        private readonly ChainTape chain;
        private readonly double[] values;
        private readonly double[] adjoints;

        // The stages before this hold for the present point and ridge.
        private int done;

        public Solver(ChainTape chain, double[] data)
        {
            this.chain = chain;
            values = chain.tape.NewValues();
            adjoints = new double[values.Length];
            data.CopyTo(values, chain.dimension + 1 + chain.pivots.Length);
        }

        public void MoveTo(double[] point, double ridge = 0)
        {
            var present = values.AsSpan(0, chain.dimension);
            if (!present.SequenceEqual(point))
            {
                point.CopyTo(present);
                done = GradientStage;
            }

            if (ridge != values[chain.dimension])
            {
                values[chain.dimension] = ridge;
                done = Math.Min(done, PivotStage);
            }
        }

        public double Value() => Through(GradientStage)[chain.value];

        public double[] Gradient() => Arrays.Pick(Through(GradientStage), chain.gradient);

        public double[] HessianTimes(double[] direction) => Backward(GradientStage, chain.gradient, direction);

        public bool IsPositive()
        {
            Through(PivotStage);
            return Array.TrueForAll(chain.pivots, pivot => values[pivot] > 0 && double.IsFinite(values[pivot]));
        }

        public double[] Solve(double[] vector)
        {
            vector.CopyTo(values.AsSpan(chain.dimension + 1, chain.pivots.Length));
            done = Math.Min(done, SolveStage);
            return Arrays.Pick(Through(SolveStage), chain.solution);
        }

        public double LogDeterminant()
        {
            Through(PivotStage);
            return Arrays.Sum(chain.pivots.Length, i => Math.Log(values[chain.pivots[i]]));
        }

        public double[] LogDeterminantSlope()
        {
            Through(PivotStage);
            return Backward(PivotStage, chain.pivots, Array.ConvertAll(chain.pivots, pivot => 1 / values[pivot]));
        }

        private double[] Through(int stage)
        {
            for (; done <= stage; done++)
            {
                chain.tape.Forward(done, values);
            }

            return values;
        }

        /// <summary>The gradient of a weighted sum of the values in some places.</summary>
        private double[] Backward(int stage, int[] places, double[] weights)
        {
            Through(stage);
            Array.Clear(adjoints, 0, chain.dimension);
            for (var i = 0; i < places.Length; i++)
            {
                adjoints[places[i]] += weights[i];
            }

            chain.tape.Backward(stage, values, adjoints);
            return adjoints[..chain.dimension];
        }
    }
}
