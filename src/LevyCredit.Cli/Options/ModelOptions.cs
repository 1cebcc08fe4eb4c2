using System.CommandLine;
using LevyCredit.Cli.Shell;
using LevyCredit.Dependence;
using LevyCredit.Files;
using LevyCredit.Files.Tables;
using LevyCredit.Market;

namespace LevyCredit.Cli.Options;

/// <summary>Where models and their market come from: a fit file, or a model with all its parameters and the market options.</summary>
internal sealed class ModelOptions(Command command)
{
    public Option<string?> Fit { get; } = command.Word("--fit", "FIT.json", "A file from calibrate --out. It holds the models and their market.");

    public Option<string[]> Model { get; } = command.Many(
        "--model", "MODEL", "A model with its parameters, such as gaussian:rho=0.3. With --fit: a model in it, or all; by default the best.", text => text);

    public Option<string?> Quotes { get; } = command.Word("--quotes", "FILE", "A quotes table, whose index rows set the default probabilities.");

    public ValuationOptions Valuation { get; } = new(command);

    public PoolOptions Pool { get; } = new(command);

    public IReadOnlyList<PricingSetup> Read(Invocation run) => run.Get(Fit) is { } path ? FromFit(run, path) : FromMarket(run);

    /// <summary>The models typed with all their parameters.</summary>
    public IReadOnlyList<(string Label, DependenceModel Model)> Typed(Invocation run) => run.Get(Model) is { Length: > 0 } texts
        ? [.. texts.Distinct().Select(text => (text, DependenceModel.Parse(text)))]
        : throw new InvalidInputException("There is no model. Give --fit FIT.json, or a model such as --model gaussian:rho=0.3.");

    private PricingSetup[] FromMarket(Invocation run)
    {
        var models = Typed(run);
        if (!run.Has(Quotes) && !run.Has(Pool.File))
            throw new InvalidInputException("Nothing sets the names' default probabilities. Give --quotes FILE with an index row, or --pool FILE.");

        Valuation valuation = Valuation.Read(run, run.Get(Quotes), run.Get(Pool.File));
        PoolQuotes pool = Pool.Read(run, valuation.Date, run.Get(Quotes) is { } path ? QuoteTable.Read(run.Table(path), valuation.Date) : []);
        return [.. models.Select(model => new PricingSetup(model.Label, model.Model, valuation, pool))];
    }

    private PricingSetup[] FromFit(Invocation run, string path)
    {
        run.Refuse("the fit file holds the market", [Quotes, .. Valuation.All, .. Pool.All]);
        var file = FitFile.Load(path);
        run.Report.Assume("fit", path);
        ValuationOptions.Describe(run, file.Valuation, "as fitted");
        run.Report.Assume("recovery", file.Pool.Constituents.Count > 0 ? "by name, as fitted" : Invariant($"{100 * file.Pool.Recovery:G10}%"));
        run.Report.Assume("pool", PoolOptions.Describe(file.Pool));

        string[] wanted = run.Get(Model) ?? [];
        SavedFit[] chosen = wanted.Length == 0 ? [file.Fits[0]] : [.. wanted.SelectMany(name => Named(file, name, path)).Distinct()];
        foreach (SavedFit fit in chosen.Where(fit => !fit.Converged))
            run.Report.Warn($"The fit of {fit.Label} in {path} did not converge.");
        return [.. chosen.Select(fit => new PricingSetup(fit.Label, fit.Model, file.Valuation, file.PoolOf(fit)))];
    }

    private static SavedFit[] Named(FitFile file, string name, string path)
    {
        bool Is(string other) => other.Equals(name, StringComparison.OrdinalIgnoreCase);
        SavedFit[] labelled = [.. file.Fits.Where(fit => Is("all") || Is(fit.Label))];
        SavedFit[] found = labelled.Length > 0 ? labelled : [.. file.Fits.Where(fit => Is(fit.Model.Name))];
        return found.Length > 0 ? found : throw new InvalidInputException(
            $"{path} holds no fit of '{name}'. Choose from {string.Join(", ", file.Fits.Select(fit => fit.Label))}, or all.");
    }
}
