using LevyCredit.Loss;

namespace LevyCredit.Risk;

/// <summary>One trade after a scenario, in money to its holder.</summary>
/// <param name="Value">The clean value of what is left of it.</param>
/// <param name="Settlement">What the scenario's defaults pay.</param>
/// <param name="Profit">The value plus the settlement, less the value before.</param>
public readonly record struct TradeOutcome(double Value, double Settlement, double Profit);

/// <summary>A book after a scenario.</summary>
/// <param name="Scenario">The scenario.</param>
/// <param name="Trades">One for each trade, in order; none when the scenario failed.</param>
/// <param name="Converged">Whether the requested accuracy was reached.</param>
public sealed record ScenarioResult(Scenario Scenario, IReadOnlyList<TradeOutcome> Trades, bool Converged)
{
    /// <summary>Why no market or model follows from the shocks; null when the book was valued.</summary>
    public string? Failure { get; init; }

    /// <summary>The book's profit; null when the scenario failed.</summary>
    public double? Profit => Failure is null ? Trades.Sum(trade => trade.Profit) : null;
}

/// <summary>The tail of a book's losses across some scenarios. A loss is positive.</summary>
/// <param name="Confidence">The confidence level, such as 0.99.</param>
/// <param name="ValueAtRisk">The least loss that is not exceeded with that probability.</param>
/// <param name="ExpectedShortfall">The mean loss over the worst outcomes that make up the remaining probability.</param>
public sealed record TailRisk(double Confidence, double ValueAtRisk, double ExpectedShortfall)
{
    /// <summary>Across some results, each as likely as its scenario's weight says.</summary>
    /// <exception cref="NoSolutionException">A scenario failed: leaving it out would understate the tail.</exception>
    public static TailRisk Of(IReadOnlyList<ScenarioResult> results, double confidence) => Of(
        [.. results.Select(result => (
            result.Profit ?? throw new NoSolutionException($"There is no value at risk, since {result.Scenario.Name} failed. Mend it or leave it out."),
            result.Scenario.Weight))],
        confidence);

    /// <summary>Across some profits with weights, as in Acerbi and Tasche (2002).</summary>
    public static TailRisk Of(IReadOnlyList<(double Profit, double Weight)> outcomes, double confidence)
    {
        LossDistribution.CheckConfidence(confidence);
        double total = Interval.Positive.Check(outcomes.Sum(outcome => Interval.NonNegative.Check(outcome.Weight, "A scenario's weight")), "The sum of the weights");
        double tail = 1 - confidence, worse = 0, sum = 0, atRisk = 0;
        foreach (var (profit, weight) in outcomes.Where(outcome => outcome.Weight > 0).OrderBy(outcome => Interval.Finite.Check(outcome.Profit, "A profit")))
        {
            // Rounding must not decide whether one scenario in a hundred fills a tail of 1%.
            if (worse > tail * (1 + 1e-9))
                break;
            (atRisk, sum, worse) = (0 - profit, sum - profit * Math.Clamp(tail - worse, 0, weight / total), worse + weight / total);
        }

        return new(confidence, atRisk, sum / tail);
    }
}
