using System.CommandLine;

namespace BayesFish.Cli.Commands;

internal static class InitCommand
{
    public static Command Create(Terminal terminal) => new("init");
}
