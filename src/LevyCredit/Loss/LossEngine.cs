using System.Diagnostics;
using LevyCredit.Dependence;
using LevyCredit.Market;
using LevyCredit.Numerics;

namespace LevyCredit.Loss;

/// <summary>Turns a model's scenarios for one horizon into the pool's base losses. Every price goes through here.</summary>
internal static class LossEngine
{
    /// <summary>The distinct ends of some tranches, rising.</summary>
    public static double[] StrikesOf(IEnumerable<Strikes> tranches)
    {
        var strikes = new HashSet<double>();
        foreach (Strikes tranche in tranches)
            strikes.UnionWith([tranche.Attach, tranche.Detach]);
        double[] sorted = [.. strikes];
        Array.Sort(sorted);
        return sorted;
    }

    public static BaseLosses Compute(FactorModel model, PoolSnapshot pool, double[] strikes, ComputeOptions options) => options.Method switch
    {
        LossMethod.MonteCarlo => throw new InvalidInputException(
            "Simulation gives prices and expected losses under one model. Fits, base correlations and risk need another method."),
        LossMethod.LargePool => Condition(model, pool with { Copies = double.PositiveInfinity }, strikes, options),
        _ => Condition(model, pool, strikes, options),
    };

    private static BaseLosses Condition(FactorModel model, PoolSnapshot pool, double[] strikes, ComputeOptions options) => model switch
    {
        OneFactorModel oneFactor => Integrate(oneFactor.At(pool), pool, strikes, options),
        MultivariateSubordinator multivariate => SubordinatorLosses.Compute(multivariate, pool, strikes, options),
        _ => throw new UnreachableException($"No loss method for {model.GetType().Name}."),
    };

    private static BaseLosses Integrate(FactorScenarios scenarios, PoolSnapshot pool, double[] strikes, ComputeOptions options)
    {
        PoolCaps wanted = PoolCaps.For(pool, scenarios.HasRandomRecovery, strikes), caps = LatticeCaps.For(wanted, pool, scenarios.HasRandomRecovery);
        var tolerance = LossTolerance.For(options.Accuracy, pool.Years, scenarios.HasRandomRecovery && double.IsFinite(pool.Copies));
        Slicing loss = new TrancheSlicing(caps.Loss, wanted.LossCeiling, tolerance);
        Slicing amortisation = new TrancheSlicing(caps.Amortisation, wanted.AmortisationCeiling, tolerance);
        var payoffs = new PoolPayoffs(pool, scenarios, loss, amortisation, tolerance, options.Method);
        FactorQuadrature? quadrature = payoffs.Count == 0 ? null : new(payoffs, scenarios.Kinks, tolerance.Reach);
        double[] slices = quadrature?.Expectations ?? [], errors = quadrature?.Errors ?? [];
        if (!Array.TrueForAll(slices, double.IsFinite))
            throw new NoSolutionException("The model's probabilities could not be computed at these parameters. Try less extreme ones.");

        return new(
            LatticeCaps.At(wanted.Loss, loss.Means(slices.AsSpan(0, loss.Count), errors.AsSpan(0, loss.Count), pool.MeanLoss)),
            LatticeCaps.At(wanted.Amortisation, amortisation.Means(slices.AsSpan(loss.Count), errors.AsSpan(loss.Count), pool.MeanAmortisation)),
            quadrature?.Converged is not false && payoffs.Converged);
    }
}
