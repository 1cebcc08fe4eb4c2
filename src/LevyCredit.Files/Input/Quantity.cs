using System.Globalization;

namespace LevyCredit.Files.Input;

/// <summary>What a written number is measured in.</summary>
internal enum Unit
{
    /// <summary>A fraction, a count or money: the number as it stands.</summary>
    Plain,
    Percent,
    BasisPoints,
}

/// <summary>A number as users write it, such as <c>3%</c>, <c>300bp</c> or <c>0.03</c>.</summary>
/// <param name="Number">The digits.</param>
/// <param name="Unit">The unit written after them, if any.</param>
internal readonly record struct Quantity(double Number, Unit? Unit)
{
    private static readonly (string Suffix, Unit Unit)[] Suffixes =
        [("%", Input.Unit.Percent), ("bp", Input.Unit.BasisPoints), ("bps", Input.Unit.BasisPoints)];

    public static Quantity Parse(string text)
    {
        string digits = text.Trim();
        Unit? written = null;
        foreach (var (suffix, unit) in Suffixes)
        {
            if (written is null && digits.EndsWith(suffix, StringComparison.OrdinalIgnoreCase))
                (digits, written) = (digits[..^suffix.Length], unit);
        }

        return double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) && double.IsFinite(number)
            ? new(number, written)
            : throw new InvalidInputException($"'{text}' is not a number. Write digits with a decimal point, as in 12.5.");
    }

    /// <summary>The value as a plain number, taking a unit only where none was written.</summary>
    public double In(Unit assumed) => Number / (Unit ?? assumed) switch { Input.Unit.Percent => 100, Input.Unit.BasisPoints => 10_000, _ => 1 };
}
