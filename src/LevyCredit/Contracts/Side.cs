namespace LevyCredit.Contracts;

/// <summary>Which side of the protection the holder of a trade is on.</summary>
public enum Side
{
    /// <summary>Pays the coupon and receives the losses.</summary>
    Buy,

    /// <summary>Receives the coupon and pays the losses.</summary>
    Sell,
}
