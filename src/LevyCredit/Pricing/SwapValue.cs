using LevyCredit.Contracts;
using LevyCredit.Market;

namespace LevyCredit.Pricing;

/// <summary>The price of a CDS or a tranche. Spreads and upfronts are fractions: 100 bp is 0.01.</summary>
public sealed record SwapValue
{
    internal SwapValue(CreditSwap swap, Legs legs, PremiumSchedule schedule, bool converged = true)
    {
        (ProtectionLeg, Annuity, Converged) = (legs.Protection, legs.Annuity, converged);
        ParSpread = legs.Annuity > 1e-12 ? legs.ParSpread : null;
        Upfront = legs.Upfront(swap.Coupon);
        Value = swap.SignedNotional * legs.Value(swap.Coupon);
        Accrued = swap.Notional * swap.Coupon * schedule.Accrued;
        CashAmount = swap.Notional * Upfront - Accrued;
    }

    /// <summary>The coupon at which the upfront is zero; null when no premium would be paid, as on a tranche that is gone.</summary>
    public double? ParSpread { get; }

    /// <summary>The clean share of notional that the protection buyer pays at cash settlement; negative when the buyer receives it.</summary>
    public double Upfront { get; }

    /// <summary>The clean value today, in money, to the trade's holder. It leaves out any upfront already paid.</summary>
    public double Value { get; }

    /// <summary>The coupon accrued so far, in money, which the protection buyer owes at the next payment.</summary>
    public double Accrued { get; }

    /// <summary>The money that the protection buyer pays at cash settlement to trade today: the upfront less the accrued.</summary>
    public double CashAmount { get; }

    /// <summary>The value today of the losses, per unit of notional.</summary>
    public double ProtectionLeg { get; }

    /// <summary>The clean value today of a coupon of 1 a year, per unit of notional.</summary>
    public double Annuity { get; }

    /// <summary>Whether the requested accuracy was reached.</summary>
    public bool Converged { get; }
}
