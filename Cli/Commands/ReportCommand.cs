using System.CommandLine;

namespace BayesFish.Cli.Commands;

internal static class ReportCommand
{
    public static Command Create(Terminal terminal) => new("report");
}
