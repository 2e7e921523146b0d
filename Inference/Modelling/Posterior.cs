using BayesFish.Inference.Engines;
using BayesFish.Inference.Engines.Dispatch;
using BayesFish.Inference.Tensors;

namespace BayesFish.Inference.Modelling;

/// <summary>A model traced once and put on an engine. Points are in unconstrained space. Thread-safe.</summary>
internal sealed class Posterior
{
    private readonly KernelCache? cache;
    private readonly Lazy<IFunction> quantities;
    private readonly Lazy<IFunction> predictions;
    private readonly Lazy<IFunction> terms;
    private readonly Lazy<WeightedObjective> weighted;

    public Posterior(IModel model, Engine? engine = null, Func<Datum, bool>? holdOut = null, bool sampling = false)
        : this(TraceOf(model, holdOut), engine, sampling: sampling) { }

    /// <param name="trace">The model.</param>
    /// <param name="engine">Null chooses by the size of the program.</param>
    /// <param name="cache">Used by the compiled engine only.</param>
    /// <param name="sampling">It will be sampled, which bears on the choice of engine.</param>
    public Posterior(ModelTrace trace, Engine? engine, KernelCache? cache = null, bool sampling = false)
    {
        var objective = trace.Program(trace.Objective);
        Trace = trace;
        Size = ProgramSize.Of(objective);
        Engine = engine ?? Size.Suited(sampling);
        this.cache = Engine == Engine.Compiled ? cache : null;
        var randomCount = trace.Coordinates.Count(coordinate => coordinate.IsRandom);
        var hasScales = randomCount > 0 && trace.RandomScales.Count == randomCount;
        weighted = new(() => new WeightedObjective(this));

        // Compiling a large model takes seconds, so one set of kernels serves for the mode and for refits.
        var sharesKernels = Size.IsLarge && Engine == Engine.Compiled && cache is null;
        var function = sharesKernels ? Weighted.With(_ => 1) : Compile(objective);
        Target = new Target(
            trace.Coordinates,
            function,
            new DeferredFunction(function.Dimension, () => Compile(objective.Output - trace.LogJacobian)),
            RandomBandwidth(objective, function)
        )
        {
            Explain = Explain,
            LogJacobian = new DeferredFunction(function.Dimension, () => Compile(trace.LogJacobian)),
            Standardised =
                trace.Standardised.Count > 0 ? new(() => StandardisedTarget.Of(trace, one => Compile(one))) : null,
            IsLarge = Size.IsLarge,
            Scalars = Size.Scalars,
            RandomScales = hasScales ? new(() => Compile(trace.RandomScales)) : null,
        };
        quantities = new(() => Compile(trace.QuantityValues));
        predictions = new(() => Compile(Prediction.Outputs(trace)));
        terms = new(() => Compile(trace.Terms.Select(term => term.LogDensity)));
    }

    public ModelTrace Trace { get; }

    public Engine Engine { get; }

    /// <summary>The size of the objective's program, by which an engine is chosen.</summary>
    public ProgramSize Size { get; }

    /// <summary>
    /// What the mode finder and the sampler work on. A caller replaces it if part of the density is not in the trace;
    /// <see cref="Terms"/> then lacks that part.
    /// </summary>
    public Target Target { get; init; }

    /// <summary>From a point to the value of each of the trace's quantities.</summary>
    public IFunction Quantities => quantities.Value;

    /// <summary>From a point to the log density of each of the trace's terms.</summary>
    public IFunction Terms => terms.Value;

    public WeightedObjective Weighted => weighted.Value;

    /// <summary>
    /// Builds the code that a fit will need, side by side. Otherwise threads wait for each part in turn.
    /// </summary>
    public void Prepare(bool sampling, int threads)
    {
        if (threads <= 1)
        {
            return;
        }

        List<Action> jobs = [];
        void UnlessChain(Derivative derivative) =>
            jobs.Add(() => _ = Target.Chain is null ? Target.Objective.CreateKernel(derivative) : null);
        if (Target.Random.Length > 0)
        {
            UnlessChain(Derivative.ThirdOrderProduct);
        }

        jobs.Add(() => Quantities.CreateKernel(Derivative.JacobianProduct));
        UnlessChain(Derivative.HessianProduct);
        UnlessChain(Derivative.Gradient);
        if (sampling)
        {
            jobs.Add(() => Target.Potential.CreateKernel(Derivative.Gradient));
        }

        Workers.For(jobs.Count, threads, job => jobs[job]());
    }

    public Prediction[] Predict(IReadOnlyList<double[]> points) => Prediction.Read(Trace, predictions.Value.At(points));

    /// <summary>Any tensors of the trace as one function on this engine.</summary>
    public IFunction Compile(params IEnumerable<Tensor> outputs) => Compile(Trace.Program(outputs));

    /// <summary>The same for a program with further inputs.</summary>
    public IFunction Compile(TensorProgram program) => cache?.Bind(program) ?? program.On(Engine);

    private static ModelTrace TraceOf(IModel model, Func<Datum, bool>? holdOut)
    {
        var context = new ModelContext { HoldOut = holdOut };
        model.Define(context);
        return context.Trace;
    }

    private int RandomBandwidth(TensorProgram objective, IFunction function)
    {
        var random = Arrays.Indices(Trace.Coordinates.Count, i => Trace.Coordinates[i].IsRandom);
        if (random.Length == 0)
        {
            return 0;
        }

        // Only the compiled engine knows which elements depend on which.
        var unrolled = Engine == Engine.Compiled ? function : objective.On(Engine.Compiled);
        return unrolled.HessianBandwidth(random) ?? int.MaxValue;
    }

    private string Explain(double[] point)
    {
        var faulty = Trace
            .Terms.Zip(Terms.At([point])[0])
            .Where(pair => !double.IsFinite(pair.Second))
            .Select(pair => $"{pair.First.Name} ({pair.First.Kind.ToString().ToLowerInvariant()})")
            .ToList();
        return faulty.Count > 0
            ? $"the density of {string.Join(", ", faulty)} is not finite"
            : "the derivatives are not finite";
    }
}
