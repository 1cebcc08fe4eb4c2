using LevyCredit.Files.Input;
using LevyCredit.Market;

namespace LevyCredit.Files.Tables;

/// <summary>The columns of a pool table that mark a name as defaulted: a realised recovery, or a flag beside its recovery.</summary>
internal sealed class DefaultColumns(InputTable table)
{
    private readonly Column? flag = table.Find(new("defaulted")), realised = table.Find(new("realised_recovery") { Aliases = ["realized_recovery"] });

    public bool HasDefaulted(InputRow row)
    {
        bool? marked = row.OptionalChoice(flag, ("yes", true), ("no", false), ("true", true), ("false", false), ("1", true), ("0", false));
        bool settled = row.OptionalText(realised) is not null;
        return marked == false && settled
            ? throw row.Error(realised, "The name has a realised recovery, but is marked as not defaulted. Change one of the two.")
            : marked == true || settled;
    }

    /// <summary>The defaulted names of one day.</summary>
    public IReadOnlyList<SettledDefault> Read(DateOnly date, Column name, Column? recovery, Column? notional) => table.ReadDay(date, row => HasDefaulted(row)
        ? new SettledDefault(
            row.Text(name),
            row.OptionalNumber(row.OptionalText(realised) is null ? recovery : realised, Interval.Unit, "The realised recovery, as a fraction,")
                ?? throw row.Error(flag, "A defaulted name needs its realised recovery. Put it in a column headed realised_recovery."),
            notional is null ? 1 : row.Checked(() => Interval.Positive.Check(row.Number(notional), "The notional"), notional))
        : null!);
}
