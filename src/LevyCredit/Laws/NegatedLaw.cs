namespace LevyCredit.Laws;

/// <summary>The law of −X: a subordinator turned into a process that only jumps down.</summary>
internal sealed class NegatedLaw(LevyLaw law) : LevyLaw
{
    public override Distribution At(double time) => new Reflected(law.At(time));

    private sealed class Reflected(Distribution original) : Distribution
    {
        internal override bool SingularAtZero => original.SingularAtZero;

        public override double Cdf(double x) => original.Survival(-x);

        public override double Survival(double x) => original.Cdf(-x);
    }
}
