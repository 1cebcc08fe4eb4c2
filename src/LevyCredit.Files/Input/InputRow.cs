namespace LevyCredit.Files.Input;

/// <summary>One row of a table. A column that the file lacks reads as an empty cell, and numbers come out as plain fractions.</summary>
/// <param name="source">The file, as messages name it.</param>
/// <param name="number">The row's number in that file, from 1.</param>
/// <param name="cells">Its text, trimmed.</param>
internal sealed class InputRow(string source, int number, string[] cells)
{
    public int RowNumber => number;

    private string Place => Invariant($"{source}, row {number}");

    public string? OptionalText(Column? column) => column is not null && cells.ElementAtOrDefault(column.Index) is { Length: > 0 } text ? text : null;

    public string Text(Column column) => OptionalText(column) ?? throw Error(column, "The cell is empty. Fill it in.");

    public double Number(Column column) => Parse(column, text => Quantity.Parse(text).In(column.Unit));

    public double? OptionalNumber(Column? column) => column is null || OptionalText(column) is null ? null : Number(column);

    /// <summary>A number that must lie in a range.</summary>
    public double? OptionalNumber(Column? column, Interval range, string what) =>
        OptionalNumber(column) is { } value ? Checked(() => range.Check(value, what), column) : null;

    public DateOnly Date(Column column) => Parse(column, DateOrTenor.ParseDate);

    public DateOrTenor Time(Column column) => Parse(column, DateOrTenor.Parse);

    /// <summary>A date, or a tenor rolled to its standard date; after the valuation date.</summary>
    public DateOnly Maturity(Column column, DateOnly valuationDate) => Checked(() => Time(column).Maturity(valuationDate), column);

    /// <summary>One of some words, in any letter case.</summary>
    public T? OptionalChoice<T>(Column? column, params (string Word, T Value)[] choices)
        where T : struct
    {
        if (OptionalText(column) is not { } text)
            return null;
        int index = Array.FindIndex(choices, choice => choice.Word.Equals(text, StringComparison.OrdinalIgnoreCase));
        return index >= 0 ? choices[index].Value : throw Error(column, $"'{text}' is not known. Write {string.Join(" or ", choices.Select(choice => choice.Word))}.");
    }

    public T Parse<T>(Column column, Func<string, T> parse) => Checked(() => parse(Text(column)), column);

    /// <summary>Runs a check, and puts this row's place before any refusal that lacks it.</summary>
    public T Checked<T>(Func<T> read, Column? column = null)
    {
        try
        {
            return read();
        }
        catch (InvalidInputException refusal) when (!refusal.Message.StartsWith(Place, StringComparison.Ordinal))
        {
            throw Error(column, refusal.Message);
        }
    }

    public InvalidInputException Error(Column? column, string message) =>
        new(column is null ? $"{Place}: {message}" : $"{Place}, column {column.Header}: {message}");
}
