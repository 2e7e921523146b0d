using BayesFish.Inference.Modelling;
using BayesFish.Models.Data;
using BayesFish.Models.Input;
using BayesFish.Models.Input.Parameters;
using BayesFish.Models.Timeline;
using BayesFish.Models.Timeline.Simulating;

namespace BayesFish.Models;

/// <summary>
/// A stock's data, model and priors, read and checked. Immutable, so fits on several threads can share it.
/// </summary>
internal sealed class Assessment : IModel
{
    public const string SimulateNote =
        "[simulate] says how data are drawn from this model, and plays no part in a fit.";

    private Assessment(ModelReading reading, IReadOnlyList<string> overrides, bool mayBeFixed)
    {
        var (file, family, model, data) = reading;
        Title = file.Root.Text("title", System.IO.Path.GetFileNameWithoutExtension(file.Path));
        CatchUnit = file.Root.Text("catch_unit", "");
        var derived = DerivedPrior.ReadAll(file);
        var weights = DataWeights.Read(file);
        int[] years = [.. model?.Catches.SelectMany(series => series.Years) ?? []];
        var stated = ReferencePoint.ReadAll(file, years.Length > 0 ? (years.Min(), years.Max()) : null);
        var implied = model?.ImpliedReferences(file) ?? [];
        References = [.. stated.Concat(implied).DistinctBy(point => point.Name)];
        if (file.Root.Has("simulate"))
        {
            file.Root.Table("simulate").Skip();
            file.Note(SimulateNote);
        }

        file.Finish();
        Model = model
            ?? throw new InputException(
                new Location(file.Path),
                "the data are incomplete; give every series that the model needs"
            );
        Path = file.Path;
        Overrides = overrides;
        Family = family;
        TimeName = data?.TimeName ?? "year";
        Settings = file.Used;
        Notes = file.Notes;
        Files = file.Files;
        Data = data?.AsRead ?? (model as IOwnInput)?.Data ?? new FisheryRecords(TimeName);
        DataWarnings = data?.Warnings ?? [];
        Derived = derived.Exists(prior => prior.MayBeCutOff(file)) ? WithoutCutOff(derived, file) : derived;
        var trace = Trace().Trace;
        SeriesRead = SeriesSummary.Complete(data?.Summaries ?? [], Model.Catches, trace.Data);

        // An operating model only draws data, in which weights play no part.
        if (weights.Count > 0 && !mayBeFixed)
        {
            Weights = DataWeights.BySeries(weights, trace.Data, SourcesAmong(trace.Data), file);
        }

        var count = trace.Coordinates.Count;
        if (count > Limits.Parameters)
        {
            throw new InputException(
                new Location(Path),
                $"the model has {count} parameters, and the limit is {Limits.Parameters}; use fewer years or series"
            );
        }

        if (count == 0 && !mayBeFixed)
        {
            throw new InputException(
                new Location(Path),
                "every parameter is fixed, so there is nothing to estimate; give one a prior"
            );
        }
    }

    /// <summary>The input as the user named it.</summary>
    public string Path { get; }

    /// <summary>The KEY=VALUE settings laid over the input.</summary>
    public IReadOnlyList<string> Overrides { get; }

    public string Title { get; }

    /// <summary>The value of <c>model</c>, or the name of another program's format or of a family in code.</summary>
    public string Family { get; }

    /// <summary>The family, if a program supplied it. The tool cannot then repeat or open the run.</summary>
    public FamilyInCode? InCode { get; private init; }

    /// <summary>A label for axes, such as "t". It may be empty.</summary>
    public string CatchUnit { get; }

    /// <summary>What the data call one time step: "year" or "week", for instance.</summary>
    public string TimeName { get; }

    public IStockModel Model { get; }

    public IReadOnlyList<DerivedPrior> Derived { get; } = [];

    /// <summary>What multiplies the log likelihood of a series, where that is not 1.</summary>
    public IReadOnlyDictionary<string, double> Weights { get; } = new Dictionary<string, double>();

    public IReadOnlyList<ReferencePoint> References { get; }

    /// <summary>Every setting as used, defaults included.</summary>
    public IReadOnlyDictionary<string, object> Settings { get; }

    /// <summary>What the user should know about how the input was read.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>Those of the notes that cast doubt on a series which the user named.</summary>
    public IReadOnlyList<string> DataWarnings { get; }

    /// <summary>Each series as it was read.</summary>
    public IReadOnlyList<SeriesSummary> SeriesRead { get; }

    public InputFiles Files { get; }

    /// <summary>How many years <c>data.peel</c> takes off each series.</summary>
    public int Peeled => Settings.GetValueOrDefault($"data.{DataCut.PeelKey}") as int? ?? 0;

    /// <summary>Its series and samples, as they were read.</summary>
    public FisheryRecords Data { get; }

