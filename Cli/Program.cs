using BayesFish.Cli;
using BayesFish.Cli.Commands;

HeapLimit.Apply();

// Jobs are shared between threads at a higher level, where the user's --threads applies.
MathNet.Numerics.Control.UseManaged();
MathNet.Numerics.Control.UseSingleThread();
var code = Tool.Run(
    args,
    new Terminal(Console.Out, Console.Error, isInteractive: !Console.IsOutputRedirected && !Console.IsErrorRedirected)
    {
        ProgressLines = Console.Error,
    }
);
return ProcessEnd.With(code);
