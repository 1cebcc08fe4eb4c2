using System.Globalization;
using Sylvan.Data.Csv;

namespace LevyCredit.Tests.Support;

/// <summary>A row of reference values, read without the product's own reader.</summary>
internal sealed class ReferenceRow(Dictionary<string, string> cells)
{
    public string this[string column] => cells[column];

    /// <summary>The rows of a file in the Data folder, or at a full path.</summary>
    public static ReferenceRow[] Load(string name)
    {
        using var csv = CsvDataReader.Create(Path.IsPathRooted(name) ? name : Repository.Data(name));
        var rows = new List<ReferenceRow>();
        while (csv.Read())
            rows.Add(new(Enumerable.Range(0, csv.FieldCount).ToDictionary(csv.GetName, csv.GetString)));
        Assert.NotEmpty(rows);
        return [.. rows];
    }

    public double Number(string column) => double.Parse(cells[column], CultureInfo.InvariantCulture);

    public DateOnly Date(string column) => DateOnly.Parse(cells[column], CultureInfo.InvariantCulture);
}
