using BayesFish.Inference.Engines;

namespace BayesFish.Inference.Modelling;

/// <summary>A posterior as the optimiser and the sampler see it: two functions on unconstrained space.</summary>
/// <param name="Coordinates">The axes of that space.</param>
/// <param name="Objective">Minus the log density on the scales of the priors, whose minimum is the mode.</param>
/// <param name="Potential">Minus the log density of the coordinates themselves, which is what is sampled.</param>
/// <param name="RandomBandwidth">How far from the diagonal the Hessian of the random coordinates reaches.</param>
internal sealed record Target(
    IReadOnlyList<Coordinate> Coordinates,
    IFunction Objective,
    IFunction Potential,
    int RandomBandwidth = int.MaxValue
)
{
    /// <summary>A copy keeps them, since what follows from them is found once.</summary>
    public IReadOnlyList<Coordinate> Coordinates { get; } = Coordinates;

    public int Dimension => Coordinates.Count;

    /// <summary>The coordinates that the mode integrates out.</summary>
    public int[] Random { get; } = Arrays.Indices(Coordinates.Count, i => Coordinates[i].IsRandom);

    /// <summary>The coordinates that the mode optimises.</summary>
    public int[] Outer { get; } = Arrays.Indices(Coordinates.Count, i => !Coordinates[i].IsRandom);

    /// <summary>
    /// The random coordinates are so many, and their band so narrow, that dense algebra would dominate.
    /// </summary>
    public bool HasLongChain => Random.Length >= 300 && RandomBandwidth < Random.Length / 4;

    /// <summary>How many products give the Hessian of the random coordinates.</summary>
    public int InnerDirections => (int)Math.Min(Random.Length, 2L * RandomBandwidth + 1);

    /// <summary>Makes solvers that factor that Hessian without forming it. Null if it is no narrow chain.</summary>
    public Func<IChainSolver>? Chain => Random.Length > 0 ? Objective.Chain(Random) : null;

    public double[] Start => Arrays.Of(Dimension, i => Coordinates[i].Start);

    /// <summary>
    /// From a point to the prior sd of each random coordinate. Null unless all are independent deviations.
    /// </summary>
    public Lazy<IFunction>? RandomScales { get; init; }

    /// <summary>
    /// As <see cref="ProgramSize.IsLarge"/>. It changes the route to a result, and not the rules for one.
    /// </summary>
    public bool IsLarge { get; init; }

    /// <summary>As <see cref="ProgramSize.Scalars"/>, or 0 if that is not known.</summary>
    public long Scalars { get; init; }

    /// <summary>The objective less the potential, if there is a quicker way to it than through both.</summary>
    public IFunction? LogJacobian { get; init; }

    /// <summary>The same posterior in better coordinates for a sampler, if the model knows any.</summary>
    public Lazy<StandardisedTarget>? Standardised { get; init; }

    /// <summary>Says in the user's terms why the density is not finite at a point.</summary>
    public Func<double[], string> Explain { get; init; } = _ => "the density or its gradient is not finite";

    /// <summary>
    /// Directions, of which number c moves each random coordinate whose rank is c modulo their count.
    /// </summary>
    public double[][] Combs(int count) => Arrays.Of(count, first =>
        {
            var direction = new double[Dimension];
            for (var rank = first; rank < Random.Length; rank += count)
            {
                direction[Random[rank]] = 1;
            }

            return direction;
        });

    /// <summary>A vector of all coordinates, from its elements for the random ones. The others are 0.</summary>
    public double[] Spread(double[] byRank)
    {
        var full = new double[Dimension];
        for (var rank = 0; rank < Random.Length; rank++)
        {
            full[Random[rank]] = byRank[rank];
        }

        return full;
    }

    /// <inheritdoc cref="Spread(double[])"/>
    public double[] Spread(Func<int, double> byRank) => Spread(Arrays.Of(Random.Length, byRank));
}
