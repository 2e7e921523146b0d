using System.Diagnostics;
using BayesFish.Diagnostics.Fitting;
using BayesFish.Diagnostics.Simulating;
using BayesFish.Inference;
using BayesFish.Inference.Engines;
using BayesFish.Inference.Engines.Compiled;
using BayesFish.Inference.Tensors;
using BayesFish.Models;
using BayesFish.Models.Input;

namespace BayesFish.Benchmarks;

/// <summary>What ten times the years cost, on simulated data, and whether the default fit still converges.</summary>
internal static class YearsBenchmark
{
    private const int Rounds = 15;

    /// <param name="arguments">The families to run. Default: all.</param>
    public static void Run(string[] arguments)
    {
        Family[] families =
        [
            new("surplus-production", Workspace.Reference("../cases/albacore.toml"), "catch", [20, 10], Years: 20, Mcmc: true),
            new("delay-difference", Example("delay-difference/delay-difference.toml"), "catch", [1300, 400], Years: 40, Mcmc: false),
            new("fournier-doonan", Example("length-fishery/length-fishery.toml"), "effort", [50, 20], Years: 20, Mcmc: false),
        ];
        if (arguments.Except(families.Select(family => family.Name)).FirstOrDefault() is { } unknown)
        {
            throw new ArgumentException($"{unknown} is not one of {string.Join(", ", families.Select(family => family.Name))}.");
        }

        foreach (var family in families.Where(family => arguments.Length == 0 || arguments.Contains(family.Name)))
        {
            var (brief, longer) = (Measure(family, family.Years), Measure(family, 10 * family.Years));

            // In turns, so that both meet the same disturbances. The least time is the least disturbed.
            var times = Enumerable.Range(0, Rounds).Select(_ => (Brief: Microseconds(brief.Kernel), Long: Microseconds(longer.Kernel)))
                .ToList();
            var (first, second) = (times.Min(time => time.Brief), times.Min(time => time.Long));
            Console.WriteLine(
                $"{family.Name}: gradient {first:F3} and {second:F3} µs, ratio {second / first:F1}; "
                + $"kernel memory {brief.Kilobytes:F0} and {longer.Kilobytes:F0} kB, ratio {longer.Kilobytes / brief.Kilobytes:F1}");
        }
    }

    private static string Example(string relative) => Path.Combine(Workspace.Root, "examples", relative);

    /// <summary>Fits, and gives the sampler's kernel at the mode with the size of its values and instructions.</summary>
    private static (IKernel Kernel, double Kilobytes) Measure(Family family, int years)
    {
        var fit = Fit.Run(Simulate(family, years), new FitOptions { Mcmc = family.Mcmc, Threads = 1 });
        var trace = fit.Posterior.Trace;
        var listing = new Listing(
            ScalarProgram.Of(trace.Program(trace.Objective - trace.LogJacobian)).Differentiate(Derivative.Gradient));
        var converged = fit.Mode is { Converged: true, HasCovariance: true };
        var agreeing = fit.Mode.Searches.Count(search => Math.Abs(search.Objective - fit.Mode.Objective) < 1e-3);
        Console.WriteLine(
            $"  {years} years, {trace.Coordinates.Count} coordinates, {listing.Instructions.Length} instructions: {fit.Seconds:F1} s, "
            + $"mode {(converged ? "converged" : "NOT CONVERGED")} ({agreeing} of {fit.Mode.Searches.Count} searches)");
        if (fit.Draws is { } draws)
        {
            var mixed = new ConvergenceRule(fit.Posterior, threads: 1).Shortfall(draws) <= 1;
            Console.WriteLine($"    chains {(mixed ? "converged" : "NOT CONVERGED")}, {draws.Divergences} divergences");
            converged &= mixed;
        }

        Environment.ExitCode |= converged ? 0 : 1;
        var kernel = fit.Posterior.Target.Potential.CreateKernel(Derivative.Gradient);
        kernel.WriteAll(fit.Mode.Point);
        kernel.ExpectManyRuns();
        kernel.Run();
        var values = (listing.SlotCount + listing.Constants.Length) * kernel.Lanes * sizeof(double);
        return (kernel, (values + listing.Instructions.Length * System.Runtime.CompilerServices.Unsafe.SizeOf<Instruction>()) / 1e3);
    }

    private static Assessment Simulate(Family family, int years)
    {
        var source = family.Name == "fournier-doonan" ? Example("fournier-doonan-study/operating.toml")
            : Path.Combine(Workspace.Root, "benchmarks", "years", $"{family.Name}.toml");
        var pattern = Enumerable.Range(0, years).Select(year => family.Levels[year / 10 % family.Levels.Length]);
        return OperatingModel.Load(source, [$"simulate.{family.Pattern}=[{string.Join(',', pattern)}]"], new InputFiles())
            .Draw(Randomness.Stream(1, "years")).Load(family.Estimator, [], new InputFiles());
    }

    /// <summary>Of one lane's gradient.</summary>
    private static double Microseconds(IKernel kernel)
    {
        var (clock, runs) = (Stopwatch.StartNew(), 0);
        for (; clock.ElapsedMilliseconds < 3; runs += 10)
        {
            for (var i = 0; i < 10; i++)
            {
                kernel.Run();
            }
        }

        return clock.Elapsed.TotalMicroseconds / runs / kernel.Lanes;
    }

    /// <summary>A model to fit, and fishing that alternates between levels every ten years.</summary>
    private sealed record Family(string Name, string Estimator, string Pattern, int[] Levels, int Years, bool Mcmc);
}
