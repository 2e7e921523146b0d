using System.CommandLine;

namespace BayesFish.Cli.Commands;

internal static class CompareCommand
{
    public static Command Create(Terminal terminal) => new("compare");
}
