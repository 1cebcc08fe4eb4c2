using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using LevyCredit.Numerics;

namespace LevyCredit.Laws;

/// <summary>
/// A distribution function as polynomials, good to about 1e-10 of the outer tail, for loops that evaluate it millions of times.
/// It has a part for each power of two either side of zero, so a pole at zero and a power tail both look smooth, and the bits of x find the part.
/// Parts are built on first use; a race builds the same part twice, so threads may share a table.
/// </summary>
internal sealed class DistributionTable(Distribution distribution)
{
    // Octaves are numbered by the biased exponent of a double. Beyond these, x counts as zero or as infinite.
    private const int LowestOctave = 23, HighestOctave = 2023, UnitOctave = 1023, NegativeSide = 2048;

    private readonly Octave?[] octaves = new Octave?[2 * NegativeSide];
    private readonly double massBelowZero = distribution.Cdf(0);

    // The tail beyond each octave's inner edge, plus the smallest double so that zero means not yet known.
    private readonly double[] edgeTails = new double[2 * NegativeSide];

    public bool SingularAtZero => distribution.SingularAtZero;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Cdf(double x)
    {
        ulong bits = BitConverter.DoubleToUInt64Bits(x);
        double tail = OctaveAt((int)(bits >> 52)).Tail(bits);
        return (long)bits < 0 ? tail : 1 - tail;
    }

    /// <summary>Writes the distribution function at <c>origin − shift</c> for each shift.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Cdf(double origin, ReadOnlySpan<double> shifts, Span<double> results)
    {
        for (int i = 0; i < shifts.Length; i++)
            results[i] = Cdf(origin - shifts[i]);
    }

    /// <summary>The point with these probabilities below and above it. Both are given, so that neither tail loses digits.</summary>
    public double Quantile(double below, double above)
    {
        bool negative = below < massBelowZero || massBelowZero == 1;
        int side = negative ? NegativeSide : 0;
        double tail = negative ? below : above;

        // Gallop out from 1, then bisect, for the last octave whose inner edge has at least this tail beyond it.
        int inner = LowestOctave - 1, outer = HighestOctave + 1;
        for (int probe = UnitOctave, stride = 1; outer - inner > 1; stride = Math.Min(2 * stride, NegativeSide))
        {
            bool outward = EdgeTail(side + probe) >= tail;
            (inner, outer) = outward ? (probe, outer) : (inner, probe);
            probe += outward ? stride : -stride;
            if (probe <= inner || probe >= outer)
                probe = (inner + outer) / 2;
        }

        return inner < LowestOctave ? 0 : InnerEdge(side + inner) * OctaveAt(side + inner).Solve(tail);
    }

    private static double InnerEdge(int index) => BitConverter.UInt64BitsToDouble((ulong)index << 52);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Octave OctaveAt(int index) => Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(octaves), index) ?? Build(index);

    private double Tail(int index, double x) => index >= NegativeSide ? distribution.Cdf(x) : distribution.Survival(x);

    private double EdgeTail(int index)
    {
        if (edgeTails[index] == 0)
            edgeTails[index] = Tail(index, InnerEdge(index)) + double.Epsilon;
        return edgeTails[index];
    }

    private Octave Build(int index)
    {
        double edge = InnerEdge(index);
        Octave octave = (index % NegativeSide) switch
        {
            < LowestOctave => Octave.Constant(Tail(index, 0)),
            > HighestOctave => Octave.Constant(0),
            _ when EdgeTail(index) - EdgeTail(index + 1) < Octave.AbsoluteError => Octave.Constant(EdgeTail(index + 1)),
            _ => Octave.Fit(mantissa => Tail(index, edge * mantissa)),
        };
        Volatile.Write(ref octaves[index], octave);
        return octave;
    }
}
