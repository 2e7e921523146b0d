using System.CommandLine;

namespace BayesFish.Cli.Commands;

internal static class ProjectCommand
{
    public static Command Create(Terminal terminal) => new("project");
}
