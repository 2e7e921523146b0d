using System.CommandLine;

namespace BayesFish.Cli.Commands;

internal static class RetroCommand
{
    public static Command Create(Terminal terminal) => new("retro");
}
