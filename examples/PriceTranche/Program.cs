using LevyCredit.Calibration;
using LevyCredit.Contracts;
using LevyCredit.Dependence;
using LevyCredit.Market;
using LevyCredit.Pricing;

var today = new Valuation(new DateOnly(2025, 11, 19), DiscountCurve.Flat(0.034));
DateOnly maturity = CdsDates.Maturity(today.Date, Tenor.Parse("5y"));
var index = new PoolQuotes { Index = [new Quote(maturity, QuoteKind.ParSpread, 0.0055)] };
Pool pool = PoolBuilder.Build(today, index).Pool;

var model = DependenceModel.Parse("shifted-gamma:rho=0.3,a=1");
SwapValue price = new TranchePricer(today, pool, model).Price(new Tranche(new Strikes(0.03, 0.07), maturity, Coupon: 0.01));
Console.WriteLine($"3-7%: {1e4 * price.ParSpread:F2} bp, or {100 * price.Upfront:F3}% upfront");

TrancheQuote[] quotes =
[
    new(new Strikes(0, 0.03), new Quote(maturity, QuoteKind.Upfront, 0.30087, Coupon: 0.01)),
    new(new Strikes(0.03, 0.07), new Quote(maturity, QuoteKind.Upfront, 0.05955, Coupon: 0.01)),
];
ModelFit fit = new Calibrator(today, index, quotes).Fit("levy-subordinator");
Console.WriteLine($"{fit.Model} misses by {1e4 * fit.RmsMiss:F2} bp; converged: {fit.Converged}");
