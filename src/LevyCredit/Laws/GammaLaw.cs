using MathNet.Numerics;

namespace LevyCredit.Laws;

/// <summary>The gamma process: at time t, shape a·t and rate b.</summary>
public sealed class GammaLaw(double a, double b) : LevyLaw
{
    /// <summary>The shape at time 1.</summary>
    public double A { get; } = Interval.Positive.Check(a, "a of the gamma law");

    /// <summary>The rate.</summary>
    public double B { get; } = Interval.Positive.Check(b, "b of the gamma law");

    /// <inheritdoc/>
    public override Distribution At(double time) => new Gamma(A * Interval.Positive.Check(time, "The time"), B);

    private sealed class Gamma(double shape, double rate) : Distribution
    {
        private readonly double logGamma = SpecialFunctions.GammaLn(shape + 1);

        internal override bool SingularAtZero => true;

        public override double Cdf(double x) => x <= 0 ? 0 : InSeriesRange(x) ? LowerSeries(rate * x) : 1 - Survival(x);

        public override double Survival(double x) =>
            x <= 0 ? 1 : InSeriesRange(x) ? 1 - Cdf(x) : rate * x > 1e100 ? 0 : SpecialFunctions.GammaUpperRegularized(shape, rate * x);

        private bool InSeriesRange(double x) => rate * x <= shape + 1;

        // Math.NET rounds arguments below 1e-15 to zero, where a small shape keeps most of its mass.
        private double LowerSeries(double x)
        {
            double term = 1, sum = 1;
            for (double k = shape + 1; term > 1e-17 * sum; k++)
                sum += term *= x / k;
            return Math.Min(1, sum * Math.Exp(shape * Math.Log(x) - x - logGamma));
        }
    }
}
