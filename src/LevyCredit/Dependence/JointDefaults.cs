using LevyCredit.Market;
using LevyCredit.Numerics;

namespace LevyCredit.Dependence;

/// <summary>The closed forms of the multivariate subordinator model at one horizon. Names are given by their place in the pool, from 0.</summary>
public sealed class JointDefaults
{
    private readonly LoadedPool loaded;
    private readonly double years;

    /// <summary>Sets the model on a pool.</summary>
    /// <exception cref="InvalidInputException">It is another model, or its loadings take more hazard than a name has.</exception>
    public JointDefaults(Pool pool, DependenceModel model, double years)
    {
        this.years = Interval.Positive.Check(years, "The horizon in years");
        loaded = model.Factors is MultivariateSubordinator multivariate
            ? multivariate.Load(pool, years)
            : throw new InvalidInputException($"{model.Name} has no closed form for joint defaults. Use {MultivariateFamily.Name}.");
    }

    /// <summary>The probability that all these names survive: eq. 11 of Sun, Mendoza-Arriaga and Linetsky.</summary>
    public double Survival(params IReadOnlyCollection<int> names)
    {
        Check(names);
        return Math.Exp(loaded.Overlap(names) * loaded.Clock.Integral(years) - names.Sum(name => Hazard(name).Integral(years)));
    }

    /// <summary>The probability that both names default, at the same time or not.</summary>
    public double BothDefault(int first, int second) => Covariance(first, second) + Default(first) * Default(second);

    /// <summary>The probability that both names default at the same instant.</summary>
    public double Simultaneous(int first, int second)
    {
        Check([first, second]);

        // Joint defaults strike at the rate φ_i + φ_j − φ_ij while both live, and every rate is flat between knots.
        double overlap = loaded.Overlap([first, second]), start = 0, alive = 1, sum = 0;
        double[] knots = [.. Hazard(first).Knots, .. Hazard(second).Knots, .. loaded.Clock.Knots];
        foreach (double end in knots.Where(knot => knot < years).Append(years).Distinct().Order())
        {
            double together = overlap * loaded.Clock.At(end) * (end - start);
            double either = (Hazard(first).At(end) + Hazard(second).At(end)) * (end - start) - together;
            sum += alive * together * Scalar.ExpRatio(-either);
            (alive, start) = (alive * Math.Exp(-either), end);
        }

        return sum;
    }

    /// <summary>The correlation of the two names' default indicators; null when either is certain.</summary>
    public double? Correlation(int first, int second)
    {
        double covariance = Covariance(first, second), variances = Default(first) * Survival(first) * Default(second) * Survival(second);
        return variances > 0 ? covariance / Math.Sqrt(variances) : null;
    }

    private double Covariance(int first, int second) =>
        -Survival(first, second) * Scalar.ExpMinusOne(-loaded.Overlap([first, second]) * loaded.Clock.Integral(years));

    private double Default(int name) => loaded.Pool.Names[name].Curve.DefaultProbability(years);

    private PiecewiseFlatRate Hazard(int name) => loaded.Pool.Names[name].Curve.Hazard;

    private void Check(IReadOnlyCollection<int> names)
    {
        foreach (int name in names)
            new Interval(0, loaded.Pool.Names.Count - 1).Check(name, "A name's place in the pool");
        if (names.Distinct().Count() < names.Count)
            throw new InvalidInputException("A name is given twice. Give different names.");
    }
}
