using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using LevyCredit.Dependence;
using LevyCredit.Numerics;

namespace LevyCredit.Loss;

/// <summary>A sum over names, given the factor, as the payoffs of a <see cref="Slicing"/>. A lattice that is not exact is refined until they are accurate.</summary>
internal sealed class SlicedSum(Outcome[] outcomes, double copies, Slicing slicing, LossTolerance tolerance, LossMethod method)
{
    private const int Size = ScenarioBlock.Size;

    private readonly IndependentSum? sum = slicing.Count == 0 ? null : IndependentSum.For(outcomes, copies, slicing.Caps, method);
    private readonly LargePoolSum? means = slicing.Count > slicing.Caps.Length ? new(outcomes, [double.PositiveInfinity]) : null;

    public int Count => slicing.Count;

    /// <summary>Whether the lattice, where it is not exact, has been fine enough in every call.</summary>
    public bool Converged { get; private set; } = true;

    public double Tolerance(int payoff, double estimate) => slicing.Tolerance(payoff, estimate);

    /// <summary>Writes payoff k in scenario j to <c>values[k·Size + j]</c>.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Evaluate(ReadOnlySpan<double> weights, Span<double> values)
    {
        if (sum is null)
            return;

        // Each pass of each scenario may drop a state or two; thousands of them must stay well inside the tolerance.
        Span<double> negligible = stackalloc double[Size];
        for (int j = 0; j < Size; j++)
            negligible[j] = Math.Min(1e-6, 1e-5 * tolerance.Absolute / (weights[j] + 1e-300));

        for (int level = 0; ;)
        {
            sum.Capped(level, negligible, values);
            means?.Capped(level, negligible, values[^Size..]);
            for (int at = slicing.IsBetweenCaps ? Count * Size - 1 : 0; at >= Size; at--)
                values[at] -= values[at - Size];
            double excess = sum.FinestLevel == 0 ? 0 : Excess(sum, weights, values);
            if (excess <= 1 || level == sum.FinestLevel)
            {
                Converged &= excess <= 1;
                return;
            }

            level = Math.Min(level + sum.LevelsToGain(excess), sum.FinestLevel);
        }
    }

    // The largest ratio of error to allowance. Few panels bear on any one cap, so each may take the root of its probability as its share.
    [MethodImpl(Lanes.Hot)]
    private double Excess(IndependentSum found, ReadOnlySpan<double> weights, ReadOnlySpan<double> values)
    {
        double excess = 0, below = 0, share = Math.Sqrt(TensorPrimitives.Sum(weights) + 1e-300);
        for (int k = 0; k < Count; k++)
        {
            double error = k < slicing.Caps.Length ? found.Error(k, weights) : 0, both = Math.Sqrt(error * error + below * below);
            if (both > 0)
                excess = Math.Max(excess, both / (share * Tolerance(k, TensorPrimitives.Dot(weights, values.Slice(k * Size, Size)))));
            below = slicing.IsBetweenCaps ? error : 0;
        }

        return excess;
    }
}
