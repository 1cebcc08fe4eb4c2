using LevyCredit.Specification;

namespace LevyCredit.Dependence;

/// <summary>Adds the keys of a random recovery to a family of one-factor models, when a model's text asks for them.</summary>
internal static class RecoveryForms
{
    /// <summary>The family itself, or the family with the random recovery whose keys the spec holds.</summary>
    public static ModelFamily<FactorModel> For(ModelFamily<FactorModel> family, ModelSpec spec) =>
        spec.Find("chi") is null && spec.Find("R1") is null ? family : WithFactorRecovery(family);

    private static ModelFamily<FactorModel> WithFactorRecovery(ModelFamily<FactorModel> family) => family with
    {
        Parameters = [.. family.Parameters, FactorRecovery.Chi, FactorRecovery.R1],
        Create = values => new FactorRecovery((OneFactorModel)family.Create(values), values["chi"], values["R1"]),
    };
}
