using System.CommandLine;

namespace BayesFish.Cli.Commands;

internal static class StudyCommand
{
    public static Command Create(Terminal terminal) => new("study");
}
