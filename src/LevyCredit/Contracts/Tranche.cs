using LevyCredit.Market;

namespace LevyCredit.Contracts;

/// <summary>Protection on a slice of a pool's losses.</summary>
/// <param name="Strikes">The slice.</param>
/// <param name="Maturity">The last day of protection.</param>
/// <param name="Coupon">The running coupon, as a fraction a year.</param>
public sealed record Tranche(Strikes Strikes, DateOnly Maturity, double Coupon) : CreditSwap(Maturity, Coupon);
