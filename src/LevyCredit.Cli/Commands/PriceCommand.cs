using System.CommandLine;
using LevyCredit.Calibration;
using LevyCredit.Cli.Options;
using LevyCredit.Cli.Results;
using LevyCredit.Cli.Shell;
using LevyCredit.Contracts;
using LevyCredit.Files.Output;
using LevyCredit.Files.Tables;
using LevyCredit.Pricing;

namespace LevyCredit.Cli.Commands;

internal sealed class PriceCommand : LevyCommand, ITopCommand
{
    private readonly Argument<string> file;
    private readonly ModelOptions models;
    private readonly MethodOptions method;

    public PriceCommand()
        : base("price", "Value a book of trades on a fit, or under a given model.", "levy price examples/trades.csv --fit fit.json")
    {
        file = this.File("TRADES", "A table of trades.");
        (models, method) = (new(this), new(this, hasDates: true));
    }

    protected override string Title => "Prices";

    protected override void Run(Invocation run)
    {
        IReadOnlyList<PricingSetup> setups = models.Read(run);
        IReadOnlyList<Trade> trades = TradeTable.Read(run.Table(run.Get(file)), setups[0].Valuation.Date);
        run = method.Apply(run);

        BuiltPool[] pools = [.. setups.Select(setup => setup.BuildPool())];
        method.CheckTiming(run, setups.Zip(pools).Where(pair => pair.First.Surface is null).Select(pair => (pair.First.Model, pair.Second.Pool)));
        Row[] rows = [.. setups.Zip(pools).SelectMany(pair => Price(run, pair.First, pair.Second, trades))];
        run.Report.Tables.Add(ReportTable.Of("trades", "Trades", rows)
            .Text("id", "Trade", row => row.Trade.Id)
            .Text("model", setups.Count > 1 ? "Model" : null, row => row.Model)
            .Date("maturity", "Maturity", row => row.Trade.Contract.Maturity)
            .Strikes(row => (row.Trade.Contract as Tranche)?.Strikes)
            .BasisPoints("coupon_bp", null, "G6", row => row.Trade.Contract.Coupon)
            .Number("notional", null, "N0", row => row.Trade.Contract.Notional)
            .Text("side", null, row => Flags.WordFor(row.Trade.Contract.Side))
            .BasisPoints("par_spread_bp", "Par bp", "F2", row => row.Price.ParSpread)
            .Percent("upfront_pct", "Upfront %", "F3", row => row.Price.Upfront)
            .Number("value", "Value", "N0", row => row.Price.Value)
            .Number("accrued", "Accrued", "N0", row => row.Price.Accrued)
            .Number("protection_leg", null, "F6", row => row.Price.ProtectionLeg)
            .Number("annuity", null, "F6", row => row.Price.Annuity)
            .StandardErrors(row => row.Price, run.Compute)
            .Build());
        SimulationResults.Add(run.Report, [.. rows.Select(row => (row.Trade.Id, row.Model, row.Price))]);
        run.Report.Tables.Add(ReportTable.Of("totals", "Book", rows.GroupBy(row => row.Model))
            .Text("model", "Model", book => book.Key)
            .Number("value", "Value", "N0", book => book.Sum(row => row.Price.Value))
            .Build());
        if (pools[0].Scales.Count > 0)
            run.Report.Tables.Add(PoolResults.Scales(pools[0]));
        foreach (Row row in rows.Where(row => !row.Price.Converged))
            run.Report.Warn($"{row.Trade.Id} under {row.Model} did not reach the stated accuracy.");
    }

    private static IEnumerable<Row> Price(Invocation run, PricingSetup setup, BuiltPool pool, IReadOnlyList<Trade> trades) =>
        trades.Zip(
            MethodOptions.WithProgress(run, compute => setup.Pricer(pool.Pool, compute).Price([.. trades.Select(trade => trade.Contract)])),
            (trade, price) => new Row(trade, setup.Label, price));

    private sealed record Row(Trade Trade, string Model, SwapValue Price);
}
