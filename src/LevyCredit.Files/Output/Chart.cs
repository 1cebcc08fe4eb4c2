namespace LevyCredit.Files.Output;

/// <summary>How a series is drawn.</summary>
internal enum SeriesStyle
{
    Line,
    Points,
    LineAndPoints,
    Bars,
}

/// <summary>A point, with an optional range around it: a bid and an ask, or an error band.</summary>
internal readonly record struct ChartPoint(double X, double Y, double? Low = null, double? High = null);

internal sealed record Series(string Name, SeriesStyle Style, IReadOnlyList<ChartPoint> Points);

/// <summary>What to plot, with no say in how it looks. Axis titles name their units.</summary>
internal sealed record Chart(string Title, string XTitle, string YTitle, IReadOnlyList<Series> Series)
{
    /// <summary>Labels for x = 0, 1, 2 and so on, when the axis is not a number.</summary>
    public IReadOnlyList<string>? Categories { get; init; }

    public bool LogarithmicY { get; init; }
}
