using System.Diagnostics;
using BayesFish.Diagnostics.Fitting;
using BayesFish.Diagnostics.Simulating;
using BayesFish.Inference;
using BayesFish.Inference.Engines;
using BayesFish.Inference.Engines.Compiled;
using BayesFish.Inference.Engines.X64;
using BayesFish.Inference.Modelling;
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
            new("surplus-production", Workspace.Reference("../cases/albacore.toml"), "catch", [20, 10], Years: 20),
            new("delay-difference", Example("delay-difference/delay-difference.toml"), "catch", [1300, 400], Years: 40),
            new("fournier-doonan", Example("length-fishery/length-fishery.toml"), "effort", [50, 20], Years: 20),
        ];
        if (arguments.Except(families.Select(family => family.Name)).FirstOrDefault() is { } unknown)
        {
            throw new ArgumentException($"{unknown} is not one of {string.Join(", ", families.Select(family => family.Name))}.");
        }

        foreach (var family in families.Where(family => arguments.Length == 0 || arguments.Contains(family.Name)))
        {
            // The third shows what ten times the years cost once the kernel has left the cache. It is not fitted.
            Sized[] sizes = [Fitted(family, family.Years), Fitted(family, 10 * family.Years), Unfitted(family, 100 * family.Years)];

            // In turns, so that all meet the same disturbances. The least time is the least disturbed.
            var rounds = Arrays.Of(Rounds, _ => Array.ConvertAll(sizes, size => Microseconds(size.Kernel)));
            var times = Arrays.Of(sizes.Length, i => rounds.Min(round => round[i]));
            static string Growth(double[] values, string format) =>
                $"{string.Join(", ", values.Select(value => value.ToString(format, null)))} "
                + $"(ratios {values[1] / values[0]:F1} and {values[2] / values[1]:F1})";
            Console.WriteLine($"{family.Name}: gradient in µs {Growth(times, "F2")}");
            Console.WriteLine($"  code and values in kB {Growth(Array.ConvertAll(sizes, size => size.Kilobytes), "F0")}");
        }
    }

    private static string Example(string relative) => Path.Combine(Workspace.Root, "examples", relative);

    private static Sized Unfitted(Family family, int years)
    {
        var posterior = new Posterior(Simulate(family, years));
        return Size(posterior, posterior.Target.Start);
    }

    private static Sized Fitted(Family family, int years)
    {
        var fit = Fit.Run(Simulate(family, years), new FitOptions { Mcmc = true, Threads = 1 });
        var converged = fit.Mode is { Converged: true, HasCovariance: true };
        var agreeing = fit.Mode.Searches.Count(search => Math.Abs(search.Objective - fit.Mode.Objective) < 1e-3);
        Console.WriteLine(
            $"  {years} years, {fit.Mode.Point.Length} coordinates: {fit.Seconds:F1} s, "
            + $"mode {(converged ? "converged" : "NOT CONVERGED")} ({agreeing} of {fit.Mode.Searches.Count} searches)");
        var mixed = new ConvergenceRule(fit.Posterior, threads: 1).Shortfall(fit.Draws!) <= 1;
        Console.WriteLine($"    chains {(mixed ? "converged" : "NOT CONVERGED")}, {fit.Draws!.Divergences} divergences");
        Environment.ExitCode |= converged && mixed ? 0 : 1;
        return Size(fit.Posterior, fit.Mode.Point);
    }

    private static Sized Size(Posterior posterior, double[] point)
    {
        var (trace, kernel) = (posterior.Trace, posterior.Target.Potential.CreateKernel(Derivative.Gradient));
        kernel.WriteAll(point);
        kernel.ExpectManyRuns();
        kernel.Run();
        var listing = new Listing(ScalarProgram.Of(trace.Program(trace.Objective - trace.LogJacobian)).Differentiate(Derivative.Gradient));
        var values = (listing.SlotCount + listing.Constants.Length) * kernel.Lanes * sizeof(double);
        return new(kernel, (values + new Translation(listing, kernel.Lanes).Bytes.Length) / 1e3);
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
    private sealed record Family(string Name, string Estimator, string Pattern, int[] Levels, int Years);

    /// <summary>The sampler's kernel, with the size of its x64 code and its values.</summary>
    private sealed record Sized(IKernel Kernel, double Kilobytes);
}
