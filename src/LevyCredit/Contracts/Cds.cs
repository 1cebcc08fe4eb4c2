namespace LevyCredit.Contracts;

/// <summary>A credit default swap on one name, or on an index priced as one name.</summary>
/// <param name="Maturity">The last day of protection.</param>
/// <param name="Coupon">The running coupon, as a fraction a year.</param>
public sealed record Cds(DateOnly Maturity, double Coupon) : CreditSwap(Maturity, Coupon)
{
    /// <summary>When priced on a pool: the name that it protects, or null for the index of all the names.</summary>
    public string? Name { get; init; }
}
