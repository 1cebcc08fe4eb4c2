namespace LevyCredit.Loss;

/// <summary>Infinitely many small names: within a scenario the sum equals its mean.</summary>
internal sealed class LargePoolSum(Outcome[] outcomes, double[] caps) : IndependentSum
{
    public override void Capped(int level, ReadOnlySpan<double> negligible, Span<double> results)
    {
        for (int j = 0; j < Size; j++)
        {
            double mean = 0;
            foreach (Outcome outcome in outcomes)
            {
                for (int i = 0; i < outcome.Entries; i++)
                    mean += outcome.Probability[i * Size + j] * outcome.AmountAt(i, j);
            }

            for (int k = 0; k < caps.Length; k++)
                results[k * Size + j] = Math.Min(mean, caps[k]);
        }
    }
}
