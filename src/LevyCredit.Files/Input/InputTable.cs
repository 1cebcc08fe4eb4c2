namespace LevyCredit.Files.Input;

/// <summary>The headers and rows of a file, before they have a meaning. Every kind of table is read through this.</summary>
internal sealed class InputTable
{
    public InputTable(string source, IReadOnlyList<string> headers, IEnumerable<(int Number, string[] Cells)> rows)
    {
        (Source, Headers) = (source, headers);
        Rows = [.. rows.Select(row => new InputRow(source, row.Number, row.Cells))];
    }

    /// <summary>The file, as messages name it.</summary>
    public string Source { get; }

    public IReadOnlyList<string> Headers { get; }

    public IReadOnlyList<InputRow> Rows { get; }

    public Column? Find(Field field) => Enumerable.Range(0, Headers.Count).Where(i => field.Matches(Headers[i])).ToArray() switch
    {
        [] => null,
        [int index] => new(index, Headers[index], field.Unit),
        var many => throw Error($"the columns {string.Join(" and ", many.Select(i => $"'{Headers[i]}'"))} both give {field.Name}. Keep one."),
    };

    public Column Require(Field field) => Find(field) ?? throw Missing($"column '{field.Name}'");

    /// <summary>Turns each row into a value. A refusal comes out with its file and row.</summary>
    public IReadOnlyList<T> Read<T>(Func<InputRow, T> read) => [.. Rows.Select(row => row.Checked(() => read(row)))];

    public InvalidInputException Missing(string what) => Error($"there is no {what}. Add it; the header has {string.Join(", ", Headers)}.");

    public InvalidInputException Error(string message) => new($"{Source}: {message}");
}
