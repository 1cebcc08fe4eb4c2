using System.CommandLine;
using LevyCredit.Cli.Shell;

namespace LevyCredit.Cli.Commands;

internal sealed class IndexOptionCommand : Command, ITopCommand
{
    public IndexOptionCommand()
        : base("index-option", "Price and fit options on credit indices, under Black or variance gamma.")
    {
        Add(new IndexOptionPriceCommand());
        Add(new IndexOptionCalibrateCommand());
        Add(new IndexOptionBasketCommand());
    }
}
