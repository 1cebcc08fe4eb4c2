using LevyCredit.Laws;
using LevyCredit.Specification;

namespace LevyCredit.Dependence;

/// <summary>The named Lévy copulas: the generic model on each law, scaled to unit variance at time 1.</summary>
internal static class LevyCopulas
{
    public static ModelFamily<FactorModel> ShiftedGamma { get; } = new(
        "shifted-gamma",
        "Schoutens's copula: values drift up and fall by gamma jumps.",
        [LevyCopula.Rho, new("a", "shape; small means rare, large jumps", new(0.01, 1e4)) { Search = new(0.02, 100), Logarithmic = true, FirstGuess = 1 }],
        values => new LevyCopula(new NegatedLaw(new GammaLaw(values["a"], Math.Sqrt(values["a"]))), values["rho"]));
}
