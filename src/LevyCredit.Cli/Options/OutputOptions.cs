using System.CommandLine;
using LevyCredit.Cli.Shell;
using LevyCredit.Files.Output;

namespace LevyCredit.Cli.Options;

/// <summary>The form in which a report is printed.</summary>
internal sealed class OutputOptions(Command command)
{
    private readonly Option<Format?> format = command.Choice<Format>("--format", "table (the default) is for people; json and csv are unrounded.");
    private readonly Option<string?> table = command.Word("--table", "NAME", "The array that csv prints; by default the main one.");

    private enum Format
    {
        Table,
        Json,
        Csv,
    }

    /// <summary>Refuses what cannot be printed, before any work is done.</summary>
    public void Check(Invocation run)
    {
        if (run.Get(format) != Format.Csv)
            run.Refuse("it chooses a table for --format csv", table);
    }

    public void Print(Invocation run)
    {
        if (run.Get(format) == Format.Json)
            JsonReport.Write(run.Report, run.Terminal.Out);
        else if (run.Get(format) == Format.Csv)
            CsvReport.Write(run.Report, run.Get(table), run.Terminal.Out);
        else
            TerminalReport.Write(run.Report, run.Terminal);

        run.Terminal.Out.Flush();
        foreach (string warning in run.Report.Warnings)
            run.Terminal.Error.WriteLine($"warning: {warning}");
    }
}
