using System.Runtime.CompilerServices;
using LevyCredit.Numerics;

namespace LevyCredit.Loss;

/// <summary>Infinitely many small names: within a scenario the sum equals its mean.</summary>
internal sealed class LargePoolSum(Outcome[] outcomes, double[] caps) : IndependentSum
{
    public override void Capped(int level, ReadOnlySpan<double> negligible, Span<double> results) => Lanes.Run(new Kernel(outcomes, caps, results));

    private readonly ref struct Kernel(Outcome[] outcomes, double[] caps, Span<double> results) : ILaneKernel
    {
        private readonly Span<double> results = results[..(caps.Length * Size)];

        [MethodImpl(Lanes.Hot)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            for (int lane = 0; lane < Size; lane += T.Count)
            {
                T mean = T.Of(0);
                foreach (Outcome outcome in outcomes)
                {
                    var (probabilities, amounts, entries, isFixed) = (outcome.Probability, outcome.Amount, outcome.Entries, outcome.IsFixed);
                    for (int i = 0, at = lane; i < entries; i++, at += Size)
                        mean = T.MultiplyAdd(T.Load(ref probabilities[0], at), isFixed ? T.Of(amounts[i]) : T.Load(ref amounts[0], at), mean);
                }

                // Written so that a mean that is not a number stays one.
                for (int k = 0; k < caps.Length; k++)
                    T.Store(T.IfLess(T.Of(caps[k]), mean, T.Of(caps[k]), mean), ref results[k * Size + lane], 0);
            }
        }
    }
}
