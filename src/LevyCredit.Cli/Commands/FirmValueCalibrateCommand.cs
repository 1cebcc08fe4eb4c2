using System.CommandLine;
using LevyCredit.Cli.Options;
using LevyCredit.Cli.Results;
using LevyCredit.Cli.Shell;
using LevyCredit.Files.Tables;
using LevyCredit.FirmValue;

namespace LevyCredit.Cli.Commands;

internal sealed class FirmValueCalibrateCommand : LevyCommand
{
    private readonly Argument<string> file;
    private readonly Option<string[]> models;
    private readonly FirmOptions firms;
    private readonly FirmMarketOptions markets;

    public FirmValueCalibrateCommand()
        : base("calibrate", "Fit firm-value models to each name's spreads.", "levy firm-value calibrate examples/invented-pool.csv --model shifted-gamma --rate 5%")
    {
        file = this.File("POOL", "A table of names and their spreads.");
        models = this.Many(
            "--model", "MODEL", "A model to fit, or all (shifted-gamma). Parameters with a value stay fixed, as in shifted-cmy:Y=0.5. May be repeated.", text => text);
        (firms, markets) = (new(this), new(this));
    }

    protected override string Title => "Firm-value calibration";

    protected override void Run(Invocation run)
    {
        string[] labels = run.Get(models) is { Length: > 0 } typed
            ? [.. typed.SelectMany(text => text.Equals("all", StringComparison.OrdinalIgnoreCase) ? FirmValueModel.Names : [text]).Distinct()]
            : ["shifted-gamma"];
        double? barrier = run.Get(firms.Barrier);
        foreach (string label in labels)
            FirmValueCalibrator.CheckChoice(label, barrier);

        FirmMarket market = markets.Read(run, run.Get(file));
        var skipped = new SkippedNames();
        IReadOnlyList<PoolRow> rows = firms.Recovery.ReadPool(run, run.Get(file), market.Valuation.Date, skipped);
        run.Report.Assume("barrier", barrier is { } share ? Invariant($"{100 * share:G10}% of each firm's value") : "each name's recovery (default)");

        var calibrator = new FirmValueCalibrator(market.Valuation, market.ContinuousPremium);
        FirmValueFit Fit(PoolRow row, string label) => market.HasDate
            ? calibrator.Fit(row.Quotes, label, barrier, run.Compute.Cancellation)
            : calibrator.Fit(row.Quotes, InYears(row), label, barrier, run.Compute.Cancellation);

        using ProgressBar progress = run.Progress("Fitting", rows.Count * labels.Length);
        int done = 0;
        var outcomes = run.Compute.Map(rows.Count * labels.Length, i =>
        {
            var (row, label) = (rows[i / labels.Length], labels[i % labels.Length]);
            FirmValueOutcome outcome = FirmValueCalibrator.Attempt(row.Quotes.Name, () => Fit(row, label));
            progress.Report(Interlocked.Increment(ref done));
            return (label, outcome);
        });
        var unread = skipped.Reasons.Select(name => new FirmValueOutcome(name.Key, null, $"{name.Key} was not fitted. {name.Value}"));
        FirmValueResults.Add(run.Report, [.. outcomes, .. unread.SelectMany(outcome => labels.Select(label => (label, outcome)))]);
    }

    private static CurvePoint[] InYears(PoolRow row) =>
        [.. row.Tenors.Zip(row.Quotes.Quotes, (tenor, quote) => new CurvePoint(tenor.Years, quote.Terms.Coupon, quote.Terms.Upfront)).OrderBy(point => point.Years)];
}
