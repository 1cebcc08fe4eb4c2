using System.CommandLine;
using LevyCredit.Cli.Shell;
using LevyCredit.Files.Tables;
using LevyCredit.Market;

namespace LevyCredit.Cli.Options;

/// <summary>The prepayment of a pool of loans: given, or implied name by name from a table of ordinary CDS.</summary>
internal sealed class LoanOptions(Command command)
{
    public PrepaymentOptions Given { get; } = new(command);

    public Option<string?> CdsPool { get; } = command.Word(
        "--cds-pool", "FILE", "For loans: the same names' ordinary CDS spreads and recoveries, from which prepayment is implied.");

    public Option[] All => [.. Given.All, CdsPool];

    /// <summary>The pool with its prepayment. A name's own column comes first, then its ordinary CDS, then the options.</summary>
    public PoolQuotes Apply(Invocation run, DateOnly date, PoolQuotes pool)
    {
        pool = pool with { Prepayment = Given.Read(run) };
        if (pool.Constituents.Count == 0)
            run.Refuse("it goes with a table of the names' LCDS spreads", CdsPool);
        if (run.Get(CdsPool) is { } path)
            pool = pool with { Constituents = Implied(run, date, pool, path) };
        PrepaymentOptions.Describe(run, pool);
        return pool;
    }

    private static ConstituentQuotes[] Implied(Invocation run, DateOnly date, PoolQuotes pool, string path)
    {
        IReadOnlyList<PoolRow> rows = PoolTable.Read(run.Table(path), date, 0.4);
        run.Report.Assume("ordinary CDS", rows.All(row => row.HasOwnRecovery) ? $"from {path}" : $"from {path}; recovery 40% where it gives none");
        var ordinary = rows.ToDictionary(row => row.Quotes.Name, row => row.Quotes, StringComparer.OrdinalIgnoreCase);
        return
        [
            .. pool.Constituents.Select(name => (name.Prepayment, ordinary.GetValueOrDefault(name.Name)) switch
            {
                (null, { } cds) => name with { Prepayment = new ImpliedPrepayment(cds.Quotes, cds.Recovery) },
                (null, null) when pool.Prepayment is null => throw new InvalidInputException(
                    $"{path} has no row for {name.Name}. Add one, or give --prepay-intensity or --prepay-probability for such names."),
                _ => name,
            }),
        ];
    }
}
