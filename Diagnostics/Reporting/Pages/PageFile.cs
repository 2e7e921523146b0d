using System.Text.Json;
using BayesFish.Diagnostics.Runs;

namespace BayesFish.Diagnostics.Reporting.Pages;

/// <summary><c>report.json</c>: the text and the numbers of a page, from which it can be drawn again.</summary>
internal sealed record PageFile(string Title, string Subtitle, Block[] Blocks)
{
    public const string Name = ResultNames.ReportContent;

    /// <exception cref="Models.Input.InputException">The file is damaged.</exception>
    public static PageFile Read(string folder)
    {
        var bytes = SavedFiles.Read(folder, Name, RecordedChecksum(folder));
        PageFile? page;
        try
        {
            page = JsonSerializer.Deserialize(bytes, PageJson.Strict.PageFile);
        }
        catch (Exception error) when (error is JsonException or NotSupportedException)
        {
            // The second is what a block or layer that does not name its kind gives.
            throw SavedFiles.Damaged(folder, Name, "it is not the JSON of a page");
        }

        return page is not null && page.Blocks.All(PageShape.IsSound)
            ? page
            : throw SavedFiles.Damaged(folder, Name, "a table or figure in it is incomplete");
    }

    public void Write(string folder) =>
        File.WriteAllBytes(
            Path.Combine(folder, Name),
            JsonSerializer.SerializeToUtf8Bytes(this, PageJson.Default.PageFile)
        );

    private static string? RecordedChecksum(string folder)
    {
        if (!File.Exists(Path.Combine(folder, RunFile.Name)))
        {
            return null;
        }

        var checksums = new SavedRun(folder).Json[SavedFiles.ChecksumKey];
        return checksums.Exists ? checksums[Name].Optional()?.Text() : null;
    }
}
