using LevyCredit.Cli.Options;
using LevyCredit.Cli.Shell;
using LevyCredit.Files.Batch;
using LevyCredit.Files.Output;
using LevyCredit.Files.Stored;
using LevyCredit.Files.Tables;

namespace LevyCredit.Cli.Batch;

internal sealed class BatchFirmValueCommand : BatchWorkCommand
{
    private readonly FirmFitOptions options;

    public BatchFirmValueCommand(string program, RunnerOptions runner)
        : base("firm-value", "Fit firm-value models to each name of a universe.", $"{program} batch firm-value examples/invented-pool.csv --rate 5% --out firms", runner) =>
        options = new(this);

    protected override string Title => "Firm-value calibration";

    protected override BatchPlan Plan(Invocation run)
    {
        var (models, market, names, barrier) = options.Read(run);
        string Input(int item)
        {
            PoolRow name = names[item / models.Length];
            return BatchJson.Write(new FirmValueTask.Item(
                models[item % models.Length], StoredConstituent.Of(name.Quotes), market.HasDate ? null : [.. name.Tenors.Select(tenor => tenor.Years)]));
        }

        var task = new FirmValueTask(StoredValuation.Of(market.Valuation), market.ContinuousPremium, barrier);
        var job = new BatchJob(FirmValueTask.Name, BatchJson.Write(task), names.Count * models.Length, Input, ItemsPerChunk: 32);
        return new(job, "name", [.. names.Select(name => name.Quotes.Name)], models, FirmValueTask.Figures, result => run.Report.Charts.Add(new(
            "Misses, from the best name to the worst",
            "Share of names, %",
            "RMS miss, bp",
            [.. models.Select((label, model) => RankedSeries.Of(label, Enumerable.Range(0, names.Count).Select(name => result(name, model).Figure("rms_bp"))))])));
    }
}
