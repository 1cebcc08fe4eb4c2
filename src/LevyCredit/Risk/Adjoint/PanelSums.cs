using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using LevyCredit.Numerics;

namespace LevyCredit.Risk.Adjoint;

/// <summary>One name's integral of one effect over one panel.</summary>
/// <param name="Sum">The integral.</param>
/// <param name="Error">Its estimated error, with the payoff at the peak taken off.</param>
/// <param name="AtPeak">The payoff at the node where the name's density is highest.</param>
/// <param name="Swing">How far the payoff moves from there to the next node.</param>
internal readonly record struct EffectSum(double Sum, double Error, double AtPeak, double Swing);

/// <summary>One name's integral, over one panel, of the derivative of its conditional probability by its own probability.</summary>
/// <param name="Mass">The integral. Over all panels it is 1.</param>
/// <param name="Error">Its estimated error.</param>
/// <param name="Peak">The density at its highest node.</param>
/// <param name="Node">That node.</param>
internal readonly record struct DensitySum(double Mass, double Error, double Peak, int Node);

/// <summary>The sums over one panel's nodes.</summary>
internal sealed class PanelSums
{
    private const int Size = LobattoRule.Size;

    // The rule's weights, then those weights times each of two null rules.
    private readonly double[] rules = new double[3 * Size];
    private double mass;

    public double[] Scores { get; } = new double[Size];

    public void MoveTo(FactorPanel panel, double reach)
    {
        panel.Nodes(reach, Scores, rules.AsSpan(0, Size));
        mass = 0;
        for (int j = 0; j < Size; j++)
        {
            mass += rules[j];
            (rules[Size + j], rules[2 * Size + j]) = (rules[j] * LobattoRule.LastNullRules[j], rules[j] * LobattoRule.LastNullRules[Size + j]);
        }
    }

    [MethodImpl(Lanes.Hot)]
    public void OfDensities(ReadOnlySpan<double> densities, Span<DensitySum> results)
    {
        Span<double> ones = stackalloc double[Size], zeros = stackalloc double[Size];
        ones.Fill(1);
        for (int i = 0; i < results.Length; i++)
        {
            ReadOnlySpan<double> density = densities.Slice(i * Size, Size);
            int node = 0;
            for (int j = 1; j < Size; j++)
                node = density[j] > density[node] ? j : node;
            var (sum, error) = Sum(density, ones, 0, zeros);
            results[i] = new(sum, error, density[node], node);
        }
    }

    /// <summary>Each name's integral of density × payoff + rest; the rest may be empty.</summary>
    [MethodImpl(Lanes.Hot)]
    public void OfDeltas(ReadOnlySpan<double> densities, ReadOnlySpan<DensitySum> masses, ReadOnlySpan<double> payoffs, ReadOnlySpan<double> rest, Span<EffectSum> results)
    {
        Span<double> zeros = stackalloc double[Size];
        for (int i = 0; i < results.Length; i++)
        {
            ReadOnlySpan<double> payoff = payoffs.Slice(i * Size, Size);
            int node = masses[i].Node;
            double atPeak = payoff[node];
            double swing = double.MaxNative(Math.Abs(payoff[Math.Max(node - 1, 0)] - atPeak), Math.Abs(payoff[Math.Min(node + 1, Size - 1)] - atPeak));
            var (sum, error) = Sum(densities.Slice(i * Size, Size), payoff, atPeak, rest.IsEmpty ? zeros : rest.Slice(i * Size, Size));
            results[i] = new(sum + atPeak * masses[i].Mass, error, atPeak, swing);
        }
    }

    /// <summary>Each name's integral of a bounded payoff.</summary>
    [MethodImpl(Lanes.Hot)]
    public void OfPayoffs(ReadOnlySpan<double> payoffs, Span<EffectSum> results)
    {
        Span<double> ones = stackalloc double[Size], zeros = stackalloc double[Size];
        ones.Fill(1);
        for (int i = 0; i < results.Length; i++)
        {
            double middle = payoffs[i * Size + Size / 2];
            var (sum, error) = Sum(ones, payoffs.Slice(i * Size, Size), middle, zeros);
            results[i] = new(sum + middle * mass, error, 0, 0);
        }
    }

    // The integral of density × (payoff − level) + rest.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double Sum, double Error) Sum(ReadOnlySpan<double> density, ReadOnlySpan<double> payoff, double level, ReadOnlySpan<double> rest)
    {
        ref double rule = ref MemoryMarshal.GetArrayDataReference(rules);
        Vector<double> sum = default, even = default, odd = default;
        for (nuint j = 0; j < Size; j += (nuint)Vector<double>.Count)
        {
            Vector<double> term = Vector.LoadUnsafe(in MemoryMarshal.GetReference(rest), j)
                + Vector.LoadUnsafe(in MemoryMarshal.GetReference(density), j) * (Vector.LoadUnsafe(in MemoryMarshal.GetReference(payoff), j) - new Vector<double>(level));
            sum += term * Vector.LoadUnsafe(in rule, j);
            even += term * Vector.LoadUnsafe(in rule, Size + j);
            odd += term * Vector.LoadUnsafe(in rule, 2 * Size + j);
        }

        return (Vector.Sum(sum), double.MaxNative(Math.Abs(Vector.Sum(even)), Math.Abs(Vector.Sum(odd))));
    }
}
