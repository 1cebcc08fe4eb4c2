using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using System.Text.Json;
using LevyCredit.Files.Input;

namespace LevyCredit.Cli.Options;

/// <summary>Declares a command's options, each kind of value read the same way everywhere.</summary>
internal static class Flags
{
    public static Argument<string> File(this Command command, string name, string description)
    {
        var argument = new Argument<string>(name) { Description = description };
        command.Add(argument);
        return argument;
    }

    public static Option<bool> Switch(this Command command, string name, string description) => command.With(new Option<bool>(name) { Description = description });

    public static Option<string?> Word(this Command command, string name, string placeholder, string description) =>
        command.With(new Option<string?>(name) { HelpName = placeholder, Description = description });

    /// <summary>An option with one value, which is null when it is left out.</summary>
    public static Option<T?> Value<T>(this Command command, string name, string placeholder, string description, Func<string, T> parse)
        where T : struct => command.With(new Option<T?>(name)
        {
            HelpName = placeholder,
            Description = description,
            CustomParser = result => ParseAll(result, name, parse) is [var value] ? value : null,
        });

    /// <summary>An option that may be repeated; empty when it is left out.</summary>
    public static Option<T[]> Many<T>(this Command command, string name, string placeholder, string description, Func<string, T> parse) =>
        command.With(new Option<T[]>(name) { HelpName = placeholder, Description = description, Arity = ArgumentArity.OneOrMore, CustomParser = result => ParseAll(result, name, parse) });

    /// <summary>3%, 300bp or 0.03.</summary>
    public static Option<double?> Fraction(this Command command, string name, string description, Interval range) =>
        command.Value(name, "FRACTION", description, text => range.Check(Quantity.Parse(text).In(Unit.Plain), $"As a fraction (40% is 0.4), {text}"));

    /// <summary>A plain number: money, a count of years, a ratio.</summary>
    public static Option<double?> Number(this Command command, string name, string description, Interval range) =>
        command.Value(name, "NUMBER", description, text => Quantity.Parse(text) is { Unit: null } plain
            ? range.Check(plain.Number, "The value")
            : throw new InvalidInputException($"'{text}' takes no unit. Give a plain number."));

    /// <summary>A spread, coupon, upfront or strike, which must carry its unit.</summary>
    public static Option<double?> Quoted(this Command command, string name, string description) => command.Value(name, "100bp|1%", description, WithUnit);

    public static Option<int?> Count(this Command command, string name, string description, int most) =>
        command.Value(name, "N", description, text => WholeNumber(text, most));

    /// <summary>One of an enum's members, in lower case with hyphens.</summary>
    public static Option<T?> Choice<T>(this Command command, string name, string description)
        where T : struct, Enum
    {
        string[] words = [.. Enum.GetValues<T>().Select(WordFor)];
        return command.Value(name, string.Join('|', words), description, text =>
            Array.FindIndex(words, word => word.Equals(text, StringComparison.OrdinalIgnoreCase)) is >= 0 and var index
                ? Enum.GetValues<T>()[index]
                : throw new InvalidInputException($"'{text}' is not one of {string.Join(", ", words)}."));
    }

    public static string WordFor<T>(T choice)
        where T : struct, Enum => JsonNamingPolicy.KebabCaseLower.ConvertName(choice.ToString());

    public static double WithUnit(string text) => Quantity.Parse(text) is { Unit: not null } quantity
        ? quantity.In(Unit.Plain)
        : throw new InvalidInputException($"'{text}' needs its unit. Write {text}bp or {text}%.");

    public static int WholeNumber(string text, int most) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int count) && count >= 1 && count <= most
            ? count
            : throw new InvalidInputException(Invariant($"'{text}' is not a whole number from 1 to {most}."));

    private static Option<T> With<T>(this Command command, Option<T> option)
    {
        command.Add(option);
        return option;
    }

    private static T[] ParseAll<T>(ArgumentResult result, string name, Func<string, T> parse)
    {
        try
        {
            return [.. result.Tokens.Select(token => parse(token.Value))];
        }
        catch (InvalidInputException refusal)
        {
            result.AddError($"{name}: {refusal.Message}");
            return [];
        }
    }
}
