using System.CommandLine;
using LevyCredit.Calibration;
using LevyCredit.Cli.Options;
using LevyCredit.Cli.Shell;
using LevyCredit.Files.Output;
using LevyCredit.Files.Tables;
using LevyCredit.Market;

namespace LevyCredit.Cli.Commands;

internal sealed class CurveCommand : LevyCommand, ITopCommand
{
    private readonly Argument<string> file;
    private readonly RecoveryOption recovery;
    private readonly ValuationOptions market;

    public CurveCommand()
        : base("curve", "Bootstrap each name's survival curve from its spreads.", "levy curve examples/invented-pool.csv --date 2006-10-02 --rate 5%")
    {
        file = this.File("POOL", "A table of names and their spreads.");
        (recovery, market) = (new(this), new(this));
    }

    protected override string Title => "Survival curves";

    protected override void Run(Invocation run)
    {
        Valuation valuation = market.Read(run, run.Get(file));
        var bootstrapper = new CurveBootstrapper(valuation);
        var points = new List<(ConstituentQuotes Name, Tenor Tenor, Quote Quote, SurvivalCurve Curve)>();
        foreach (PoolRow row in recovery.ReadPool(run, run.Get(file), valuation.Date))
        {
            try
            {
                SurvivalCurve curve = bootstrapper.Bootstrap(row.Quotes.Quotes, row.Quotes.Recovery, row.Quotes.Name);
                points.AddRange(row.Tenors.Zip(row.Quotes.Quotes, (tenor, quote) => (row.Quotes, tenor, quote, curve)));
            }
            catch (NoSolutionException failure)
            {
                run.Report.Warn(failure.Message);
            }
        }

        run.Report.Tables.Add(ReportTable.Of("curves", "Survival curves", points)
            .Text("name", "Name", point => point.Name.Name)
            .Text("tenor", "Tenor", point => point.Tenor.ToString())
            .Date("maturity", "Maturity", point => point.Quote.Maturity)
            .BasisPoints("spread_bp", "Spread bp", "F2", point => point.Quote.Value)
            .Number("recovery", "Recovery", "0.##%", point => point.Name.Recovery)
            .Number("hazard_rate", "Hazard", "0.0000%", point => point.Curve.HazardRate(valuation.YearsTo(point.Quote.Maturity)))
            .Number("survival", "Survival", "0.0000%", point => point.Curve.Survival(valuation.YearsTo(point.Quote.Maturity)))
            .Build());
        if (points.Count == 0)
            run.Report.Failure = "No name's quotes could be matched.";
    }
}
