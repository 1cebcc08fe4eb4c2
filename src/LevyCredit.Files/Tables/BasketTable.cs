using LevyCredit.Files.Input;
using LevyCredit.SpreadDynamics;

namespace LevyCredit.Files.Tables;

/// <summary>One index under a basket option. The weight and the model are null when the table gives none.</summary>
internal sealed record BasketRow(string Index, IndexForward Market, double? Weight, SpreadModel? Model);

/// <summary>The indices under a basket option.</summary>
internal static class BasketTable
{
    public static IReadOnlyList<BasketRow> Read(InputTable table, DateOnly? date, Func<string, IndexMarketRow, IndexForward> market)
    {
        Column index = table.Require(IndexMarketRow.Index);
        Column? weight = table.Find(new("weight_pct", Unit.Percent)) ?? table.Find(new("weight")), model = table.Find(new("model"));
        Func<InputRow, IndexMarketRow> terms = IndexMarketRow.Reader(table);
        var seen = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        BasketRow ReadRow(InputRow row) => seen.Add(row.Text(index))
            ? new(row.Text(index), market(row.Text(index), terms(row)), weight is null ? null : row.Number(weight), model is null ? null : row.Parse(model, SpreadModel.Parse))
            : throw row.Error(index, $"{row.Text(index)} is in an earlier row too. Keep one.");
        return date is { } day ? table.ReadDay(day, ReadRow) : table.Read(ReadRow);
    }
}
