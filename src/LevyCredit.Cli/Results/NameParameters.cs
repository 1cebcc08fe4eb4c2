using LevyCredit.Dependence;
using LevyCredit.Files.Output;
using LevyCredit.Market;

namespace LevyCredit.Cli.Results;

/// <summary>Tells the user what became of a pool's columns of model parameters.</summary>
internal static class NameParameters
{
    /// <summary>Warns once of each column that some models do not use, and lists as assumed those that are used.</summary>
    public static void Describe(Report report, PoolQuotes pool, IReadOnlyList<(string Label, DependenceModel Model)> models)
    {
        foreach (string column in pool.Constituents.SelectMany(name => name.Parameters?.Keys ?? []).Distinct())
        {
            string[] ignoring = [.. models.Where(model => !model.Model.Factors.TakesByName(column)).Select(model => model.Label)];
            if (ignoring.Length > 0)
                report.Warn($"The pool's column '{column}' has no effect on {string.Join("; ", ignoring)}.");
            if (ignoring.Length < models.Count)
                report.Assume(column, "by name, where the pool gives one");
        }
    }
}
