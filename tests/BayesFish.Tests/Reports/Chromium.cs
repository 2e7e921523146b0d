using System.Diagnostics;
using System.Net.WebSockets;
using System.Text;
using System.Text.Json.Nodes;
using BayesFish.Tests.Support;

namespace BayesFish.Tests.Reports;

/// <summary>What a browser saw of a page.</summary>
/// <param name="Errors">Errors and warnings in the console.</param>
/// <param name="Requests">Every address asked for, but the page itself and the data within it.</param>
/// <param name="Decoded">For each image, whether it could be decoded.</param>
/// <param name="CutTables">The headings of each table that is too wide for a phone or a laptop.</param>
/// <param name="Sheets">Of Letter paper that it prints on, if that was asked for.</param>
internal sealed record Visit(
    List<string> Errors,
    List<string> Requests,
    bool[] Decoded,
    List<string> CutTables,
    int? Sheets
);

/// <summary>
/// A headless Chromium of its own, driven by the DevTools protocol. It starts on first use, and resolves no host name.
/// </summary>
public sealed class Chromium : IDisposable
{
    private const string DecodeImages =
        "Promise.all([...document.images].map(image => image.decode().then(() => image.naturalWidth > 0, () => "
        + "false)))";

    private const string FindCutTables = """
        document.querySelectorAll('details').forEach(folded => folded.open = true);
        [...document.querySelectorAll('table')]
            .filter(table => table.parentElement.scrollWidth > table.parentElement.clientWidth + 1)
            .map(table => `At ${innerWidth} px: ${table.rows[0].innerText}`)
        """;

    private static readonly int[] ScreenWidths = [390, 1200];

    private static readonly string? Program = (
        from folder in (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        from name in (string[])["chromium", "chromium-browser"]
        select Path.Combine(folder, name)
    ).FirstOrDefault(File.Exists);

    private readonly Scratch profile = new();
    private readonly ClientWebSocket socket = new();
    private readonly List<JsonNode> events = [];
    private Process? process;
    private int lastId;

    public static void SkipIfAbsent() =>
        Skip.If(Program is null, "Install chromium and put it on the PATH to run this test.");

    public void Dispose()
    {
        socket.Dispose();
        process?.Kill(entireProcessTree: true);
        process?.WaitForExit();
        process?.Dispose();
        profile.Dispose();
    }

    internal async Task<Visit> Open(string path, bool print = false)
    {
        // Only a guard against a browser that hangs.
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(3));
        var stop = patience.Token;
        if (process is null)
        {
            await Start(stop);
        }

        var target = (string)
            (await Call(null, "Target.createTarget", new() { ["url"] = "about:blank" }, stop))["targetId"]!;
        var tab = (string)
            (await Call(null, "Target.attachToTarget", new() { ["targetId"] = target, ["flatten"] = true }, stop))[
                "sessionId"
            ]!;
        foreach (var domain in (string[])["Log", "Runtime", "Network", "Page"])
        {
            await Call(tab, $"{domain}.enable", [], stop);
        }

        IEnumerable<JsonNode> Seen(string method) =>
            events
                .Where(one => (string?)one["sessionId"] == tab && (string?)one["method"] == method)
                .Select(one => one["params"]!);
        await Call(tab, "Page.setLifecycleEventsEnabled", new() { ["enabled"] = true }, stop);
        var address = new Uri(path).AbsoluteUri;
        var loader = (string)(await Call(tab, "Page.navigate", new() { ["url"] = address }, stop))["loaderId"]!;
        while (
            !Seen("Page.lifecycleEvent")
                .Any(one => (string?)one["loaderId"] == loader && (string?)one["name"] == "load")
        )
        {
            events.Add(await Receive(stop));
        }

        var images = await Call(
            tab,
            "Runtime.evaluate",
            new()
            {
                ["expression"] = DecodeImages,
                ["awaitPromise"] = true,
                ["returnByValue"] = true,
            },
            stop
        );
        int? sheets = print ? await Sheets(tab, stop) : null;
        var cutTables = await CutTables(tab, stop);
        await Call(null, "Target.closeTarget", new() { ["targetId"] = target }, stop);
        return new Visit(
            [
                .. Seen("Log.entryAdded")
                    .Where(one => (string?)one["entry"]!["level"] is "error" or "warning")
                    .Concat(Seen("Runtime.exceptionThrown"))
                    .Concat(Seen("Runtime.consoleAPICalled"))
                    .Select(one => one.ToJsonString()),
            ],
            [
                .. Seen("Network.requestWillBeSent")
                    .Select(one => (string)one["request"]!["url"]!)
                    .Where(url => url != address && !url.StartsWith("data:", StringComparison.Ordinal)),
            ],
            [.. images["result"]!["value"]!.AsArray().Select(decoded => (bool)decoded!)],
            cutTables,
            sheets
        );
    }

