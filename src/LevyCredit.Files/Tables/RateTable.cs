using LevyCredit.Files.Input;
using LevyCredit.Market;

namespace LevyCredit.Files.Tables;

/// <summary>A discount curve: zero rates, discount factors, or deposit, swap and OIS quotes.</summary>
internal static class RateTable
{
    private static readonly Field Time = new("tenor") { Aliases = ["maturity"] };

    public static DiscountCurve Read(InputTable table, DateOnly date)
    {
        Column time = table.Require(Time);
        Func<DiscountCurve> build = (table.Find(new("rate_pct", Unit.Percent)), table.Find(new("zero_rate_pct", Unit.Percent)), table.Find(new("discount_factor"))) switch
        {
            ({ } rate, null, null) => FromQuotes(table, date, time, rate),
            (null, { } zero, null) => FromPoints(table, date, time, zero, DiscountCurve.FromZeroRates),
            (null, null, { } factor) => FromPoints(table, date, time, factor, DiscountCurve.FromDiscountFactors),
            (null, null, null) => throw table.Missing("column 'zero_rate_pct', 'discount_factor' or 'rate_pct'"),
            _ => throw table.Error("more than one of zero_rate_pct, discount_factor and rate_pct is given. Keep one."),
        };
        try
        {
            return build();
        }
        catch (InvalidInputException refusal)
        {
            throw table.Error(refusal.Message);
        }
    }

    private static Func<DiscountCurve> FromQuotes(InputTable table, DateOnly date, Column time, Column rate)
    {
        Column instrument = table.Require(new("instrument"));
        IReadOnlyList<RateQuote> quotes = table.ReadDay(date, row => new RateQuote(
            row.OptionalChoice(
                instrument,
                ("deposit", RateInstrument.Deposit),
                ("semiannual-swap", RateInstrument.SemiAnnualSwap),
                ("annual-swap", RateInstrument.AnnualSwap),
                ("ois", RateInstrument.OvernightIndexSwap)) ?? throw row.Error(instrument, "The cell is empty. Name the instrument."),
            row.Parse(time, Tenor.Parse),
            row.Number(rate)));
        return () => DiscountCurve.FromQuotes(date, quotes);
    }

    private static Func<DiscountCurve> FromPoints(
        InputTable table, DateOnly date, Column time, Column value, Func<IReadOnlyList<double>, IReadOnlyList<double>, DiscountCurve> curve)
    {
        // A point on the valuation date itself says nothing: its discount factor is 1.
        Point[] points = [.. table.ReadDay(date, row => new Point(Dates.Years(date, row.Time(time).Date ?? row.Time(time).Tenor.After(date)), row.Number(value)))
            .Where(point => point.Years != 0).OrderBy(point => point.Years)];
        return () => curve([.. points.Select(point => point.Years)], [.. points.Select(point => point.Value)]);
    }

    private sealed record Point(double Years, double Value);
}
