using LevyCredit.Dependence;
using LevyCredit.Market;

namespace LevyCredit.Loss;

/// <summary>The expected losses of some tranches at one horizon.</summary>
/// <param name="Tranches">One for each tranche asked for, in that order.</param>
/// <param name="Converged">Whether the requested accuracy was reached.</param>
public sealed record ExpectedLosses(IReadOnlyList<TrancheLoss> Tranches, bool Converged)
{
    /// <summary>Computes them from one loss distribution.</summary>
    /// <param name="pool">The names.</param>
    /// <param name="model">How they default together.</param>
    /// <param name="years">The horizon.</param>
    /// <param name="tranches">The tranches.</param>
    /// <param name="options">The accuracy; standard by default.</param>
    public static ExpectedLosses Of(Pool pool, DependenceModel model, double years, IReadOnlyList<Strikes> tranches, ComputeOptions? options = null) =>
        Of(PoolSnapshot.Of(pool, Interval.NonNegative.Check(years, "The horizon in years")), model, tranches, options ?? ComputeOptions.Default);

    internal static ExpectedLosses Of(PoolSnapshot pool, DependenceModel model, IReadOnlyList<Strikes> tranches, ComputeOptions options)
    {
        BaseLosses losses = LossEngine.Compute(model.Factors, pool, LossEngine.StrikesOf(tranches), options);
        return new([.. tranches.Select(losses.Of)], losses.Converged);
    }
}
