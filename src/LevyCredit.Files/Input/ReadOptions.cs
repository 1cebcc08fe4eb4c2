using System.Text;

namespace LevyCredit.Files.Input;

internal enum DateOrder
{
    Dmy,
    Mdy,
    Ymd,
}

internal enum DecimalMark
{
    Point,
    Comma,
}

/// <summary>The figure to take where a tranche has both.</summary>
internal enum QuotePreference
{
    Upfront,
    Spread,
}

/// <summary>What a user says about files that do not speak for themselves.</summary>
internal sealed record ReadOptions
{
    public static ReadOptions Default { get; } = new();

    /// <summary>The header that holds a field, or <c>none</c> to leave the field out.</summary>
    public IReadOnlyList<(string Field, string Header)> Columns { get; init; } = [];

    /// <summary>The unit of a column's bare numbers, by header; <c>spread</c> stands for every column of spreads.</summary>
    public IReadOnlyList<(string Header, Unit Unit)> Units { get; init; } = [];

    public string? Sheet { get; init; }

    public DateOrder? DateOrder { get; init; }

    public DecimalMark? DecimalMark { get; init; }

    public Encoding? Encoding { get; init; }

    public QuotePreference? Prefer { get; init; }

    /// <summary>The running coupon of upfronts whose file gives none.</summary>
    public double? Coupon { get; init; }

    /// <summary>Opens what the file name <c>-</c> stands for.</summary>
    public Func<Stream>? StandardInput { get; init; }
}
