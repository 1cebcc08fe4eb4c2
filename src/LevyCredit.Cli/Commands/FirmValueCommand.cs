using System.CommandLine;
using LevyCredit.Cli.Shell;

namespace LevyCredit.Cli.Commands;

internal sealed class FirmValueCommand : Command, ITopCommand
{
    public FirmValueCommand()
        : base("firm-value", "Single names that default when the firm's value falls to a barrier: spreads, fits and options.")
    {
        Add(new FirmValuePriceCommand());
        Add(new FirmValueCalibrateCommand());
        Add(new FirmValueOptionCommand());
    }
}
