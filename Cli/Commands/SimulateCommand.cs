using System.CommandLine;

namespace BayesFish.Cli.Commands;

internal static class SimulateCommand
{
    public static Command Create(Terminal terminal) => new("simulate");
}
