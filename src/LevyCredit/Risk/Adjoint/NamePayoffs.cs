using System.Runtime.CompilerServices;
using LevyCredit.Dependence;
using LevyCredit.Loss;
using LevyCredit.Market;
using LevyCredit.Numerics;

namespace LevyCredit.Risk.Adjoint;

/// <summary>A way in which one name moves an expectation.</summary>
internal enum Effect
{
    /// <summary>The derivative by its default probability.</summary>
    Default,

    /// <summary>The derivative by its prepayment probability.</summary>
    Prepay,

    /// <summary>The change if it defaults today, at its mean recovery.</summary>
    Jump,
}

/// <summary>One effect on one slice of the loss or of the amortisation. It has a value for each name.</summary>
internal readonly record struct Series(bool OfLoss, Effect Effect, int Slice, double Width);

/// <summary>One panel's sums: effects by series and name, and densities for default and then prepayment, by name.</summary>
internal sealed record Piece(FactorPanel Panel, EffectSum[] Effects, DensitySum[] Densities);

/// <summary>
/// Given the factor: every name's effects on the slices of a pool's loss and amortisation.
/// A name's scenarios depend on its own probabilities alone, so one snapshot with every name nudged gives all their derivatives, for any model.
/// </summary>
internal sealed class NamePayoffs
{
    private const int Size = ScenarioBlock.Size;

    private readonly PoolSnapshot pool;
    private readonly FactorScenarios nudged;
    private readonly ScenarioBlock block, change;
    private readonly double[] nudges, lost, recovered, scratch;
    private readonly AdjointSum? loss, amortisation;
    private readonly PanelSums sums = new();

    public NamePayoffs(OneFactorModel model, PoolSnapshot pool, double[] strikes, Accuracy accuracy)
    {
        (this.pool, Scenarios, nudges, scratch) = (pool, model.At(pool), new double[pool.Count], new double[pool.Count * Size]);
        double[] defaults = new double[pool.Count], prepays = new double[pool.Count], meanLost = new double[pool.Count], meanRecovered = new double[pool.Count];
        for (int i = 0; i < pool.Count; i++)
        {
            double room = 1 - pool.Default[i] - (pool.Prepay?[i] ?? 0);
            nudges[i] = room < 1e-8 ? -1e-9 : Math.Max(1e-9, (accuracy == Accuracy.High ? 1e-5 : 1e-4) * Math.Min(pool.Default[i], room));
            (defaults[i], prepays[i]) = (Math.Max(0, pool.Default[i] + nudges[i]), Math.Max(0, (pool.Prepay?[i] ?? 0) + nudges[i]));
            (meanLost[i], meanRecovered[i]) = (pool.Weight[i] * (1 - pool.Recovery[i]), pool.Weight[i] * pool.Recovery[i]);
        }

        bool random = Scenarios.HasRandomRecovery;
        nudged = model.At(pool with { Default = defaults, Prepay = pool.Prepay is null ? null : prepays });
        (block, change, Caps) = (new(pool, random), new(pool, random), PoolCaps.For(pool, random, strikes));
        (lost, recovered) = random ? (new double[scratch.Length], new double[scratch.Length]) : (meanLost, meanRecovered);

        Outcome Default(bool isLoss) =>
            new(block.Default, isLoss ? lost : recovered) { Noise = Scenarios.Noise is { } law ? new(law, block, pool.Weight, isLoss) : null };
        var series = new List<Series>();
        if (Caps.Loss.Length > 0)
        {
            loss = new([Default(isLoss: true)], random ? meanLost : null, pool.Weight, Caps.Loss, accuracy);
            List(series, ofLoss: true, Caps.Loss, [Effect.Default, Effect.Jump]);
        }

        if (Caps.Amortisation.Length > 0)
        {
            Outcome[] outcomes = block.Prepay is null ? [Default(isLoss: false)] : [Default(isLoss: false), new(block.Prepay, pool.Weight)];
            amortisation = new(outcomes, random ? meanRecovered : null, pool.Weight, Caps.Amortisation, accuracy);
            List(series, ofLoss: false, Caps.Amortisation, block.Prepay is null ? [Effect.Default, Effect.Jump] : [Effect.Default, Effect.Prepay, Effect.Jump]);
        }

        Series = [.. series];
    }

