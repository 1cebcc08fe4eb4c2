using System.CommandLine;
using LevyCredit.Cli.Shell;
using LevyCredit.Files.Input;
using LevyCredit.Risk;

namespace LevyCredit.Cli.Options;

/// <summary>The confidence levels of quantiles and expected shortfalls.</summary>
internal sealed class ConfidenceOption(Command command, params double[] usual)
{
    public Option<double[]> Option { get; } = command.Many(
        "--confidence",
        "99%",
        $"A confidence level; may be repeated ({string.Join(", ", usual.Select(level => Invariant($"{100 * level:G6}%")))}).",
        text => TailRisk.Levels.Check(Quantity.Parse(text).In(Unit.Plain), $"As a fraction (99% is 0.99), {text}"));

    public double[] Read(Invocation run) => run.Get(Option) is { Length: > 0 } levels ? [.. levels.Distinct()] : usual;
}
