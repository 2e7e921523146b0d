using System.CommandLine;

namespace BayesFish.Cli.Commands;

internal static class GrowthCommand
{
    public static Command Create(Terminal terminal) => new("growth");
}
