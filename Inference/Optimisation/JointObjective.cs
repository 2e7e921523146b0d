using BayesFish.Inference.Algebra;
using BayesFish.Inference.Engines;
using BayesFish.Inference.Tensors;

namespace BayesFish.Inference.Optimisation;

/// <summary>A function over all its coordinates, with exact derivatives from its engine.</summary>
internal sealed class JointObjective(IFunction function) : IObjective
{
    private readonly IKernel gradient = function.CreateKernel(Derivative.Gradient);
    private IKernel? curvature;

    public Evaluation Evaluate(double[] point)
    {
        gradient.WriteAll(point);
        gradient.Run();
        var slope = new double[point.Length];
        gradient.Read(0, slope, offset: 1);
        return Evaluation.Checked(point, gradient.Outputs[0], slope);
    }

    public SymmetricMatrix Hessian(double[] point)
    {
        var columns = HessianTimes(point, [.. Enumerable.Range(0, point.Length).Select(i => Vectors.Unit(point.Length, i))]);
        return SymmetricMatrix.From(point.Length, (i, j) => columns[i][j]);
    }

    public double[][] HessianTimes(double[] point, IReadOnlyList<double[]> directions) =>
        (curvature ??= function.CreateKernel(Derivative.HessianProduct)).Map(directions, point);
}
