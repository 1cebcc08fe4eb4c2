using LevyCredit.Contracts;
using LevyCredit.Dependence;
using LevyCredit.Loss;
using LevyCredit.Market;

namespace LevyCredit.Pricing;

/// <summary>Prices tranches of one pool under one model. Safe on any thread.</summary>
/// <param name="valuation">The day, the interest rates and the conventions.</param>
/// <param name="pool">The names.</param>
/// <param name="model">How they default together.</param>
/// <param name="options">The accuracy and threads; by default standard accuracy on every core.</param>
public sealed class TranchePricer(Valuation valuation, Pool pool, DependenceModel model, ComputeOptions? options = null)
{
    /// <summary>Prices one tranche.</summary>
    public SwapValue Price(Tranche tranche) => Price([tranche])[0];

    /// <summary>Prices several tranches, which share one loss distribution a date.</summary>
    public IReadOnlyList<SwapValue> Price(IReadOnlyList<Tranche> tranches)
    {
        foreach (Tranche tranche in tranches)
            tranche.Check();

        var plan = new TranchePlan(valuation, [.. tranches.Select(tranche => (tranche.Strikes, tranche.Maturity))]);
        BaseLosses[] losses = plan.Losses(plan.Snapshots(pool), model.Factors, options ?? ComputeOptions.Default);
        return [.. plan.LegsOn(losses).Select((legs, i) =>
            new SwapValue(tranches[i], legs, plan.ScheduleOf(i).Premiums, Array.TrueForAll(plan.HorizonsOf(i), h => losses[h].Converged)))];
    }
}
