namespace LevyCredit.Laws;

/// <summary>The law of a Lévy process X with X₀ = 0. Instances are immutable.</summary>
public abstract class LevyLaw
{
    /// <summary>The distribution of X at a positive time.</summary>
    public abstract Distribution At(double time);
}
