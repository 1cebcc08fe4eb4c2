using LevyCredit.Dependence;
using LevyCredit.Market;
using LevyCredit.Numerics;
using LevyCredit.Pricing;
using LevyCredit.Specification;

namespace LevyCredit.Calibration;

/// <summary>Fits models to one day's tranche quotes, of one maturity or many, by bounded least squares from several starts.</summary>
public sealed class Calibrator
{
    private readonly Valuation valuation;
    private readonly PoolQuotes pool;
    private readonly TrancheQuote[] quotes;
    private readonly Weighting weighting;
    private readonly FitProblem problem;

    /// <summary>Checks the quotes and builds the pool, once for any number of models.</summary>
    /// <param name="valuation">The day, the interest rates and the conventions.</param>
    /// <param name="pool">The index and constituent quotes. With neither, a flat hazard rate is fitted with the model.</param>
    /// <param name="quotes">The tranche quotes to fit.</param>
    /// <param name="weighting">The sum to minimise.</param>
    /// <param name="fitLevel">Whether to fit one factor on the constituents' hazard rates, for a pool with no index quote.</param>
    public Calibrator(Valuation valuation, PoolQuotes pool, IReadOnlyList<TrancheQuote> quotes, Weighting weighting = Weighting.Balanced, bool fitLevel = false)
    {
        if (quotes.Count == 0)
            throw new InvalidInputException("There are no tranche quotes to fit. Add rows that are narrower than 0-100%.");
        foreach (TrancheQuote quote in quotes)
        {
            if (!(quote.Quote.Check().Ask > quote.Quote.Bid) && weighting == Weighting.BidAsk)
                throw new InvalidInputException($"Bid-ask weights need an ask above a bid for every quote; {quote} has none. Add them, or use other weights.");
        }

        (this.valuation, this.pool, this.quotes, this.weighting) = (valuation, pool, [.. quotes], weighting);
        problem = new(valuation, pool, quotes, fitLevel);
    }

    /// <summary>Fits a model such as <c>shifted-gamma</c>. Parameters given a value, as in <c>shifted-gamma:a=1</c>, are held fixed.</summary>
    /// <exception cref="InvalidInputException">The model is unknown, or a fixed parameter is out of range.</exception>
    /// <exception cref="NoSolutionException">The model cannot price the quotes at any starting point.</exception>
    public ModelFit Fit(string model, ComputeOptions? options = null) => Fit(ModelCatalogue.Bind(model), options ?? ComputeOptions.Default);

    internal ModelFit Fit(ModelTemplate<FactorModel> template, ComputeOptions options)
    {
        LeastSquaresResult best = Search(template, options);
        var model = new DependenceModel(template.Family, template.At(best.Point));
        double? level = problem.LevelAt(best.Point);
        var (legs, accurate) = problem.Price(model, level, options);

        double[] values = [.. template.Free.Select(parameter => model.Parameters[parameter.Name]), .. level is { } fitted ? [fitted] : (double[])[]];
        return new()
        {
            Model = model,
            Pool = level is null ? pool : pool with { Level = level },
            Fitted = [.. template.Free.Append(problem.Level).OfType<Parameter>().Select((parameter, j) =>
                new FittedParameter(parameter.Name, values[j], best.Point[j] is <= 0 or >= 1, IsPinnedDown(best, j)))],
            Quotes = [.. quotes.Zip(legs, Compare)],
            Objective = Residuals(legs).Sum(residual => residual * residual),
            Converged = best.Converged && accurate,
        };
    }

    private static QuoteFit Compare(TrancheQuote market, Legs legs)
    {
        Quote quote = market.Quote;
        double value = QuoteMiss.ModelValue(quote, legs);
        bool? inside = quote is { Bid: { } bid, Ask: { } ask } ? value >= bid && value <= ask : null;
        return new(market, legs.Annuity > 1e-12 ? legs.ParSpread : null, legs.Upfront(quote.Terms.Coupon), QuoteMiss.Running(quote, legs), inside);
    }

    private LeastSquaresResult Search(ModelTemplate<FactorModel> template, ComputeOptions options)
    {
        double[] guess = template.FirstGuess(), level = problem.Level is { FirstGuess: { } first } free ? [free.ToUnit(first, ParameterValues.Empty)] : [];

        // A pricing of like names is too short to share between threads, so there the starts run side by side.
        ComputeOptions single = options with { Threads = 1 };
        var (acrossStarts, withinPricing) = problem.HasLikeNames ? (options, single) : (single, options);
        Exception? refusal = null;
        double[] MissesAt(double[] point)
        {
            try
            {
                return Residuals(problem.Price(new(template.Family, template.At(point)), problem.LevelAt(point), withinPricing).Legs);
            }
            catch (Exception failure) when (failure is InvalidInputException or NoSolutionException)
            {
                // The search steps back from parameters that the model refuses.
                refusal = point.AsSpan().StartsWith(guess) ? failure : refusal;
                return [.. quotes.Select(_ => double.NaN)];
            }
        }

        double[][] candidates = [.. MultiStart.Candidates(guess, 1 + 6 * guess.Length).Select(point => (double[])[.. point, .. level])];
        double[] objectives = acrossStarts.Map(candidates.Length, i => MissesAt(candidates[i]).Sum(miss => miss * miss));
        double[][] starts = MultiStart.Best(candidates, objectives, guess.Length > 1 ? 3 : 2);
        if (starts.Length == 0)
            throw refusal ?? new NoSolutionException($"{template.Family.Name} cannot price these quotes at any starting point.");

        var solver = new BoundedLeastSquares(MissesAt) { NegligibleObjective = Math.Pow(Resolution(1e-7), 2) };
        return acrossStarts.Map(starts.Length, i => solver.Minimise(starts[i])).MinBy(result => result.Objective)!;
    }

    private double[] Residuals(Legs[] legs) => [.. quotes.Zip(legs, (quote, leg) => QuoteMiss.Weighted(weighting, quote.Quote, leg))];

    // The size of the weighted misses when every quote is off by the same running spread.
    private double Resolution(double spreadError) => Math.Sqrt(quotes.Sum(quote =>
        Math.Pow(QuoteMiss.Resolution(weighting, quote.Quote, valuation.YearsTo(quote.Quote.Maturity), spreadError), 2)));

    // Not pinned: a move of a tenth of the range, offset by the other parameters, changes the misses by under a tenth, or by under 0.01 bp.
    private bool IsPinnedDown(LeastSquaresResult result, int coordinate) =>
        0.1 * result.OwnEffect(coordinate, other => result.Point[other] is > 0 and < 1) > Math.Max(0.1 * Math.Sqrt(result.Objective), Resolution(1e-6));
}
