using LevyCredit.Numerics;

namespace LevyCredit.Market;

/// <summary>A name's chance of surviving, from a piecewise-flat hazard rate. Time is in years, ACT/365F, from the valuation date.</summary>
public sealed class SurvivalCurve
{
    internal SurvivalCurve(PiecewiseFlatRate hazard)
    {
        foreach (double rate in hazard.Rates)
            Interval.NonNegative.Check(rate, "A hazard rate");
        Hazard = hazard;
    }

    internal PiecewiseFlatRate Hazard { get; }

    /// <summary>One hazard rate, a year.</summary>
    public static SurvivalCurve Flat(double hazardRate) => new(new([1], [hazardRate]));

    /// <summary>Hazard rates, each holding up to its time. The last one holds for ever.</summary>
    public static SurvivalCurve FromHazardRates(IReadOnlyList<double> years, IReadOnlyList<double> hazardRates) =>
        new(new([.. years], [.. hazardRates]));

    /// <summary>The probability of no default up to a time.</summary>
    public double Survival(double years) => Math.Exp(-Hazard.Integral(years));

    /// <summary>The probability of default up to a time.</summary>
    public double DefaultProbability(double years) => -Scalar.ExpMinusOne(-Hazard.Integral(years));

    /// <summary>The hazard rate just before a time.</summary>
    public double HazardRate(double years) => Hazard.At(years);

    internal SurvivalCurve ScaledBy(PiecewiseFlatRate scale) => new(Hazard.Combine(scale, (hazard, factor) => hazard * factor));
}
