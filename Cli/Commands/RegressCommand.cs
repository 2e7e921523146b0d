using System.CommandLine;

namespace BayesFish.Cli.Commands;

internal static class RegressCommand
{
    public static Command Create(Terminal terminal) => new("regress");
}
