using BayesFish.Inference.Engines;
using BayesFish.Inference.Modelling;

namespace BayesFish.Inference.Optimisation;

/// <summary>The inner problem solved by elimination, in time linear in the years.</summary>
internal sealed class ChainProblem(Target target, IChainSolver solver) : IInnerProblem
{
    // The ridges that are tried where the Hessian is not positive definite.
    private const double LeastRidge = 1e-3;
    private const double MostRidge = 1e16;
    private const double RidgeStep = 4;

    // Compiling a kernel for Hessian products takes about as long as this many of them on the tape.
    private const int MostProducts = 150;

    private double lastRidge = LeastRidge;

    public bool HasDearFactor => false;

    public Evaluation Evaluate(double[] point)
    {
        solver.MoveTo(point);
        return Evaluation.Checked(point, solver.Value(), solver.Gradient());
    }

    public double[][] HessianTimes(double[] point, double[][] directions)
    {
        if (directions.Length > MostProducts)
        {
            return new JointObjective(target.Objective).HessianTimes(point, directions);
        }

        solver.MoveTo(point);
        return Array.ConvertAll(directions, solver.HessianTimes);
    }

    public InnerFactor? Factor(double[] point)
    {
        if (Ridge(point) is not { } ridge)
        {
            return null;
        }

        IChainSolver Here()
        {
            solver.MoveTo(point, ridge);
            return solver;
        }

        return new InnerFactor(
            IsDamped: ridge > 0,
            vector => Here().Solve(vector),
            () => new SlopedDeterminant(Here().LogDeterminant(), Here().LogDeterminantSlope())
        );
    }

    /// <summary>What makes the Hessian positive definite, or null if nothing does.</summary>
    private double? Ridge(double[] point)
    {
        bool Suffices(double ridge)
        {
            solver.MoveTo(point, ridge);
            return solver.IsPositive();
        }

        if (Suffices(0))
        {
            return 0;
        }

        // One step's ridge is a good guess at the next one's.
        var trial = lastRidge;
        while (trial > LeastRidge && Suffices(trial / RidgeStep))
        {
            trial /= RidgeStep;
        }

        for (; trial < MostRidge; trial *= RidgeStep)
        {
            if (Suffices(trial))
            {
                // Twice what first suffices keeps the result clear of singular.
                lastRidge = trial;
                return 2 * trial;
            }
        }

        return null;
    }
}
