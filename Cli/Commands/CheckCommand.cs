using System.CommandLine;

namespace BayesFish.Cli.Commands;

internal static class CheckCommand
{
    public static Command Create(Terminal terminal) => new("check");
}
