namespace LevyCredit.Files.Input;

/// <summary>A column that a kind of table may have.</summary>
/// <param name="Name">Its header as documented, such as <c>spread_bp</c>.</param>
/// <param name="Unit">The unit of a bare number under that header.</param>
internal sealed record Field(string Name, Unit Unit = Unit.Plain)
{
    /// <summary>Other headers that mean the same.</summary>
    public IReadOnlyList<string> Aliases { get; init; } = [];

    public bool Matches(string header) => Aliases.Prepend(Name).Contains(header, StringComparer.OrdinalIgnoreCase);
}

/// <summary>A field as found in one file.</summary>
/// <param name="Index">Its place in a row, from 0.</param>
/// <param name="Header">Its header as the file spells it.</param>
/// <param name="Unit">The unit of its bare numbers.</param>
internal sealed record Column(int Index, string Header, Unit Unit);
