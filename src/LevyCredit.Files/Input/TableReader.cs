using Sylvan.Data.Csv;

namespace LevyCredit.Files.Input;

/// <summary>Opens a file as a table.</summary>
internal static class TableReader
{
    public static InputTable Read(string path)
    {
        using var text = new StringReader(UserFile.ReadText(path));
        var records = new List<(int Number, string[] Cells)>();
        try
        {
            using var csv = CsvDataReader.Create(text, new CsvDataReaderOptions { HasHeaders = false, Delimiter = ',', MaxBufferSize = 1 << 24 });
            while (csv.Read())
            {
                string[] cells = [.. Enumerable.Range(0, csv.RowFieldCount).Select(i => csv.GetString(i).Trim())];
                if (Array.Exists(cells, cell => cell.Length > 0))
                    records.Add((csv.RowNumber, cells));
            }
        }
        catch (CsvFormatException failure)
        {
            throw new InvalidInputException(Invariant($"{path}, row {failure.RowNumber}: this is not valid CSV. Check its quotation marks."), failure);
        }

        if (records.Count < 2)
            throw new InvalidInputException($"{path}: the table has no rows. It needs a header and at least one row under it.");
        string[] headers = records[0].Cells;
        foreach (var (number, cells) in records)
        {
            if (cells.Skip(headers.Length).Any(cell => cell.Length > 0))
                throw new InvalidInputException(Invariant($"{path}, row {number}: there are more cells than headers. Quote any cell that holds a comma."));
        }

        return new(path, headers, records.Skip(1));
    }
}
