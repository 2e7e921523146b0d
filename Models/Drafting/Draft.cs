using BayesFish.Models.Data;
using BayesFish.Models.Input;

namespace BayesFish.Models.Drafting;

/// <summary>A first assessment file for a user's data, which has been loaded once before it is written.</summary>
internal sealed class Draft
{
    private const string Production = "surplus-production";
    private const string Delay = "delay-difference";
    private const string Lengths = "fournier-doonan";

    private readonly DraftRequest request;
    private readonly DraftFiles files;
    private readonly List<DataSource> sources;

    private Draft(DraftRequest request, DraftFiles files)
    {
        (this.request, this.files) = (request, files);
        sources = new DataFinder(request, files, Review).Find();
        Model = ChooseModel();
    }

    public static string[] Models { get; } = [Production, Delay, Lengths];

    public string Model { get; }

    /// <summary>A line for each series that is used.</summary>
    public List<string> Found { get; } = [];

    /// <summary>What was guessed, left out or converted.</summary>
    public List<string> Review { get; } = [];

    /// <exception cref="InputException">The data are faulty or ambiguous. Nothing is left on disk.</exception>
    public static Draft Write(DraftRequest request)
    {
        using var files = new DraftFiles(request.Output);
        try
        {
            var draft = new Draft(request, files);
            var model = draft.DescribeModel();
            File.WriteAllText(files.Trial, draft.Text(model));
            draft.Review.AddRange(Assessment.Load(files.Trial).Notes.Where(note => !note.Contains("not used")));
            File.WriteAllText(files.Trial, draft.Text(model));
            files.Commit();
            return draft;
        }
        catch (InputException error)
        {
            throw new InputException([.. error.Problems.Select(problem => new InputProblem(
                problem.Where.File == files.Trial ? new Location(request.Data[0]) : problem.Where,
                problem.Message.Replace("set missing_catch = \"zero\" in [data]", "use --missing-catch-zero")))]);
        }
    }

    private bool Has(string key) => sources.Exists(source => source.Key == key);

    private string ChooseModel()
    {
        var hasFish = Has("effort") && sources.Exists(source =>
            source.Key == "samples" && source.Table.Column("length") is not null && source.Table.Column("weight") is not null);
        var model = request.Model ?? (hasFish ? Lengths : Has("mean_weight") ? Delay : Production);
        var (isPossible, needs, keys) = model switch
        {
            Lengths => (hasFish, "effort (--effort NAME) and the length and weight of single fish", "effort samples"),
            Delay => (Has("mean_weight"), "a column mean_weight", Has("index") ? "mean_weight index index_se" : "mean_weight effort"),
            _ => (Has("index") || Has("effort"), "--index NAME or --effort NAME", Has("index") ? "index index_se" : "effort"),
        };
        if (!isPossible)
        {
            throw new InputException(new Location(request.Data[0]), $"a draft of {model} needs {needs}");
        }

        foreach (var source in sources.FindAll(source => source.Key != "catch" && !keys.Split(' ').Contains(source.Key)))
        {
            sources.Remove(source);
            Review.Add(
                $"NOT USED by this draft: the {source.Key} in {Path.GetFileName(source.Path)}." + (source.Key == "samples" && !hasFish
                ? $" {Lengths} can use lengths, but is drafted only with effort and the weights of single fish; write it by hand."
                : ""));
        }

        return model;
    }

    private string DescribeModel()
    {
        File.WriteAllText(files.Trial, DataTable());
        var file = AssessmentFile.Load(files.Trial, [], new InputFiles());
        var data = new DataSection(file);
        var (total, efforts, indices) = (data.TotalCatch(), data.Efforts(), data.Indices(required: false));
        var weights = data.Single("mean_weight", ["mean_weight"]);
        file.ThrowIfProblems();
        if (total is null || total.Values.Max() <= 0 || efforts.Count > 1)
        {
            throw new InputException(new Location(request.Data[0]), "a draft needs a catch above 0, and at most one series of effort");
        }

        Found.AddRange(sources.Select(source =>
            $"{source.Key}: {(source.Columns.Length > 0 ? string.Join(", ", source.Columns) : $"{source.Table.Rows.Count} rows")} in "
                + $"{source.Path}"));
        Found.Add($"The catches run from {total.Years[0]} to {total.Years[^1]}.");
        if (sources.Count(source => source.Key == "catch") > 1)
        {
            Review.Add("The catches of several files are summed. Check that none repeats another.");
        }

        var last = indices.Select(index => index.Values).Concat(efforts)
            .Select(series => series.Years[^1]).DefaultIfEmpty(total.Years[^1]).Max();
        if (last < total.Years[^1])
        {
            Review.Add($"No index or effort after {last}, but catches to {total.Years[^1]}: later biomass is extrapolated. "
                + $"Add an index, or set last_year = {last} in [data].");
        }

        if (Model == Production && efforts is [var effort])
        {
            UseCatchRate(total, effort);
        }

        var templates = new ModelTemplates(total, Review);
        return Model switch
        {
            Lengths => templates.FournierDoonan(sources.First(source => source.Key == "samples").Table, efforts[0]),
            Delay => templates.DelayDifference(weights!),
            _ => templates.SurplusProduction(),
        };
    }

    private void UseCatchRate(Series total, Series effort)
    {
        int[] years = [.. effort.Years.Where(year => effort.At(year) > 0 && total.At(year) > 0)];
        var path = files.WriteTable("cpue", years.Select(year => (year, "cpue", total.At(year)!.Value / effort.At(year)!.Value)));
        var position = sources.FindIndex(source => source.Key == "effort");
        sources[position] = sources[position] with { Key = "index", Path = path, Columns = ["cpue"] };
        Review.Add($"The index is catch over effort, written to {Path.GetFileName(path)}; it assumes constant catchability.");
        if (years.Length < effort.Years.Length)
        {
            Review.Add($"No index where catch or effort is 0 or missing: {string.Join(", ", effort.Years.Except(years))}.");
        }
    }

    private string Entry(DataSource source)
    {
        var sheet = request.Sheet is not null && DataFinder.IsWorkbook(source.Path)
            ? $", sheet = {DraftFiles.Quote(request.Sheet)}"
            : "";
        var columns = source.Columns.Length > 0 ? $", columns = [{string.Join(", ", source.Columns.Select(DraftFiles.Quote))}]" : "";
        return $"{{ file = {files.Reference(source.Path)}{sheet}{columns} }}";
    }

    private string DataTable() => "[data]\n"
        + string.Concat(sources.GroupBy(source => source.Key, Entry)
            .Select(key => $"{key.Key} = {(key.Count() == 1 ? key.First() : $"[{string.Join(", ", key)}]")}\n"))
        + (request.MissingCatchIsZero ? "missing_catch = \"zero\"\n" : "");

    private string Text(string model) => $"""
        # A DRAFT from bayesfish init. Check every line marked REVIEW before you rely on a result.
        # A table is a prior, and a plain number fixes a parameter. bayesfish check shows what the priors imply.
        #
        {string.Join("\n", Review.Select(note => $"# {note.ReplaceLineEndings(" ")}"))}

        title = {DraftFiles.Quote(Path.GetFileNameWithoutExtension(request.Output))}
        model = "{Model}"

        {DataTable()}
        {model}

        """;
}
