using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using LevyCredit.Numerics;

namespace LevyCredit.Laws;

/// <summary>Reads a <see cref="DistributionTable"/> at eight points at once with AVX-512, where a piece's coefficients fill one register.</summary>
internal static class OctaveLanes
{
    /// <summary>Replaces distances from the origin by the distribution function, until one needs a part that is missing. Returns how many it did.</summary>
    [MethodImpl(Lanes.Hot)]
    public static int Cdf(Octave?[] octaves, Span<double> values)
    {
        ref Octave? parts = ref MemoryMarshal.GetArrayDataReference(octaves);
        int done = 0;
        for (; done <= values.Length - 8; done += 8)
        {
            ref ulong bits = ref Unsafe.As<double, ulong>(ref values[done]);
            if (!Load(ref parts, bits, out var a) || !Load(ref parts, Unsafe.Add(ref bits, 1), out var b)
                || !Load(ref parts, Unsafe.Add(ref bits, 2), out var c) || !Load(ref parts, Unsafe.Add(ref bits, 3), out var d)
                || !Load(ref parts, Unsafe.Add(ref bits, 4), out var e) || !Load(ref parts, Unsafe.Add(ref bits, 5), out var f)
                || !Load(ref parts, Unsafe.Add(ref bits, 6), out var g) || !Load(ref parts, Unsafe.Add(ref bits, 7), out var h))
            {
                break;
            }

            // Transposed, each register holds one power's coefficient for all eight points.
            Transpose(Avx512F.UnpackLow(a, b), Avx512F.UnpackLow(c, d), Avx512F.UnpackLow(e, f), Avx512F.UnpackLow(g, h), out var c0, out var c2, out var c4,
                out var c6);
            Transpose(Avx512F.UnpackHigh(a, b), Avx512F.UnpackHigh(c, d), Avx512F.UnpackHigh(e, f), Avx512F.UnpackHigh(g, h), out var c1, out var c3,
                out var c5, out var c7);

            Vector512<ulong> x = Vector512.LoadUnsafe(ref bits), pieceBits = c7.AsUInt64() & Vector512.Create(Octave.PieceBitsMask);
            Vector512<double> u = ((Avx512F.ShiftLeftLogicalVariable(x << 12, pieceBits) >> 12) | Vector512.Create(2.0).AsUInt64())
                .AsDouble() - Vector512.Create(3.0);
            Vector512<double> square = u * u, one = Vector512<double>.One;
            Vector512<double> odd = Avx512F.FusedMultiplyAdd(Avx512F.FusedMultiplyAdd(Avx512F.FusedMultiplyAdd(c7, square, c5), square, c3), square, c1);
            Vector512<double> even = Avx512F.FusedMultiplyAdd(Avx512F.FusedMultiplyAdd(Avx512F.FusedMultiplyAdd(c6, square, c4), square, c2), square, c0);
            Vector512<double> tail = Avx512F.Min(Avx512F.Max(Avx512F.FusedMultiplyAdd(odd, u, even), Vector512<double>.Zero), one);
            Vector512.ConditionalSelect((x.AsInt64() >> 63).AsDouble(), tail, one - tail).AsUInt64().StoreUnsafe(ref bits);
        }

        return done;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Load(ref Octave? parts, ulong bits, out Vector512<double> coefficients)
    {
        Unsafe.SkipInit(out coefficients);
        if (Unsafe.Add(ref parts, (nuint)(bits >> 52)) is not { } octave)
            return false;
        coefficients = Vector512.LoadUnsafe(ref octave.Piece(bits));
        return true;
    }

    // A four by four matrix of pairs of doubles.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Transpose(
        Vector512<double> a, Vector512<double> b, Vector512<double> c, Vector512<double> d,
        out Vector512<double> first, out Vector512<double> second, out Vector512<double> third, out Vector512<double> fourth)
    {
        const byte Even = 0b10_00_10_00, Odd = 0b11_01_11_01;
        Vector512<double> evenAb = Avx512F.Shuffle4x128(a, b, Even), oddAb = Avx512F.Shuffle4x128(a, b, Odd);
        Vector512<double> evenCd = Avx512F.Shuffle4x128(c, d, Even), oddCd = Avx512F.Shuffle4x128(c, d, Odd);
        first = Avx512F.Shuffle4x128(evenAb, evenCd, Even);
        second = Avx512F.Shuffle4x128(oddAb, oddCd, Even);
        third = Avx512F.Shuffle4x128(evenAb, evenCd, Odd);
        fourth = Avx512F.Shuffle4x128(oddAb, oddCd, Odd);
    }
}
