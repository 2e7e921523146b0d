using System.CommandLine;

namespace BayesFish.Cli.Commands;

internal static class YieldCommand
{
    public static Command Create(Terminal terminal) => new("yield");
}
