using LevyCredit.Laws;
using LevyCredit.Market;
using LevyCredit.Numerics;
using LevyCredit.Specification;

namespace LevyCredit.Dependence;

/// <summary>
/// Schoutens's generic one-factor model: a name's value is X(ρ) + Xᵢ(1 − ρ), from independent copies of one Lévy process.
/// It defaults in the left tail and, after Dobránszky and Schoutens, prepays in the right.
/// Drift and scale cancel, so pass the law without drift: any kink of its density then stays at zero, where doubles are dense.
/// </summary>
internal sealed class LevyCopula(LevyLaw law, double rho) : OneFactorModel
{
    private readonly DistributionTable total = new(law.At(1)), own = new(law.At(1 - rho));
    private readonly DistributionTable? common = rho > 0 ? new(law.At(rho)) : null;

    public static Parameter Rho { get; } = new("rho", "correlation of the names' values", Interval.BelowOne)
    {
        Search = new(0, 0.99),
        FirstGuess = 0.3,
    };

    public override FactorScenarios At(PoolSnapshot pool) => new Scenarios(
        this,
        Array.ConvertAll(pool.Default, p => Barrier(p, 1 - p)),
        pool.Prepay is null ? null : Array.ConvertAll(pool.Prepay, q => Barrier(1 - q, q)));

    private double Barrier(double below, double above) =>
        below <= 0 ? double.NegativeInfinity : above <= 0 ? double.PositiveInfinity : total.Quantile(below, above);

    private double FactorAt(double score)
    {
        double tail = Scalar.NormalCdf(-Math.Abs(score));
        return common is null ? 0 : score > 0 ? common.Quantile(tail, 1 - tail) : common.Quantile(1 - tail, tail);
    }

    private sealed class Scenarios(LevyCopula copula, double[] defaultBarriers, double[]? prepayBarriers) : FactorScenarios
    {
        // A name's probability has a kink where the factor reaches its barrier, and the factor has one of its own at zero.
        public override IEnumerable<double> Kinks => copula.common is { SingularAtZero: true } factor
            ? defaultBarriers.Concat(prepayBarriers ?? []).Append(0).Select(level => -Scalar.NormalQuantile(Math.Clamp(factor.Cdf(level), 0, 1)))
            : [];

        public override void Fill(ReadOnlySpan<double> scores, ScenarioBlock block)
        {
            const int Size = ScenarioBlock.Size;
            Span<double> factors = stackalloc double[Size];
            for (int j = 0; j < Size; j++)
                factors[j] = copula.FactorAt(scores[j]);

            for (int i = 0; i < defaultBarriers.Length; i++)
            {
                copula.own.Cdf(defaultBarriers[i], factors, block.Default.AsSpan(i * Size, Size));
                if (prepayBarriers is null)
                    continue;
                Span<double> prepay = block.Prepay.AsSpan(i * Size, Size);
                copula.own.Cdf(prepayBarriers[i], factors, prepay);
                foreach (ref double probability in prepay)
                    probability = 1 - probability;
            }
        }
    }
}
