using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using LevyCredit.Market;
using LevyCredit.Numerics;
using LevyCredit.Specification;

namespace LevyCredit.Dependence;

/// <summary>The one-factor Gaussian copula: name i defaults when √ρ·M + √(1 − ρ)·Zᵢ falls below its threshold.</summary>
internal sealed class GaussianCopula(double rho) : OneFactorModel
{
    public static ModelFamily<FactorModel> Family { get; } = new(
        "gaussian", "The market's standard copula; no jumps.", [LevyCopula.Rho], values => new GaussianCopula(values["rho"]));

    public override FactorScenarios At(PoolSnapshot pool)
    {
        double residual = Math.Sqrt(1 - rho);
        double[] Thresholds(double[] probabilities) => Array.ConvertAll(probabilities, p => Scalar.NormalQuantile(p) / residual);
        return new Scenarios(Math.Sqrt(rho) / residual, Thresholds(pool.Default), pool.Prepay is null ? null : Thresholds(pool.Prepay));
    }

    private sealed class Scenarios(double slope, double[] defaultThresholds, double[]? prepayThresholds) : FactorScenarios, IInvertibleScenarios
    {
        public double MarginalAt(int entry, double score, double conditional) =>
            Scalar.NormalCdf((Scalar.NormalQuantile(conditional) - slope * score) / Math.Sqrt(1 + slope * slope));

        public override void Fill(ReadOnlySpan<double> scores, ScenarioBlock block)
        {
            Lanes.Run(new Kernel(scores, slope, defaultThresholds, block.Default));
            if (prepayThresholds is not null)
                Lanes.Run(new Kernel(scores, -slope, prepayThresholds, block.Prepay));
        }
    }

    private readonly ref struct Kernel(ReadOnlySpan<double> scores, double slope, double[] thresholds, Span<double> results) : ILaneKernel
    {
        private readonly ReadOnlySpan<double> scores = scores[..ScenarioBlock.Size];
        private readonly Span<double> results = results[..(thresholds.Length * ScenarioBlock.Size)];

        [MethodImpl(Lanes.Hot)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            double[] levels = thresholds;
            ref double result = ref MemoryMarshal.GetReference(results);
            for (int lane = 0; lane < ScenarioBlock.Size; lane += T.Count)
            {
                T shift = T.Load(ref MemoryMarshal.GetReference(scores), lane) * T.Of(slope);
                for (int i = 0; i < levels.Length; i++)
                    T.Store(LaneMath.NormalCdf(T.Of(levels[i]) + shift), ref result, i * ScenarioBlock.Size + lane);
            }
        }
    }
}
