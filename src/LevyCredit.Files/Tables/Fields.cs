using LevyCredit.Files.Input;
using LevyCredit.Market;

namespace LevyCredit.Files.Tables;

/// <summary>The columns that several kinds of table share.</summary>
internal static class Fields
{
    public static Field Date { get; } = new("date");

    public static Field Maturity { get; } = new("maturity");

    public static Field Attach { get; } = new("attach_pct", Unit.Percent);

    public static Field Detach { get; } = new("detach_pct", Unit.Percent);

    public static Field Coupon { get; } = new("coupon_bp", Unit.BasisPoints);

    public static Field Notional { get; } = new("notional");

    public static Strikes Strikes(this InputRow row, Column attach, Column detach) =>
        row.Checked(() => new Strikes(row.Number(attach), row.Number(detach)), attach);

    /// <summary>The day that a table is for: the one asked for, else the only one that it holds; null when nothing says.</summary>
    public static DateOnly? ChooseDate(this InputTable table, DateOnly? wanted)
    {
        if (table.Find(Date) is not { } column)
            return wanted;

        DateOnly[] held = [.. table.Read(row => row.Date(column)).Distinct().Order()];
        string span = held.Length == 1 ? held[0].Iso() : Invariant($"{held.Length} dates from {held[0].Iso()} to {held[^1].Iso()}");
        return wanted switch
        {
            { } date when !held.Contains(date) => throw table.Error($"there are no rows for {date.Iso()}; it holds {span}. Choose one with --date."),
            null when held.Length > 1 => throw table.Error($"it holds {span}. Choose one with --date."),
            _ => wanted ?? held[0],
        };
    }

    /// <summary>Reads the rows of one day; all of them when the table has no dates.</summary>
    public static IReadOnlyList<T> ReadDay<T>(this InputTable table, DateOnly date, Func<InputRow, T> read)
        where T : class
    {
        Column? column = table.Find(Date);
        table.ChooseDate(date);
        return [.. table.Read(row => column is null || row.Date(column) == date ? read(row) : null).OfType<T>()];
    }
}
