using LevyCredit.Market;
using LevyCredit.Pricing;

namespace LevyCredit.Calibration;

/// <summary>
/// One maturity's base correlations. The tranche [a, d] is the base tranche [0, d] less [0, a], whose correlation is known by then,
/// so each quote is one equation in the correlation at d. Base legs here are per unit of the surviving pool.
/// </summary>
internal sealed class BaseCurveBootstrap
{
    private readonly BaseLossTable table;
    private readonly TrancheSchedule schedule;
    private readonly Dictionary<double, Legs> solved = [];

    /// <summary>Solves the quotes, which come in order of detachment.</summary>
    public BaseCurveBootstrap(BaseLossTable table, Seasoning seasoning, TrancheSchedule schedule, TrancheQuote[] quotes)
    {
        (this.table, this.schedule) = (table, schedule);
        solved[0] = schedule.Riskless with { Annuity = 0 };
        foreach (var sameDetach in quotes.GroupBy(quote => seasoning.Current(quote).Detach))
        {
            foreach (TrancheQuote quote in sameDetach.OrderBy(quote => !solved.ContainsKey(seasoning.Current(quote).Attach)))
            {
                if ((Unreached = Add(quote, seasoning.Current(quote))) is not null)
                    return;
            }
        }

        if (Points.Count == 0)
            throw new InvalidInputException($"No tranche to {quotes[0].Quote.Maturity.Iso()} depends on correlation. Quote one that detaches below the pool's largest loss.");
    }

    public List<BaseCorrelationPoint> Points { get; } = [];

    public List<SpareQuote> Spare { get; } = [];

    public UnreachedQuote? Unreached { get; }

    public bool Converged { get; private set; } = true;

    private UnreachedQuote? Add(TrancheQuote quote, Strikes strikes)
    {
        if (!solved.TryGetValue(strikes.Attach, out Legs below))
        {
            return new(quote, null, Invariant(
                $"{quote} has no base correlation, since no quoted tranche detaches at {100 * quote.Strikes.Attach:G10}%. Quote the tranches below it, from 0%."));
        }

        var priced = new Dictionary<double, (Legs Legs, bool Converged)>();
        Legs BaseAt(double rho) => (priced.TryGetValue(rho, out var known) ? known : priced[rho] = Price(strikes.Detach, rho)).Legs;
        Legs TrancheOn(Legs upper) => upper with { Protection = (upper.Protection - below.Protection) / strikes.Width, Annuity = (upper.Annuity - below.Annuity) / strikes.Width };
        var (coupon, upfront) = quote.Quote.Terms;
        double Miss(double rho) => TrancheOn(BaseAt(rho)).Upfront(coupon) - upfront;

        if (!solved.ContainsKey(strikes.Detach) && TakesEveryLoss(strikes.Detach, BaseAt))
            solved[strikes.Detach] = BaseAt(LastCorrelation);
        if (solved.TryGetValue(strikes.Detach, out Legs above))
        {
            Spare.Add(new(quote, QuoteMiss.ModelValue(quote.Quote, TrancheOn(above)), QuoteMiss.Running(quote.Quote, TrancheOn(above))));
            return null;
        }

        // A base tranche loses roughly half of its protection over the whole range of correlation, which is enough for a first step.
        double guess = Guess(quote.Strikes.Detach), slope = -0.6 * BaseAt(guess).Protection / strikes.Width;
        (double Correlation, double Weight)[]? root = CorrelationSearch.Quickly(Miss, guess, slope)
            ?? (CorrelationSearch.AllRoots(Miss) is [_, ..] roots ? [(roots.MinBy(rho => Math.Abs(rho - guess)), 1)] : null);
        if (root is null)
            return QuoteReach.Unreached(quote, QuoteReach.Of(quote.Quote, priced.Values.Select(price => TrancheOn(price.Legs))), tooRich: Miss(guess) < 0);

        solved[strikes.Detach] = below with
        {
            Protection = root.Sum(point => point.Weight * BaseAt(point.Correlation).Protection),
            Annuity = root.Sum(point => point.Weight * BaseAt(point.Correlation).Annuity),
        };
        Converged &= Array.TrueForAll(root, point => priced[point.Correlation].Converged);
        Points.Add(new(quote.Quote.Maturity, quote.Strikes.Detach, root.Sum(point => point.Weight * point.Correlation)));
        return null;
    }

    private double LastCorrelation => Points is [.., var last] ? last.Correlation : 0.2;

    // With fixed recoveries a base tranche can take every loss well below 100%, and correlation then does nothing to it.
    private bool TakesEveryLoss(double detach, Func<double, Legs> baseAt)
    {
        PoolSnapshot pool = table.SnapshotOn(schedule.Dates[^1]);
        return detach == 1 || (detach > pool.Weight.Zip(pool.Recovery, (weight, recovery) => weight * (1 - recovery)).Sum() - 1e-12
            && baseAt(0.5).Protection == baseAt(0.9).Protection);
    }

    private double Guess(double detach) => Math.Clamp(
        Points switch
        {
            [.., var before, var last] => last.Correlation + 0.8 * (last.Correlation - before.Correlation) * (detach - last.Detach) / (last.Detach - before.Detach),
            [var only] => 1.3 * only.Correlation,
            _ => LastCorrelation,
        },
        0.02,
        0.9);

    private (Legs Legs, bool Converged) Price(double strike, double correlation)
    {
        BaseProfile profile = table.At(correlation, [new(strike, correlation, schedule)])[0];
        Legs legs = schedule.LegsOf(j => new(profile.Loss[j] / strike, (table.SnapshotOn(schedule.Dates[j]).MeanAmortisation - profile.Amortisation[j]) / strike));
        return (legs with { Protection = strike * legs.Protection, Annuity = strike * legs.Annuity }, profile.Converged);
    }
}
