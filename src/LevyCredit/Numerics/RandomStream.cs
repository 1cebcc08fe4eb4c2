using System.Numerics;
using System.Runtime.CompilerServices;

namespace LevyCredit.Numerics;

/// <summary>
/// One of many independent, repeatable streams of random numbers (Blackman and Vigna's xoshiro256++). Give each fixed block of paths
/// its own stream, and results do not depend on the number of threads. It is a <see cref="Random"/>, so Math.NET's samplers take it.
/// </summary>
internal sealed class RandomStream : Random
{
    private ulong s0, s1, s2, s3;

    public RandomStream(ulong seed, long stream = 0)
        : base(0)
    {
        ulong state = SplitMix(ref seed) ^ (ulong)stream;
        state = SplitMix(ref state);
        (s0, s1, s2, s3) = (SplitMix(ref state), SplitMix(ref state), SplitMix(ref state), SplitMix(ref state));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong NextBits()
    {
        ulong result = BitOperations.RotateLeft(s0 + s3, 23) + s0, shifted = s1 << 17;
        s2 ^= s0;
        s3 ^= s1;
        s1 ^= s2;
        s0 ^= s3;
        s2 ^= shifted;
        s3 = BitOperations.RotateLeft(s3, 45);
        return result;
    }

    /// <summary>Uniform, and never 0 or 1, so that its logarithm and normal quantile are finite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override double NextDouble() => ((long)(NextBits() >> 12) + 0.5) * (1.0 / (1L << 52));

    protected override double Sample() => NextDouble();

    private static ulong SplitMix(ref ulong state)
    {
        ulong mixed = state += 0x9E3779B97F4A7C15;
        mixed = (mixed ^ (mixed >> 30)) * 0xBF58476D1CE4E5B9;
        mixed = (mixed ^ (mixed >> 27)) * 0x94D049BB133111EB;
        return mixed ^ (mixed >> 31);
    }
}
