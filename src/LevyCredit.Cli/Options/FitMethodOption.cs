using System.CommandLine;
using LevyCredit.Cli.Shell;
using LevyCredit.Market;

namespace LevyCredit.Cli.Options;

/// <summary>How loss distributions are found during a fit, which cannot search through a simulation's noise.</summary>
internal sealed class FitMethodOption(Command command)
{
    private readonly Option<LossMethod?> method =
        command.Choice<LossMethod>("--method", "How losses are found; by recursion unless given. A fit cannot simulate.");

    /// <summary>The large-pool limit goes into the pool, so that a saved fit reprices its quotes.</summary>
    public (Invocation Run, PoolQuotes Pool) Apply(Invocation run, PoolQuotes pool)
    {
        if (run.Get(method) is not { } chosen)
            return (run, pool);
        if (chosen == LossMethod.MonteCarlo)
            throw new InvalidInputException(
                "A fit cannot use --method monte-carlo, whose prices are noisy. Fit by recursion, then simulate with levy price --fit.");

        pool = pool with { IsLarge = pool.IsLarge || chosen == LossMethod.LargePool };
        run.Report.Assume("pool", PoolOptions.Describe(pool));
        run.Report.Assume("method", Flags.WordFor(chosen));
        return (run with { Compute = run.Compute with { Method = chosen } }, pool);
    }
}
