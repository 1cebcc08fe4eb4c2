namespace LevyCredit.Market;

/// <summary>The names behind an index or a tranche.</summary>
public sealed class Pool
{
    /// <summary>The most names in a finite pool.</summary>
    internal const int MostNames = 100_000;

    /// <summary>A finite pool of the given names.</summary>
    public Pool(IEnumerable<Constituent> names)
    {
        Names = [.. names];
        CheckCount(Names.Count);
        foreach (Constituent name in Names)
        {
            if (!Interval.BelowOne.Contains(name.Recovery) || !Interval.Positive.Contains(name.Notional))
            {
                Interval.BelowOne.Check(name.Recovery, $"The recovery of {name.Name}");
                Interval.Positive.Check(name.Notional, $"The notional of {name.Name}");
            }
        }

        Notional = Interval.Positive.Check(Names.Sum(name => name.Notional), "The pool's notional");
        HasLikeNames = Names.All(name => Alike(name, Names[0]));
    }

    /// <summary>The names.</summary>
    public IReadOnlyList<Constituent> Names { get; }

    /// <summary>The sum of the names' notionals.</summary>
    public double Notional { get; }

    /// <summary>Whether each name stands for infinitely many small ones: the large-pool limit.</summary>
    public bool IsLarge { get; init; }

    /// <summary>Whether the names differ in nothing but what they are called and their sector.</summary>
    internal bool HasLikeNames { get; }

    /// <summary>A pool of names that share a curve, a recovery and a size.</summary>
    public static Pool OfLikeNames(int count, SurvivalCurve curve, double recovery = 0.4) =>
        new(Enumerable.Range(1, CheckCount(count)).Select(number => new Constituent($"Name {number}", curve, recovery)));

    /// <summary>The limit of infinitely many like names.</summary>
    public static Pool Large(SurvivalCurve curve, double recovery = 0.4) => new([new("Large pool", curve, recovery)]) { IsLarge = true };

    /// <summary>The same pool with each hazard rate multiplied by a factor that may change with time.</summary>
    internal Pool ScaledBy(PiecewiseFlatRate scale)
    {
        SurvivalCurve? shared = HasLikeNames ? Names[0].Curve.ScaledBy(scale) : null;
        return new(Names.Select(name => name with { Curve = shared ?? name.Curve.ScaledBy(scale) })) { IsLarge = IsLarge };
    }

    private static int CheckCount(int count) => (int)new Interval(1, MostNames).Check(count, "The number of names");

    private static bool Alike(Constituent one, Constituent other) =>
        one.Recovery == other.Recovery && one.Notional == other.Notional && one.Curve.Hazard.SameAs(other.Curve.Hazard)
        && one.Parameters is null && other.Parameters is null;
}
