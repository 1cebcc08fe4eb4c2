using LevyCredit.Dependence;
using LevyCredit.Loss;
using LevyCredit.Market;

namespace LevyCredit.Pricing;

/// <summary>The base tranche from zero to a current strike, at one correlation, on a schedule's dates.</summary>
internal readonly record struct BaseTranche(double Strike, double Correlation, TrancheSchedule Schedule);

/// <summary>E[min(L, K)] and E[min(A, 1 − K)] on each date of a schedule, as shares of the surviving pool.</summary>
internal sealed record BaseProfile(double[] Loss, double[] Amortisation, bool Converged)
{
    public static BaseProfile Zero(int dates) => new(new double[dates], new double[dates], true);
}

/// <summary>The expected losses of many base tranches under one copula. Those with the same correlation share one loss distribution a date.</summary>
internal sealed class BaseLossTable(Valuation valuation, Pool pool, DependenceModel copula, ComputeOptions options)
{
    private readonly Dictionary<DateOnly, PoolSnapshot> snapshots = [];

    public PoolSnapshot SnapshotOn(DateOnly date) =>
        snapshots.TryGetValue(date, out PoolSnapshot? known) ? known : snapshots[date] = PoolSnapshot.Of(pool, valuation.YearsTo(date));

    public BaseProfile[] Of(IReadOnlyList<BaseTranche> bases)
    {
        var profiles = new BaseProfile[bases.Count];
        foreach (var group in Enumerable.Range(0, bases.Count).GroupBy(i => bases[i].Correlation))
        {
            int[] members = [.. group];
            BaseProfile[] found = At(group.Key, Array.ConvertAll(members, i => bases[i]));
            for (int m = 0; m < members.Length; m++)
                profiles[members[m]] = found[m];
        }

        return profiles;
    }

    /// <summary>The profiles at one correlation, whatever the base tranches' own.</summary>
    public BaseProfile[] At(double correlation, BaseTranche[] bases)
    {
        var bySchedule = bases.GroupBy(tranche => tranche.Schedule, tranche => tranche.Strike).Select(group => (group.Key.Dates, Strikes: group.ToArray())).ToArray();
        DateOnly[] dates = [.. bySchedule.SelectMany(group => group.Dates).Distinct().Order()];
        PoolSnapshot[] pools = Array.ConvertAll(dates, SnapshotOn);
        FactorModel model = copula.With(BaseCorrelationSurface.Key, correlation).Factors;
        ComputeOptions eachDate = options with { Threads = 1 };
        BaseLosses[] losses = options.Map(dates.Length, h =>
        {
            var strikes = new HashSet<double>();
            foreach (var group in bySchedule.Where(group => Array.BinarySearch(group.Dates, dates[h]) >= 0))
                strikes.UnionWith(group.Strikes);
            double[] sorted = [.. strikes];
            Array.Sort(sorted);
            return LossEngine.Compute(model, pools[h], sorted, eachDate);
        });

        var onDates = bases.Select(tranche => tranche.Schedule).Distinct()
            .ToDictionary(schedule => schedule, schedule => Array.ConvertAll(schedule.Dates, date => losses[Array.BinarySearch(dates, date)]));
        return Array.ConvertAll(bases, tranche => Read(onDates[tranche.Schedule], tranche.Strike));
    }

    private static BaseProfile Read(BaseLosses[] losses, double strike)
    {
        var (loss, amortisation, converged) = (new double[losses.Length], new double[losses.Length], true);
        for (int j = 0; j < losses.Length; j++)
            (loss[j], amortisation[j], converged) = (losses[j].Loss.At(strike), losses[j].Amortisation.At(1 - strike), converged && losses[j].Converged);
        return new(loss, amortisation, converged);
    }
}
