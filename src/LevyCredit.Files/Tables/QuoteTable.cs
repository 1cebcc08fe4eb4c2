using LevyCredit.Files.Input;
using LevyCredit.Market;

namespace LevyCredit.Files.Tables;

/// <summary>Index and tranche quotes, one a row.</summary>
internal static class QuoteTable
{
    private static readonly (Field Field, QuoteKind Kind)[] Values =
    [
        (new("upfront_pct", Unit.Percent), QuoteKind.Upfront),
        (new("spread_bp", Unit.BasisPoints), QuoteKind.ParSpread),
        (new("price_pct", Unit.Percent), QuoteKind.Price),
    ];

    public static IReadOnlyList<TrancheQuote> Read(InputTable table, DateOnly date)
    {
        Column maturity = table.Require(Fields.Maturity), attach = table.Require(Fields.Attach), detach = table.Require(Fields.Detach);
        Column? coupon = table.Find(Fields.Coupon), bid = table.Find(new("bid")), ask = table.Find(new("ask"));
        (Column? Column, QuoteKind Kind)[] values = [.. Values.Select(value => (table.Find(value.Field), value.Kind))];
        if (Array.TrueForAll(values, value => value.Column is null))
            throw table.Missing("column 'upfront_pct', 'spread_bp' or 'price_pct'");

        var seen = new Dictionary<(Strikes, DateOnly), int>();
        return table.ReadDay(date, row =>
        {
            var (column, kind) = TheValue(row, values);
            Strikes strikes = row.Strikes(attach, detach);
            double? running = row.OptionalNumber(coupon);
            if (kind != QuoteKind.ParSpread && running is null)
                throw row.Error(coupon, "An upfront or a price needs its running coupon. Give coupon_bp, or 0 if there is none.");
            if (kind == QuoteKind.ParSpread && running is not null && strikes == Strikes.Index)
                kind = QuoteKind.QuotedSpread;

            // Bid and ask are in the unit of the row's own quote.
            double? Side(Column? side) => side is null ? null : row.OptionalNumber(side with { Unit = column.Unit });
            var quote = new Quote(row.Maturity(maturity, date), kind, row.Number(column), running ?? 0) { Bid = Side(bid), Ask = Side(ask) };
            var tranche = new TrancheQuote(strikes, quote.Check());
            return seen.TryAdd((strikes, quote.Maturity), row.RowNumber)
                ? tranche
                : throw row.Error(null, Invariant($"{tranche} is already quoted in row {seen[(strikes, quote.Maturity)]}. Keep one."));
        });
    }

    private static (Column Column, QuoteKind Kind) TheValue(InputRow row, (Column? Column, QuoteKind Kind)[] values) =>
        Array.FindAll(values, value => row.OptionalText(value.Column) is not null) switch
        {
            [({ } column, var kind)] => (column, kind),
            [] => throw row.Error(null, "There is no quote. Fill in one of upfront_pct, spread_bp and price_pct."),
            var many => throw row.Error(null, $"Both {many[0].Column?.Header} and {many[1].Column?.Header} are given. Keep one; a running coupon goes in coupon_bp."),
        };
}
