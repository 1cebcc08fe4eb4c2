namespace LevyCredit;

/// <summary>A simulated figure.</summary>
/// <param name="Value">The estimate.</param>
/// <param name="StandardError">Its standard error, in the same unit.</param>
public readonly record struct Estimate(double Value, double StandardError);