    private async Task<int> Sheets(string tab, CancellationToken stop)
    {
        var printed = await Call(tab, "Page.printToPDF", [], stop);
        return Convert.FromBase64String((string)printed["data"]!).AsSpan().Count("/Type /Page\n"u8);
    }

    private async Task<List<string>> CutTables(string tab, CancellationToken stop)
    {
        List<string> cut = [];
        foreach (var width in ScreenWidths)
        {
            var screen = new JsonObject
            {
                ["width"] = width,
                ["height"] = 900,
                ["deviceScaleFactor"] = 1,
                ["mobile"] = false,
            };
            await Call(tab, "Emulation.setDeviceMetricsOverride", screen, stop);
            var search = new JsonObject { ["expression"] = FindCutTables, ["returnByValue"] = true };
            var found = await Call(tab, "Runtime.evaluate", search, stop);
            cut.AddRange(found["result"]!["value"]!.AsArray().Select(headings => (string)headings!));
        }

        return cut;
    }

    private async Task Start(CancellationToken stop)
    {
        const string Greeting = "DevTools listening on ";
        string[] flags =
        [
            "--headless",
            "--disable-gpu",
            "--disable-quic",
            "--no-first-run",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
            "--no-proxy-server",
            "--host-resolver-rules=MAP * ~NOTFOUND",
            "--remote-debugging-port=0",
            $"--user-data-dir={profile.Folder}",
            // Chromium refuses to start as root with its sandbox on.
            .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
            "about:blank",
        ];
        process = Process.Start(new ProcessStartInfo(Program!, flags) { RedirectStandardError = true })!;
        var log = new StringBuilder();
        while (await process.StandardError.ReadLineAsync(stop) is { } line)
        {
            if (line.StartsWith(Greeting, StringComparison.Ordinal))
            {
                _ = process.StandardError.BaseStream.CopyToAsync(Stream.Null, CancellationToken.None);
                socket.Options.Proxy = null;
                await socket.ConnectAsync(new Uri(line[Greeting.Length..]), stop);
                return;
            }

            log.AppendLine(line);
        }

        Assert.Fail($"Chromium did not start:\n{log}");
    }

    private async Task<JsonNode> Call(string? tab, string method, JsonObject arguments, CancellationToken stop)
    {
        var request = new JsonObject
        {
            ["id"] = ++lastId,
            ["method"] = method,
            ["params"] = arguments,
        };
        if (tab is not null)
        {
            request["sessionId"] = tab;
        }

        await socket.SendAsync(
            Encoding.UTF8.GetBytes(request.ToJsonString()),
            WebSocketMessageType.Text,
            endOfMessage: true,
            stop
        );
        while (true)
        {
            var message = await Receive(stop);
            if ((int?)message["id"] == lastId)
            {
                return message["result"] ?? throw new InvalidOperationException($"{method} failed: {message}");
            }

            events.Add(message);
        }
    }

    private async Task<JsonNode> Receive(CancellationToken stop)
    {
        using var message = new MemoryStream();
        var buffer = new byte[1 << 16];
        WebSocketReceiveResult part;
        do
        {
            part = await socket.ReceiveAsync(buffer, stop);
            message.Write(buffer, 0, part.Count);
        } while (!part.EndOfMessage);
        return JsonNode.Parse(message.ToArray())!;
    }
}
