namespace LevyCredit.Laws;

/// <summary>A continuous distribution on the real line. Instances are immutable.</summary>
public abstract class Distribution
{
    /// <summary>Whether the density has a pole, a cusp or the edge of its support at zero.</summary>
    internal virtual bool SingularAtZero => false;

    /// <summary>P(X ≤ x), with relative accuracy in the left tail.</summary>
    public abstract double Cdf(double x);

    /// <summary>P(X &gt; x), with relative accuracy in the right tail.</summary>
    public abstract double Survival(double x);
}
