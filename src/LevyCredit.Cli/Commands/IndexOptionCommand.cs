using System.CommandLine;

namespace LevyCredit.Cli.Commands;

internal sealed class IndexOptionCommand : Command
{
    public IndexOptionCommand()
        : base("index-option", "Price and fit options on credit indices, under Black or variance gamma.")
    {
        Add(new IndexOptionPriceCommand());
        Add(new IndexOptionCalibrateCommand());
        Add(new IndexOptionBasketCommand());
    }
}
