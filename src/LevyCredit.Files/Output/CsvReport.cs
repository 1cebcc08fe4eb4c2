using System.Globalization;
using LevyCredit.Market;

namespace LevyCredit.Files.Output;

/// <summary>One table of a report as CSV, with unrounded numbers.</summary>
internal static class CsvReport
{
    /// <summary>Writes the table of a given key, or else the main one. Tables nested under one key come out as one.</summary>
    public static void Write(Report report, string? key, TextWriter output)
    {
        ReportTable[] all = [.. report.Tables, .. report.Tables.SelectMany(table => table.Nested)];
        if (all.Length == 0)
            return;
        ReportTable[] parts = Array.FindAll(all, table => table.Key.Equals(key ?? all[0].Key, StringComparison.OrdinalIgnoreCase));
        if (parts.Length == 0)
            throw new InvalidInputException($"--table: there is no table '{key}'. Choose from {string.Join(", ", all.Select(table => table.Key).Distinct())}.");

        Write(parts[0] with { Rows = [.. parts.SelectMany(part => part.Rows)] }, output);
    }

    public static void Write(ReportTable table, TextWriter output)
    {
        int[] columns = [.. Enumerable.Range(0, table.Columns.Count)
            .Where(i => table.Columns[i].Key is not null && !table.Rows.Any(row => row[i] is ReportTable))];
        output.Write(string.Join(',', columns.Select(i => table.Columns[i].Key)) + "\n");
        foreach (object?[] row in table.Rows)
            output.Write(string.Join(',', columns.Select(i => Cell(row[i]))) + "\n");
    }

    private static string Cell(object? cell) => cell switch
    {
        null => "",
        double number => (number + 0.0).ToString("R", CultureInfo.InvariantCulture),
        bool flag => flag ? "true" : "false",
        DateOnly date => date.Iso(),
        IReadOnlyDictionary<string, double> parameters => Quoted(string.Join(',', parameters.Select(pair => Invariant($"{pair.Key}={pair.Value:R}")))),
        _ => Quoted((string)cell),
    };

    private static string Quoted(string text) => text.AsSpan().ContainsAny(",\"\r\n") ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
}
