using LevyCredit.Dependence;
using LevyCredit.Loss;
using LevyCredit.Market;
using LevyCredit.Pricing;
using LevyCredit.Specification;

namespace LevyCredit.Calibration;

/// <summary>The quotes of a fit with their dates and pool resolved, priced at points of the unit cube. Safe on any thread.</summary>
internal sealed class FitProblem
{
    private readonly TranchePlan plan;
    private readonly Pool pool;
    private readonly PoolSnapshot[] snapshots;

    public FitProblem(Valuation valuation, PoolQuotes poolQuotes, IReadOnlyList<TrancheQuote> quotes, bool fitLevel)
    {
        Level = PoolLevel.ToFit(valuation, poolQuotes, quotes, fitLevel);
        pool = PoolBuilder.Build(valuation, Level is null ? poolQuotes : poolQuotes with { Level = 1 }).Pool;
        plan = new(valuation, [.. quotes.Select(quote => (pool.Seasoning.Current(quote), quote.Quote.Maturity))]);
        snapshots = plan.Snapshots(pool);
    }

    /// <summary>The pool's level, when it is fitted. It is the last coordinate.</summary>
    public Parameter? Level { get; }

    public bool HasLikeNames => pool.HasLikeNames;

    public double? LevelAt(double[] point) => Level?.FromUnit(point[^1], ParameterValues.Empty);

    public (Legs[] Legs, bool Converged) Price(DependenceModel model, double? level, ComputeOptions options)
    {
        BaseLosses[] losses = plan.Losses(level is { } scale ? plan.Snapshots(pool.ScaledBy(new([1], [scale]))) : snapshots, model.Factors, options);
        return (plan.LegsOn(losses), Array.TrueForAll(losses, horizon => horizon.Converged));
    }
}
