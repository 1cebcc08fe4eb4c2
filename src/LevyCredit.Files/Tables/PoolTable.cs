using LevyCredit.Files.Input;
using LevyCredit.Market;

namespace LevyCredit.Files.Tables;

/// <summary>One row of a pool table.</summary>
/// <param name="Quotes">The name's quotes, in the order of the file's columns.</param>
/// <param name="Tenors">The tenor of each quote.</param>
/// <param name="HasOwnRecovery">Whether the file gave the recovery.</param>
internal sealed record PoolRow(ConstituentQuotes Quotes, IReadOnlyList<Tenor> Tenors, bool HasOwnRecovery);

/// <summary>Names with their par spreads, one column a tenor.</summary>
internal static class PoolTable
{
    private static readonly Field Name = new("name") { Aliases = ["ticker"] };

    /// <summary>Reads the surviving names; <paramref name="recovery"/> stands where the file gives none.</summary>
    public static IReadOnlyList<PoolRow> Read(InputTable table, DateOnly date, double recovery)
    {
        Column name = table.Require(Name);
        Column? recoveries = table.Find(new("recovery")), notional = table.Find(Fields.Notional), sector = table.Find(new("sector"));
        (Column Column, Tenor Tenor, DateOnly Maturity)[] tenors = TenorColumns(table, date);
        (string Key, Column Column)[] parameters = [.. table.Headers.Select(header => header.ToLowerInvariant()).Where(IsModelParameter).Select(key => (key, table.Require(new(key))))];

        var seen = new Dictionary<string, int>(StringComparer.OrdinalIgnoreCase);
        var defaults = new DefaultColumns(table);
        IReadOnlyList<PoolRow> survivors = table.ReadDay(date, row =>
        {
            string text = row.Text(name);
            if (!seen.TryAdd(text, row.RowNumber))
                throw row.Error(name, Invariant($"{text} is already in row {seen[text]}. Keep one, or give them different names."));
            if (defaults.HasDefaulted(row))
                return null!;
            var quoted = Array.FindAll(tenors, tenor => row.OptionalText(tenor.Column) is not null);
            if (quoted.Length == 0)
                throw row.Error(null, $"{text} has no spread. Give one, or remove the row.");

            Quote[] quotes = [.. quoted.Select(tenor =>
                row.Checked(() => new Quote(tenor.Maturity, QuoteKind.ParSpread, row.Number(tenor.Column)).Check(), tenor.Column))];
            double? own = row.OptionalNumber(recoveries, Interval.BelowOne, "The recovery, as a fraction,");
            double size = notional is null ? 1 : row.Checked(() => Interval.Positive.Check(row.Number(notional), "The notional"), notional);
            var constituent = new ConstituentQuotes(text, quotes, own ?? recovery, size) { Sector = row.OptionalText(sector), Parameters = OwnParameters(row, parameters) };
            return new PoolRow(constituent, [.. quoted.Select(tenor => tenor.Tenor)], own is not null);
        });
        return survivors.Count > 0 ? survivors : throw table.Error("every name has defaulted. At least one must survive.");
    }

    /// <summary>Reads the names that have defaulted, which need no spreads.</summary>
    public static IReadOnlyList<SettledDefault> Defaults(InputTable table, DateOnly date) =>
        new DefaultColumns(table).Read(date, table.Require(Name), table.Find(new("recovery")), table.Find(Fields.Notional));

    private static bool IsModelParameter(string header) => header is "rho" or "b" or "sigma" or "mu" || header.StartsWith("loading", StringComparison.Ordinal);

    private static Dictionary<string, double>? OwnParameters(InputRow row, (string Key, Column Column)[] parameters) =>
        parameters.Where(own => row.OptionalText(own.Column) is not null).ToDictionary(own => own.Key, own => row.Number(own.Column)) is { Count: > 0 } values ? values : null;

    private static (Column, Tenor, DateOnly)[] TenorColumns(InputTable table, DateOnly date)
    {
        var columns = new List<(Column, Tenor Tenor, DateOnly)>();
        foreach (var (index, header) in table.Headers.Index())
        {
            if (!Tenor.TryParse(header, out Tenor tenor))
                continue;
            if (columns.Exists(column => column.Tenor == tenor))
                throw table.Error($"there are two columns for {tenor}. Keep one.");
            try
            {
                columns.Add((new(index, header, Unit.BasisPoints), tenor, CdsDates.Maturity(date, tenor)));
            }
            catch (InvalidInputException refusal)
            {
                throw table.Error($"column {header}: {refusal.Message}");
            }
        }

        return columns.Count > 0 ? [.. columns] : throw table.Missing("column of spreads headed by a tenor, such as '5y'");
    }
}
