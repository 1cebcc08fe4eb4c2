using LevyCredit.Dependence;

namespace LevyCredit.Loss;

/// <summary>A sum over names cut into slices at rising caps, so that each slice's error is judged against its own width.</summary>
internal sealed class SlicedSum(Outcome[] outcomes, double copies, double[] caps, LossTolerance tolerance, LossMethod method = LossMethod.Recursion)
{
    private const int Size = ScenarioBlock.Size;

    private readonly IndependentSum? sum = caps.Length == 0 ? null : IndependentSum.For(outcomes, copies, caps, method);
    private readonly double[] coarser = new double[caps.Length];

    public int Count => caps.Length;

    /// <summary>Whether the lattice, where it is not exact, has been fine enough in every call.</summary>
    public bool Converged { get; private set; } = true;

    /// <summary>Whether amounts are shared between lattice points, which leaves small kinks.</summary>
    public bool IsApproximate => sum?.FinestLevel > 0;

    public double Tolerance(int slice, double estimate) => tolerance.Of(caps[slice] - (slice == 0 ? 0 : caps[slice - 1]), estimate);

    /// <summary>Writes the expected part of the sum in slice k, in scenario j, to <c>values[k·Size + j]</c>.</summary>
    public void Evaluate(ReadOnlySpan<double> weights, Span<double> values)
    {
        if (sum is null)
            return;

        // Each pass of each scenario may drop a state or two; thousands of them must stay well inside the tolerance.
        Span<double> negligible = stackalloc double[Size];
        double mass = 0;
        for (int j = 0; j < Size; j++)
        {
            negligible[j] = Math.Min(1e-6, 1e-5 * tolerance.Absolute / (weights[j] + 1e-300));
            mass += weights[j];
        }

        for (int level = 0; ; level++)
        {
            sum.Capped(level, negligible, values);
            for (int at = Count * Size - 1; at >= Size; at--)
                values[at] -= values[at - Size];
            if (!IsApproximate || (Settled(weights, mass, values) && level > 0))
                return;
            if (level == sum.FinestLevel)
            {
                Converged = false;
                return;
            }
        }
    }

    // Lattice errors of different panels have either sign, so a panel's share of the tolerance is the root of its probability.
    private bool Settled(ReadOnlySpan<double> weights, double mass, ReadOnlySpan<double> values)
    {
        bool settled = true;
        for (int k = 0; k < Count; k++)
        {
            double expectation = 0;
            for (int j = 0; j < Size; j++)
                expectation += weights[j] * values[k * Size + j];
            settled &= Math.Abs(expectation - coarser[k]) <= Math.Sqrt(mass) * Tolerance(k, expectation);
            coarser[k] = expectation;
        }

        return settled;
    }
}
