using System.Collections.Concurrent;
using BayesFish.Diagnostics.Fitting;
using BayesFish.Inference.Engines;
using BayesFish.Inference.Engines.Dispatch;
using BayesFish.Inference.Tensors;
using BayesFish.Models.Population;
using BayesFish.Models.Timeline;

namespace BayesFish.Diagnostics.Studies.Projections;

/// <summary>The F of one projected year, or the catch that is asked of it.</summary>
/// <param name="state">At its start.</param>
/// <param name="step">0 for the year after the last catch.</param>
/// <param name="level">The catch, F, effort or other number that differs between the policies compared.</param>
internal delegate Tensor Policy(StockState state, int step, Tensor level);

/// <summary>One future of a stock, from the year after the last catch.</summary>
/// <param name="Biomass">At the start of each projected year, and of the year after.</param>
/// <param name="Catch">As taken, which is less than was asked where the stock cannot give that.</param>
/// <param name="Fishing">In each projected year.</param>
/// <param name="Asked">The catch that was asked for.</param>
internal sealed record Future(double[] Biomass, double[] Catch, double[] Fishing, double[] Asked);

/// <summary>What to project a stock under.</summary>
/// <param name="Steps">How many years to fish.</param>
/// <param name="Policy">Gives the F.</param>
internal sealed record Course(int Steps, Policy Policy)
{
    /// <summary>Gives the catch that the policy wants, if that may be more than it gets.</summary>
    public Policy? Asked { get; init; }

    /// <summary>Centres the noise on the dynamics that MSY assumes, for runs in which it is zero.</summary>
    public bool IsDeterministic { get; init; }

    /// <summary>The state to start from: by default that after the last catch.</summary>
    public Index From { get; init; } = ^1;
}

/// <summary>Runs a stock onwards, by the step that was fitted. One kernel serves every draw and level.</summary>
internal sealed class Projector
{
    private readonly int steps;
    private readonly IFunction function;
    private readonly ConcurrentStack<IKernel> spare = [];

    public Projector(Fit fit, Course course)
        : this(fit.Stock, fit.Posterior.Trace.Inputs, program => program.On(Engine.Compiled), course) { }

    /// <summary>The same for any stock, which depends on <paramref name="inputs"/>. A known stock has none.</summary>
    public Projector(Stock stock, IEnumerable<Tensor> inputs, Func<TensorProgram, IFunction> compile, Course course)
    {
        steps = course.Steps;
        var level = Tensor.Input(1);
        var centre = course.IsDeterministic ? stock.Trajectory.NeutralNoise : 0;
        List<Tensor> noise = [];
        Tensor NextNoise()
        {
            noise.Add(Tensor.Input(1));
            return noise[^1] + centre;
        }

        var future = stock.Trajectory.Project(
            course.From,
            steps,
            (state, step) => course.Policy(state, step, level),
            NextNoise
        );

        // A stock without process error still takes a number a year, so that fits of a pool meet the same ones.
        NoiseCount = Math.Max(steps, noise.Count);
        noise.Add(Tensor.Input(NoiseCount - noise.Count));

        var fished = future.Fishing;
        var wanted = fished.Select(
            (fishing, step) => course.Asked?.Invoke(future.States[step], step, level) ?? fishing.Catch
        );
        var outputs = Tensor.Concat([
            .. future.States.Select(state => state.Biomass),
            .. fished.Select(fishing => fishing.Catch),
            .. fished.Select(fishing => fishing.Rate),
            .. wanted,
        ]);
        function = compile(new TensorProgram([level, .. inputs, .. noise.Where(one => one.Length > 0)], outputs));
    }

    /// <summary>How many process errors one future takes.</summary>
    public int NoiseCount { get; }

    /// <param name="level">For the policy.</param>
    /// <param name="points">Of the posterior, in unconstrained space.</param>
    /// <param name="noise">
    /// For each point, standard normal numbers in order of time; zeros for the median process.
    /// </param>
    public Future[] Run(double level, IReadOnlyList<double[]> points, IReadOnlyList<double[]> noise)
    {
        double[][] inputs = [.. points.Zip(noise, (point, errors) => (double[])[.. point, .. errors])];
        return Map(inputs, [level]);
    }

    /// <summary>The same with a level for each point.</summary>
    public Future[] Run(double[] levels, IReadOnlyList<double[]> points, IReadOnlyList<double[]> noise)
    {
        double[][] inputs = [.. levels.Select((level, i) => (double[])[level, .. points[i], .. noise[i]])];
        return Map(inputs, []);
    }

    private Future[] Map(double[][] inputs, double[] shared)
    {
        var kernel = spare.TryPop(out var used) ? used : function.CreateKernel(Derivative.None);
        var futures = Array.ConvertAll(kernel.Map(inputs, shared), Unpack);
        spare.Push(kernel);
        return futures;
    }

    private Future Unpack(double[] row) =>
        new(row[..(steps + 1)], row[(steps + 1)..^(2 * steps)], row[^(2 * steps)..^steps], row[^steps..]);
}
