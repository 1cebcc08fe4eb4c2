namespace LevyCredit.Dependence;

/// <summary>Scenarios that can be read backwards in closed form, which gives simulated default times exactly and with no grid of dates.</summary>
internal interface IInvertibleScenarios
{
    /// <summary>The unconditional default probability at which an entry's probability, given a score, reaches a level.</summary>
    double MarginalAt(int entry, double score, double conditional);
}
