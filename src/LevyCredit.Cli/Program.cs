using LevyCredit.Cli.Shell;

using var interrupt = new CancellationTokenSource();
Console.CancelKeyPress += (_, key) =>
{
    // The first Ctrl-C stops the work cleanly; a second one ends the process.
    key.Cancel = !interrupt.IsCancellationRequested;
    interrupt.Cancel();
};
return Levy.Run(args, Terminal.OfConsole() with { Interrupt = interrupt.Token });
