using LevyCredit.Laws;
using LevyCredit.Market;
using LevyCredit.Specification;

namespace LevyCredit.Dependence;

/// <summary>Hull and White's (2004) double t: a name's value is √ρ·M + √(1 − ρ)·Z, both Student. Their common scaling to unit variance cancels.</summary>
internal sealed class StudentCopula : LatentCopula
{
    private readonly double nu, rho;
    private readonly StudentSum.Mixture mixture;
    private readonly Loading shared;

    public StudentCopula(double nu, double rho)
        : this(nu, rho, new(new StudentDistribution(nu)))
    {
    }

    private StudentCopula(double nu, double rho, DistributionTable table)
        : base(table, table)
    {
        (this.nu, this.rho, mixture) = (nu, rho, new(nu));
        var sum = new DistributionTable(new StudentSum(mixture, rho));
        shared = LoadingAt(rho, (below, above) => sum.Quantile(below, above), sum.Cdf);
    }

    public static ModelFamily<FactorModel> Family { get; } = new(
        "student-t",
        "Hull and White's double t: both factors have fat tails.",
        [LevyCopula.Rho, new("nu", "degrees of freedom", new(2, 1e4, OpenLow: true)) { Search = new(2.05, 100), Logarithmic = true, FirstGuess = 4 }],
        values => new StudentCopula(values["nu"], values["rho"]));

    public override Distribution UnitLaw => new ScaledDistribution(new StudentDistribution(nu), Math.Sqrt(1 - 2 / nu), 0);

    public override bool TakesByName(string parameter) => parameter == LevyCopula.Rho.Name;

    private protected override Loading[] Loadings(PoolSnapshot pool) =>
        pool.ByName(LevyCopula.Rho.Name, rho, LevyCopula.Rho.Domain) is { } byName ? Array.ConvertAll(byName, OwnLoading) : Repeat(shared, pool);

    private static Loading LoadingAt(double correlation, Func<double, double, double> quantile, Func<double, double> cdf)
    {
        double residual = Math.Sqrt(1 - correlation);
        return new(Math.Sqrt(correlation) / residual, (below, above) => quantile(below, above) / residual, value => cdf(value * residual));
    }

    // One name needs too few quantiles to repay a table.
    private Loading OwnLoading(double correlation)
    {
        var sum = new StudentSum(mixture, correlation);
        return LoadingAt(correlation, sum.Solve, sum.Cdf);
    }
}
