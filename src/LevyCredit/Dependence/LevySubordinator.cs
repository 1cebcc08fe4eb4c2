using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using LevyCredit.Market;
using LevyCredit.Numerics;
using LevyCredit.Specification;

namespace LevyCredit.Dependence;

/// <summary>
/// Balakrishna (2010), eq. 15: the common part of each name's cumulative hazard θ is a ½-stable subordinator with drift.
/// With s = σθ, F uniform and y = −ln F − μs, a name survives with probability e^−(1 − σ(1 + μ))θ · erfc(s/(2√y)), or 0 when y ≤ 0.
/// </summary>
internal sealed class LevySubordinator : OneFactorModel
{
    private readonly double sigma, mu;

    public LevySubordinator(double sigma, double mu)
    {
        if (sigma * (1 + mu) > 1 + 1e-12)
        {
            throw new InvalidInputException(Invariant(
                $"sigma(1 + mu) is {sigma * (1 + mu):G6}; it must be at most 1. With sigma={sigma:G6}, mu can be at most {1 / sigma - 1:G6}."));
        }

        (this.sigma, this.mu) = (sigma, mu);
    }

    public static ModelFamily<FactorModel> Family { get; } = new(
        "levy-subordinator",
        "Balakrishna's model: a common jump process drives every name's hazard.",
        [
            new("sigma", "common share of the hazard", Interval.Unit)
            {
                SearchGiven = known => new(0, 1 / (1 + (known.Find("mu") ?? 0))),
                FirstGuess = 0.6,
            },
            new("mu", "weight of all names defaulting at once", Interval.NonNegative)
            {
                Search = new(0, 20),
                SearchGiven = known => new(0, 1 / Math.Max(known["sigma"], 1e-9) - 1),
                FirstGuess = 0.1,
            },
        ],
        values => new LevySubordinator(values["sigma"], values["mu"]))
    {
        Constraint = "sigma(1 + mu) is at most 1",
    };

    public override FactorScenarios At(PoolSnapshot pool)
    {
        if (pool.Prepay is not null)
            throw new InvalidInputException("A subordinator model has no prepayment. Use a copula, such as shifted-gamma.");

        double[] hazards = Array.ConvertAll(pool.Default, p => Math.Min(-Scalar.LogOnePlus(-p), 700));
        double ownShare = Math.Max(0, 1 - sigma * (1 + mu));
        return new Scenarios(mu, Array.ConvertAll(hazards, theta => sigma * theta), Array.ConvertAll(hazards, theta => Math.Exp(-ownShare * theta)));
    }

    private sealed class Scenarios(double mu, double[] scales, double[] ownSurvivals) : FactorScenarios
    {
        public override IEnumerable<double> Kinks => scales.Select(s => -Scalar.NormalQuantile(-Scalar.ExpMinusOne(-mu * s)));

        public override void Fill(ReadOnlySpan<double> scores, ScenarioBlock block)
        {
            Span<double> minusLogs = stackalloc double[ScenarioBlock.Size];
            for (int j = 0; j < minusLogs.Length; j++)
                minusLogs[j] = scores[j] > 0 ? -Scalar.LogOnePlus(-Scalar.NormalCdf(-scores[j])) : -Math.Log(Scalar.NormalCdf(scores[j]));
            Lanes.Run(new Kernel(minusLogs, mu, scales, ownSurvivals, block.Default));
        }
    }

    private readonly ref struct Kernel(Span<double> minusLogs, double mu, double[] scales, double[] ownSurvivals, Span<double> results) : ILaneKernel
    {
        private readonly Span<double> minusLogs = minusLogs, results = results[..(scales.Length * ScenarioBlock.Size)];

        [MethodImpl(Lanes.Hot)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            for (int lane = 0; lane < ScenarioBlock.Size; lane += T.Count)
            {
                T minusLog = T.Load(ref MemoryMarshal.GetReference(minusLogs), lane);
                for (int i = 0; i < scales.Length; i++)
                {
                    // erfc(s/(2√y)) = 2Φ(−s/√(2y)); the floor on y sends it to zero inside the atom.
                    T y = T.Max(minusLog - T.Of(mu * scales[i]), T.Of(1e-200));
                    T half = LaneMath.NormalCdf(T.Of(-scales[i]) / T.Sqrt(y + y));
                    T probability = T.Max(T.MultiplyAdd(half, T.Of(-2 * ownSurvivals[i]), T.Of(1)), T.Of(0));
                    T.Store(probability, ref MemoryMarshal.GetReference(results), i * ScenarioBlock.Size + lane);
                }
            }
        }
    }
}
