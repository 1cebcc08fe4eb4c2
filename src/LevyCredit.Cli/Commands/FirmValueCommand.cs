using System.CommandLine;

namespace LevyCredit.Cli.Commands;

internal sealed class FirmValueCommand : Command
{
    public FirmValueCommand()
        : base("firm-value", "Single names that default when the firm's value falls to a barrier: spreads, fits and options.")
    {
        Add(new FirmValuePriceCommand());
        Add(new FirmValueCalibrateCommand());
        Add(new FirmValueOptionCommand());
    }
}
