namespace LevyCredit.FirmValue;

/// <summary>A firm that defaults when its value first falls to a barrier.</summary>
/// <param name="Model">How its value moves.</param>
/// <param name="Barrier">The barrier, as a share of the firm's value today.</param>
/// <param name="Recovery">The share of a CDS's notional that is recovered at default.</param>
public sealed record Firm(FirmValueModel Model, double Barrier, double Recovery = 0.4)
{
    internal static Interval Barriers => new(0, 1, OpenLow: true, OpenHigh: true);

    /// <summary>The distance above the barrier, in logarithms.</summary>
    internal double Distance => -Math.Log(Barrier);

    internal void Check()
    {
        Barriers.Check(Barrier, "The barrier, as a share of the firm's value,");
        Interval.BelowOne.Check(Recovery, "The recovery");
    }
}