    public FactorScenarios Scenarios { get; }

    public PoolCaps Caps { get; }

    /// <summary>The slices of one effect on one sum follow each other, from the lowest.</summary>
    public Series[] Series { get; }

    public Piece Evaluate(FactorPanel panel, double reach)
    {
        int names = pool.Count;
        var piece = new Piece(panel, new EffectSum[Series.Length * names], new DensitySum[(block.Prepay is null ? 1 : 2) * names]);
        sums.MoveTo(panel, reach);
        Scenarios.Fill(sums.Scores, block);
        nudged.Fill(sums.Scores, change);
        Differentiate(block.Default, change.Default);
        sums.OfDensities(change.Default, piece.Densities.AsSpan(0, names));
        if (block.Prepay is not null)
        {
            Differentiate(block.Prepay, change.Prepay!);
            sums.OfDensities(change.Prepay, piece.Densities.AsSpan(names));
        }

        if (block.Recovery is not null)
            SplitNotionals(block.Recovery, change.Recovery!);
        loss?.Run();
        amortisation?.Run();
        for (int s = 0; s < Series.Length; s++)
            Integrate(Series[s], piece.Densities, piece.Effects.AsSpan(s * names, names));
        return piece;
    }

    private static void List(List<Series> series, bool ofLoss, double[] caps, Effect[] effects)
    {
        foreach (Effect effect in effects)
        {
            for (int k = 0; k <= caps.Length; k++)
                series.Add(new(ofLoss, effect, k, (k == caps.Length ? 1 : caps[k]) - (k == 0 ? 0 : caps[k - 1])));
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void Differentiate(double[] values, double[] nudgedValues)
    {
        for (int i = 0, at = 0; i < nudges.Length; i++)
        {
            double perNudge = 1 / nudges[i];
            for (int j = 0; j < Size; j++, at++)
                nudgedValues[at] = (nudgedValues[at] - values[at]) * perNudge;
        }
    }

    // Leaves, in place of each nudged recovery, the derivative of the amount recovered times the chance of recovering it.
    [MethodImpl(Lanes.Hot)]
    private void SplitNotionals(double[] recoveries, double[] nudgedRecoveries)
    {
        Differentiate(recoveries, nudgedRecoveries);
        for (int at = 0; at < recoveries.Length; at++)
        {
            double weight = pool.Weight[at / Size];
            (lost[at], recovered[at]) = (weight * (1 - recoveries[at]), weight * recoveries[at]);
            nudgedRecoveries[at] *= weight * block.Default[at];
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void Integrate(Series series, DensitySum[] densities, Span<EffectSum> results)
    {
        AdjointSum sum = (series.OfLoss ? loss : amortisation)!;
        double[]? prepay = series.OfLoss ? null : block.Prepay;
        int outcomes = prepay is null ? 1 : 2;
        Span<double> onDefault = sum.Gains(0, series.Slice), work = scratch;
        if (series.Effect == Effect.Prepay)
        {
            sums.OfDeltas(change.Prepay, densities.AsSpan(pool.Count), sum.Gains(1, series.Slice), [], results);
        }
        else if (series.Effect == Effect.Default)
        {
            Span<double> slope = block.Recovery is null ? [] : sum.Gains(outcomes + 1, series.Slice);
            for (int at = 0; at < slope.Length; at++)
                work[at] = (series.OfLoss ? -slope[at] : slope[at]) * change.Recovery![at];
            sums.OfDeltas(change.Default, densities, onDefault, work[..slope.Length], results);
        }
        else
        {
            // The realised default takes the place of whatever the model had in store for the name.
            Span<double> realised = block.Recovery is null ? onDefault : sum.Gains(outcomes, series.Slice);
            Span<double> onPrepay = prepay is null ? [] : sum.Gains(1, series.Slice), chance = block.Default;
            for (int at = 0; at < work.Length; at++)
                work[at] = realised[at] - chance[at] * onDefault[at];
            for (int at = 0; at < onPrepay.Length; at++)
                work[at] -= prepay![at] * onPrepay[at];
            sums.OfPayoffs(work, results);
        }
    }
}