    /// <summary>Reads an assessment file, or the input of another program.</summary>
    /// <param name="path">The input.</param>
    /// <param name="overrides">KEY=VALUE settings to lay over it.</param>
    /// <param name="files">What reads the files, and keeps them as they were read.</param>
    /// <param name="mayBeFixed">It will only draw data, so it need not have a parameter to estimate.</param>
    /// <param name="inCode">A family that a program supplies, in place of the key <c>model</c>.</param>
    /// <param name="heldOutFrom">In a hindcast, the year that is held out.</param>
    /// <exception cref="InputException">With every mistake found.</exception>
    public static Assessment Load(
        string path,
        IReadOnlyList<string>? overrides = null,
        InputFiles? files = null,
        bool mayBeFixed = false,
        FamilyInCode? inCode = null,
        int? heldOutFrom = null
    )
    {
        overrides ??= [];
        files ??= new InputFiles();
        var format = inCode is null ? FamilyList.Formats.FirstOrDefault(known => known.Claims(path)) : null;
        var reader = format is null
            ? new CutReading(settings => AssessmentFile.Load(path, settings, files), file => Read(file, inCode))
            : new CutReading(
                settings => AssessmentFile.Empty(path, settings, files),
                file => new ModelReading(file, format.Name, format.Read(file), Data: null)
            );
        var reading = reader.Read(overrides, heldOutFrom);
        return new Assessment(reading, overrides, mayBeFixed && format is null && inCode is null) { InCode = inCode };
    }

    /// <summary>Loads an input only for the notes on how it is read.</summary>
    public static IReadOnlyList<string> NotesOn(string path) => Load(path).Notes;

    /// <summary>The same input, as it was read, with more settings laid over it.</summary>
    public Assessment With(params IEnumerable<string> overrides) =>
        Load(Path, [.. Overrides, .. overrides], Files.Fork(), inCode: InCode);

    /// <summary>The same input up to a year that will be held out, without any series that starts only then.</summary>
    public Assessment ForHindcastOf(int year) =>
        Load(
            Path,
            [.. Overrides, FormattableString.Invariant($"data.last_year={year + Peeled}")],
            Files.Fork(),
            inCode: InCode,
            heldOutFrom: year
        );

    /// <summary>The same input with other data in place of its own. No file is read again.</summary>
    public Assessment With(FisheryRecords data)
    {
        var files = Files.Fork();
        files.Supply = new DataSupply(data);
        return Load(Path, Overrides, files, inCode: InCode);
    }

    /// <summary>The sources of information on the stock among the data of a trace of this model.</summary>
    public InformationSource[] SourcesAmong(IEnumerable<Datum> data)
    {
        var hasEffort = SeriesRead.Any(series => series.Role is "effort" or "cpue");
        return InformationSource.Among(data, hasEffort && !Model.IgnoresEffort && !Model.LearnsFishingFromCatch);
    }

    public void Define(ModelContext model) => DefineStock(model, Model);

    /// <summary>One run of the definition, with the population that it describes.</summary>
    public (ModelTrace Trace, Stock Stock) Trace(ModelContext? context = null)
    {
        context ??= new ModelContext();
        var stock = DefineStock(context, Model);
        return (context.Trace, stock);
    }

    /// <summary>Defines its own model, or a variant of it, with all that the input asks to have reported.</summary>
    public Stock DefineStock(ModelContext model, IStockModel variant)
    {
        var stock = variant.Define(model);
        model.Weigh(Weights);
        stock.Report(model);
        foreach (var point in References)
        {
            point.Report(model, stock);
        }

        foreach (var prior in Derived)
        {
            prior.Apply(model);
        }

        return stock;
    }

    private static ModelReading Read(AssessmentFile file, FamilyInCode? inCode)
    {
        if (inCode is null)
        {
            var family = file.Root.Choice("model", [.. FamilyList.Readers.Keys]);
            file.ThrowIfProblems();
            var sections = new AssessmentSections(file);
            return new ModelReading(file, family, FamilyList.Readers[family](sections), sections.Data);
        }

        if (file.Root.Has("model"))
        {
            file.Root.Problem("model", "the population is given in code, so the file cannot choose one; remove model");
        }

        var input = new AssessmentSections(file);
        return new ModelReading(file, FamilyInCode.Name, inCode.Read(input), input.Data);
    }

    /// <summary>The priors without those on a year or a series that is left out, each of which gets a note.</summary>
    private List<DerivedPrior> WithoutCutOff(List<DerivedPrior> priors, AssessmentFile file)
    {
        var reported = Trace().Trace.Quantities;
        var cutOff = priors.FindAll(prior => prior.IsCutOff(file, reported));
        cutOff.ForEach(prior => file.Note($"The prior on {prior.Name} is not used, as its data are left out."));
        return [.. priors.Except(cutOff)];
    }
}
