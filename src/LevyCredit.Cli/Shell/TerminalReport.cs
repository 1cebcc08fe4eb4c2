using LevyCredit.Files.Output;
using Spectre.Console;

namespace LevyCredit.Cli.Shell;

/// <summary>A report as tables for people, in market units.</summary>
internal static class TerminalReport
{
    public static void Write(Report report, Terminal terminal)
    {
        IAnsiConsole console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(terminal.Out),
            Ansi = terminal.UsesColour ? AnsiSupport.Yes : AnsiSupport.No,
            ColorSystem = terminal.UsesColour ? ColorSystemSupport.Standard : ColorSystemSupport.NoColors,
            Interactive = InteractionSupport.No,
            Enrichment = new() { UseDefaultEnrichers = false },
        });
        console.Profile.Width = terminal.Width ?? 160;

        if (report.Summary is { } summary)
            terminal.Out.WriteLine(summary + "\n");
        foreach (ReportTable table in report.Tables.SelectMany(table => table.Nested.Prepend(table)))
        {
            if (table is not { Title: { } title, Rows.Count: > 0 })
                continue;
            console.Write(new Text(title + "\n", new Style(decoration: Decoration.Bold)));
            console.Write(Grid(table));
            console.WriteLine();
        }

        int width = report.Assumptions.Select(pair => pair.Key.Length).DefaultIfEmpty().Max();
        foreach (var (name, value) in report.Assumptions)
            terminal.Out.WriteLine($"{name.PadRight(width)}  {value}");
    }

    // Cells go in as Text, never as markup, so that a name such as [red] is shown as typed.
    private static Grid Grid(ReportTable table)
    {
        var grid = new Grid();
        int[] shown = table.Shown;
        foreach (int i in shown)
            grid.AddColumn(table.Columns[i].Format is null ? new GridColumn() : new GridColumn { Alignment = Justify.Right });
        grid.AddRow([.. shown.Select(i => new Text(table.Columns[i].Header ?? "", new Style(decoration: Decoration.Underline)))]);
        foreach (object?[] row in table.Rows)
            grid.AddRow([.. shown.Select(i => new Text(table.Columns[i].Display(row[i])))]);
        return grid;
    }
}
