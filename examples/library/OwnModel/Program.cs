using BayesFish;
using BayesFish.Inference.Distributions;
using BayesFish.Inference.Modelling;
using static BayesFish.Inference.Tensors.TensorMath;

// Made-up data, in thousands of fish.
int[] years = [.. Enumerable.Range(2001, 14)];
double[] spawners = [12, 25, 41, 58, 33, 19, 72, 90, 47, 8, 64, 29, 81, 53];
double[] recruits = [44, 52, 96, 71, 58, 67, 88, 49, 63, 24, 57, 91, 70, 104];

var fit = Fitter.Fit(new Ricker(years, spawners, recruits), new FitSettings { Mcmc = true });
Console.WriteLine(fit);
fit.Save("out/ricker");
return fit.Converged ? 0 : 1;

sealed class Ricker(int[] years, double[] spawners, double[] recruits) : IModel
{
    public void Define(ModelContext model)
    {
        var a = model.Parameter("a", Prior.Uniform(-5, 5));
        var b = model.Parameter("b", Prior.Uniform(-0.1, 0.1));
        var sd = model.Parameter("sd", Prior.LogUniform(0.01, 10));
        model.Observe("recruits", years, recruits, Distribution.LogNormal(spawners * Exp(a - b * spawners), sd));
        model.Report("recruits_per_spawner", Exp(a));
    }
}
