using LevyCredit.Contracts;
using LevyCredit.Dependence;
using LevyCredit.Market;
using LevyCredit.Risk;
using LevyCredit.Risk.Adjoint;

namespace LevyCredit.Benchmarks.Workloads;

/// <summary>The deltas of the standard pool's 125 names in its six tranches, against the 126 pricings that bumping takes; and all of a book's risk.</summary>
internal sealed class NameDeltas : IWorkload
{
    private const double Bump = 1e-4 / (1 - StandardPool.Recovery);

    // Per million of a tranche bought at par, when a name's hazard rate rises by the bump; from a separate recursion, refined until it stopped moving.
    private static readonly (int Name, double[] Changes)[] Converged =
    [
        (0, [25.884486, 25.300844, 21.343517, 15.963805, 6.447315, 0.181540]),
        (62, [48.601316, 31.630930, 19.763992, 11.466597, 3.062996, 0.044589]),
        (124, [57.976707, 31.137784, 17.078408, 8.934829, 2.036137, 0.022876]),
    ];

    public string Name => "W4";

    public IEnumerable<Measurement> Run(QuantLibPeer quantLib)
    {
        var (seconds, deltas) = Timing.Best(Deltas);
        double error = Converged.Max(name => name.Changes.Select((change, k) => Math.Abs(deltas[k][name.Name] / change - 1)).Max());
        yield return new(Name, seconds, 126 * quantLib.Seconds("W1"), error, "relative, of a derivative against a 1 bp bump");

        foreach (int threads in (int[])[1, 2])
        {
            (seconds, BookRisk risk) = Timing.Best(() => WholeRisk(threads));
            double miss = risk.Trades.Max(trade => Math.Abs(trade.Cs01 / trade.Index01.GetValueOrDefault() - 1));
            yield return new(Invariant($"{Name}, all risk under shifted gamma, threads: {threads}"), seconds, null, miss, "relative, of summed CS01 against a 1 bp bump");
        }
    }

    // Our adjoint through QuantLib's legs, as in StandardPool.QuantLibLegs.
    private static double[][] Deltas()
    {
        var (pool, model, tranches) = (StandardPool.Build(), DependenceModel.Parse("gaussian:rho=0.3"), StandardPool.Tranches);
        var legs = StandardPool.QuantLibLegs(pool, model, tranches, Timing.OneThread);
        double[] strikes = [0, .. tranches.Select(tranche => tranche.Detach)];
        double[][] deltas = Array.ConvertAll(tranches, _ => new double[pool.Names.Count]);
        static int Day(int quarter) => StandardPool.Today.AddMonths(3 * quarter).DayNumber - StandardPool.Today.DayNumber;
        static double Discount(int day) => Math.Exp(-StandardPool.Rate * day / 365.0);
        static double Paid(int quarter) => quarter > 20 ? 0 : Discount(Day(quarter - 1) + (Day(quarter) - Day(quarter - 1)) / 2);
        for (int quarter = 1; quarter <= 20; quarter++)
        {
            double years = Day(quarter) / 365.0, coupon = (Day(quarter) - Day(quarter - 1)) / 360.0 * Discount(Day(quarter));
            var snapshot = PoolSnapshot.Of(pool, years);
            var effects = new NameEffects((OneFactorModel)model.Factors, snapshot, strikes, 1, Timing.OneThread);
            for (int k = 0; k < tranches.Length; k++)
            {
                double weight = 1e6 * (Paid(quarter) - Paid(quarter + 1) + coupon * legs[k].Protection / legs[k].Annuity) / tranches[k].Width;
                ReadOnlySpan<double> upper = effects.OnLoss(Effect.Default, strikes[k + 1]), lower = effects.OnLoss(Effect.Default, strikes[k]);
                for (int i = 0; i < upper.Length; i++)
                    deltas[k][i] += weight * (upper[i] - (k == 0 ? 0 : lower[i])) * (1 - snapshot.Default[i]) * years * Bump;
            }
        }

        return deltas;
    }

    private static BookRisk WholeRisk(int threads)
    {
        var valuation = new Valuation(StandardPool.Today, DiscountCurve.Flat(StandardPool.Rate));
        DateOnly maturity = StandardPool.Today.AddYears(5);
        var quotes = new PoolQuotes
        {
            Constituents = [.. Enumerable.Range(0, 125).Select(i => new ConstituentQuotes(Invariant($"name{i}"), [new(maturity, QuoteKind.ParSpread, 0.6 * StandardPool.Hazard(i))]))],
        };
        CreditSwap[] book = [.. StandardPool.Tranches.Select(strikes => new Tranche(strikes, maturity, 0.01))];
        var analyser = new RiskAnalyser(book, valuation, quotes, DependenceModel.Parse("shifted-gamma:rho=0.3,a=1"), new() { Threads = threads });
        analyser.CashFlows();
        return analyser.Measure();
    }
}
