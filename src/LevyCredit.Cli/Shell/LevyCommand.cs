using System.CommandLine;
using LevyCredit.Cli.Options;
using LevyCredit.Files.Output;

namespace LevyCredit.Cli.Shell;

/// <summary>Marks a command, or a group of commands, that stands directly under <c>levy</c>.</summary>
internal interface ITopCommand;

/// <summary>A command that fills in a report. The options that every command has, and printing, are dealt with here.</summary>
internal abstract class LevyCommand : Command
{
    private readonly OutputOptions output;
    private readonly ComputeFlags compute;

    /// <summary>Makes a command; its help ends with the example.</summary>
    protected LevyCommand(string name, string description, string example)
        : base(name, description)
    {
        Example = example;
        (output, compute) = (new(this), new(this));
    }

    public string Example { get; }

    /// <summary>The heading of the report.</summary>
    protected abstract string Title { get; }

    public int Execute(ParseResult parsed, Terminal terminal)
    {
        var run = new Invocation(parsed, terminal, new Report(Title), compute.Read(parsed, terminal.Interrupt));
        output.Check(run);
        Run(run);
        output.Print(run);
        return run.Report.Failure is { } failure ? throw new NoSolutionException(failure) : ExitCode.Success;
    }

    protected abstract void Run(Invocation run);
}
