using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics.LinearAlgebra;

namespace LevyCredit.Laws;

/// <summary>A falling function of a mantissa in [1, 2), as polynomials of degree 7 on a power of two of equal pieces.</summary>
internal sealed class Octave
{
    public const double AbsoluteError = 1e-17;

    private const int Terms = 8, MostPieceBits = 10;

    // The first omitted Chebyshev coefficient, which is the error, is about a twentieth of the last one kept.
    private const double LastCoefficientShare = 2e-9;

    private static readonly double[] Points = [.. Enumerable.Range(0, Terms).Select(j => Math.Cos(Math.PI * (j + 0.5) / Terms))];

    // Row k turns values at the points into the coefficient of u^k, for u in [−1, 1].
    private static readonly double[] ToPowers =
        Matrix<double>.Build.Dense(Terms, Terms, (j, k) => Math.Pow(Points[j], k)).Inverse().ToRowMajorArray();

    private readonly int pieceBits;
    private readonly double[] coefficients;

    private Octave(int pieceBits, double[] coefficients) => (this.pieceBits, this.coefficients) = (pieceBits, coefficients);

    public static Octave Constant(double value) => new(0, [value, 0, 0, 0, 0, 0, 0, 0]);

    /// <summary>Fits a function, with more pieces until each is accurate.</summary>
    public static Octave Fit(Func<double, double> function)
    {
        Span<double> values = stackalloc double[Terms];
        for (int bits = 1; ;)
        {
            int pieces = 1 << bits;
            double[] coefficients = new double[pieces * Terms];
            double excess = 0;
            for (int piece = 0; piece < pieces; piece++)
            {
                for (int j = 0; j < Terms; j++)
                    values[j] = function(1 + (piece + 0.5 + 0.5 * Points[j]) / pieces);
                Span<double> powers = coefficients.AsSpan(piece * Terms, Terms);
                ToPolynomial(values, powers);

                // The Chebyshev polynomial of degree 7 leads with 64·u^7. Far tails need only absolute accuracy.
                excess = Math.Max(excess, Math.Abs(powers[^1]) / 64 / (LastCoefficientShare * Math.Max(powers[0], 1e-5)));
            }

            if (!(excess > 1) || bits == MostPieceBits)
                return new(bits, coefficients);
            bits = Math.Min(MostPieceBits, bits + 1 + (int)(Math.Log2(excess) / 7));
        }
    }

    /// <summary>The function at the mantissa of a double, given as its bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Tail(ulong bits)
    {
        ulong mantissa = bits << 12;
        nuint piece = (nuint)(mantissa >> 1 >> (63 - pieceBits));

        // The remaining bits, given the exponent of 2, are a number in [2, 4).
        double u = BitConverter.UInt64BitsToDouble((mantissa << pieceBits >> 12) | 0x4000_0000_0000_0000) - 3;
        return Polynomial(ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(coefficients), piece * Terms), u);
    }

    /// <summary>The mantissa at which the function has a value.</summary>
    public double Solve(double value)
    {
        int piece = 0;
        for (int stride = 1 << pieceBits >> 1; stride > 0; stride >>= 1)
        {
            if (Polynomial(ref coefficients[(piece + stride) * Terms], -1) >= value)
                piece += stride;
        }

        // Newton's method, bisecting whenever it leaves the bracket.
        Span<double> c = coefficients.AsSpan(piece * Terms, Terms);
        double low = -1, high = 1, u = 0;
        for (int step = 0; step < 50; step++)
        {
            double miss = Polynomial(ref c[0], u) - value;
            double slope = c[1] + u * (2 * c[2] + u * (3 * c[3] + u * (4 * c[4] + u * (5 * c[5] + u * (6 * c[6] + u * 7 * c[7])))));
            (low, high) = miss > 0 ? (u, high) : (low, u);
            double next = u - miss / slope;
            bool inside = next >= low && next <= high, done = inside && Math.Abs(next - u) < 1e-6;
            u = inside ? next : 0.5 * (low + high);
            if (done)
                break;
        }

        return 1 + (piece + 0.5 + 0.5 * u) / (1 << pieceBits);
    }

    private static void ToPolynomial(ReadOnlySpan<double> values, Span<double> powers)
    {
        // Differences from one value keep rounding out of the higher powers.
        for (int k = 0; k < Terms; k++)
        {
            double sum = k == 0 ? values[0] : 0;
            for (int j = 1; j < Terms; j++)
                sum += ToPowers[k * Terms + j] * (values[j] - values[0]);
            powers[k] = sum;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Polynomial(ref double c, double u)
    {
        // Even and odd powers side by side in one register.
        var square = Vector128.Create(u * u);
        var sum = Vector128.LoadUnsafe(ref c, 6);
        sum = Vector128.MultiplyAddEstimate(sum, square, Vector128.LoadUnsafe(ref c, 4));
        sum = Vector128.MultiplyAddEstimate(sum, square, Vector128.LoadUnsafe(ref c, 2));
        sum = Vector128.MultiplyAddEstimate(sum, square, Vector128.LoadUnsafe(ref c, 0));
        return double.MultiplyAddEstimate(sum[1], u, sum[0]);
    }
}
