using System.CommandLine;

namespace BayesFish.Cli.Commands;

internal static class ProfileCommand
{
    public static Command Create(Terminal terminal) => new("profile");
}
