using System.Numerics;
using System.Runtime.CompilerServices;

namespace LevyCredit.FirmValue;

/// <summary>Complex arithmetic for inner loops. The framework's operators guard against infinities, and are not inlined.</summary>
internal static class ComplexSteps
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Complex Times(this Complex value, double factor) => new(value.Real * factor, value.Imaginary * factor);

    /// <summary>One over a number whose square neither overflows nor underflows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Complex Inverse(this Complex value) => Complex.Conjugate(value).Times(1 / (value.Real * value.Real + value.Imaginary * value.Imaginary));
}
