using LevyCredit.Numerics;

namespace LevyCredit.Strategies;

/// <summary>A note's life in equal steps, at a flat interest rate.</summary>
internal sealed class Timeline(double years, IndexPortfolio portfolio)
{
    public int Steps { get; } = Math.Max(1, (int)Math.Round(years * portfolio.StepsPerYear));

    /// <summary>The length of a step, in years.</summary>
    public double Step => years / Steps;

    /// <summary>What cash grows by in a step.</summary>
    public double Growth => Math.Exp(portfolio.Rate * Step);

    /// <summary>What a flow of 1 a year comes to by the end of a step.</summary>
    public double Accrual => Step * Scalar.ExpRatio(portfolio.Rate * Step);

    public double Years(double steps) => years * steps / Steps;

    public double YearsLeft(int stepsDone) => Years(Steps - stepsDone);

    public double Discount(double span) => Math.Exp(-portfolio.Rate * span);

    /// <summary>The riskless value of 1 a year, paid continuously for some years.</summary>
    public double Annuity(double span) => span * Scalar.ExpRatio(-portfolio.Rate * span);
}
