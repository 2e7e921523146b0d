using BayesFish;

// The argument is an assessment file, such as examples/delay-difference/delay-difference.toml.
var assessment = StockAssessment.Load(args[0]).With("parameters.M=0.3");

var fit = assessment.Fit();
Console.WriteLine(fit);
fit.Save("out/base");

var sweep = assessment.Sweep("structure.k", [2, 3, 4], folder: "out/sweep");
foreach (var scenario in sweep.Scenarios.Where(scenario => scenario.Converged))
{
    Console.WriteLine($"{scenario.Label}: weight {scenario.Weight:F3}, B0 {scenario["B0"].Mode:F0}");
}

foreach (var check in sweep.Checks)
{
    Console.WriteLine($"{check.Verdict}: {check.Detail}");
}

return fit.Converged && sweep.Converged ? 0 : 1;
