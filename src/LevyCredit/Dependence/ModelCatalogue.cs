using LevyCredit.Specification;

namespace LevyCredit.Dependence;

/// <summary>Every dependence model that has a name. A line here makes a model price, calibrate and appear in <c>levy models</c>.</summary>
internal static class ModelCatalogue
{
    public static Catalogue<FactorModel> All { get; } = new("model",
    [
        GaussianCopula.Family,
        LevyCopulas.ShiftedGamma,
        LevySubordinator.Family,
    ]);

    /// <summary>What <c>calibrate</c> fits when no model is named.</summary>
    public static IReadOnlyList<string> Defaults { get; } = ["gaussian", "shifted-gamma", "levy-subordinator"];

    /// <summary>What <c>calibrate --model all</c> fits.</summary>
    public static IReadOnlyList<string> Contenders => [.. All.Families.Select(family => family.Name)];

    public static ModelTemplate<FactorModel> Bind(string text) => All.Bind(text);
}
