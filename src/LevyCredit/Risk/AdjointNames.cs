using System.Runtime.CompilerServices;
using LevyCredit.Contracts;
using LevyCredit.Dependence;
using LevyCredit.Market;
using LevyCredit.Numerics;
using LevyCredit.Pricing;
using LevyCredit.Risk.Adjoint;

namespace LevyCredit.Risk;

/// <summary>Chains the adjoint pass to the tranches' legs on one side and to the names' quotes on the other.</summary>
internal sealed class AdjointNames
{
    // Memory grows with names times strikes, so the strikes of one date go through in batches.
    private const int MostStrikes = 24;

    // A date that moves a value less than a tenth as much as its maturity does is given ten times the tolerance.
    private const double MostSlack = 10;

    private readonly BookPricer pricer;
    private readonly IReadOnlyList<Tranche> tranches;
    private readonly SpreadBump[][] bumps;
    private readonly Exposure[][] exposures;
    private readonly Dictionary<DependenceModel, Dictionary<double, Horizon>> horizons = [];

    public AdjointNames(BookPricer pricer, IReadOnlyList<Tranche> tranches, SpreadBump[][] bumps)
    {
        (this.pricer, this.tranches, this.bumps, exposures) = (pricer, tranches, bumps, pricer.ExposuresOf(tranches));
        var all = new List<Horizon>();
        foreach (Exposure[] ofTrade in exposures)
        {
            double largest = ofTrade.Select(exposure => Math.Abs(exposure.PerLoss)).DefaultIfEmpty().Max();
            foreach (Exposure exposure in ofTrade)
            {
                if (!horizons.TryGetValue(exposure.Model, out var ofModel))
                    horizons[exposure.Model] = ofModel = [];
                if (!ofModel.TryGetValue(exposure.Years, out Horizon? horizon))
                    all.Add(ofModel[exposure.Years] = horizon = new((OneFactorModel)exposure.Model.Factors, exposure.Years));
                horizon.Strikes.Add(exposure.Strike);
                horizon.Slack = Math.Min(horizon.Slack, Math.Max(1, largest / (Math.Abs(exposure.PerLoss) + Math.Abs(exposure.PerAmortisation) + 1e-300)));
            }
        }

        // The strictest dates take longest, so they start first.
        Horizon[] ordered = [.. all.OrderBy(horizon => horizon.Slack)];
        Converged = !pricer.Options.Map(ordered.Length, h => Run(ordered[h])).Contains(false);
    }

    /// <summary>Whether the requested accuracy was reached.</summary>
    public bool Converged { get; }

    /// <summary>Whether the pass applies. Like names need only one repricing, and other models have no one recursion to run backward.</summary>
    public static bool Suits(BookPricer pricer) =>
        pricer is { Model.Factors: OneFactorModel, Pool: { IsLarge: false, HasLikeNames: false }, Options.Method: LossMethod.Recursion or LossMethod.Fft }
        && pricer.Pool.Names.All(name => name.RecoveryByHazard is null);

    /// <summary>Every name's risk in one of the tranches.</summary>
    public NameRisk[] Of(int tranche)
    {
        int count = bumps.Length;
        double[] slopes = new double[count * bumps.Max(own => own.Length)], jumps = JumpsBeyondExposures(tranches[tranche]);
        double[] byDefault = new double[count], byPrepay = new double[count];
        foreach (Exposure exposure in exposures[tranche])
        {
            Horizon horizon = horizons[exposure.Model][exposure.Years];
            NameEffects effects = horizon.Effects[exposure.Strike];
            Array.Clear(byDefault);
            Array.Clear(byPrepay);
            foreach (var (effect, sums) in (ReadOnlySpan<(Effect, double[])>)[(Effect.Default, byDefault), (Effect.Prepay, byPrepay), (Effect.Jump, jumps)])
            {
                AddScaled(effects.OnLoss(effect, exposure.Strike), exposure.PerLoss, sums);
                AddScaled(effects.OnAmortisation(effect, exposure.Strike), exposure.PerAmortisation, sums);
            }

            Chain(horizon, byDefault, byPrepay, slopes);
        }

        return [.. bumps.Select((own, i) => NameRisk.Of(pricer.Pool.Names[i].Name, own, b => slopes[b * count + i], jumps[i]))];
    }

    [MethodImpl(Lanes.Hot)]
    private static void AddScaled(ReadOnlySpan<double> values, double weight, double[] sums)
    {
        for (int i = 0; i < values.Length; i++)
            sums[i] += weight * values[i];
    }

    [MethodImpl(Lanes.Hot)]
    private static void Chain(Horizon horizon, double[] byDefault, double[] byPrepay, double[] slopes)
    {
        for (int at = 0; at < slopes.Length;)
        {
            for (int i = 0; i < byDefault.Length; i++, at++)
                slopes[at] += byDefault[i] * horizon.DefaultSlopes[at] + byPrepay[i] * horizon.PrepaySlopes[at];
        }
    }

    private bool Run(Horizon horizon)
    {
        int count = bumps.Length, most = bumps.Max(own => own.Length);
        double years = horizon.Years;
        (horizon.DefaultSlopes, horizon.PrepaySlopes) = (new double[count * most], new double[count * most]);
        for (int i = 0; i < count; i++)
        {
            for (int b = 0; b < bumps[i].Length; b++)
            {
                var (_, up, down, perBasisPoint) = bumps[i][b];
                horizon.DefaultSlopes[b * count + i] = perBasisPoint * (up.Curve.DefaultProbability(years) - down.Curve.DefaultProbability(years));
                horizon.PrepaySlopes[b * count + i] = perBasisPoint * (up.Curve.PrepaymentProbability(years) - down.Curve.PrepaymentProbability(years));
            }
        }

        var snapshot = PoolSnapshot.Of(pricer.Pool, years);
        foreach (double[] strikes in horizon.Strikes.Order().Chunk(MostStrikes))
        {
            var effects = new NameEffects(horizon.Model, snapshot, strikes, horizon.Slack, pricer.Options);
            foreach (double strike in strikes)
                horizon.Effects[strike] = effects;
        }

        return horizon.Effects.Values.All(effects => effects.Converged);
    }

    // The exposures value a default as a loss in the first period. It is in fact settled today, and its notional stops paying at once.
    private double[] JumpsBeyondExposures(Tranche tranche)
    {
        Pool pool = pricer.Pool;
        if (pool.Seasoning.Current(tranche.Strikes) is not { } strikes)
            return new double[bumps.Length];

        var schedule = new TrancheSchedule(pricer.Valuation, tranche.Maturity);
        double size = tranche.SignedNotional * pool.Seasoning.Outstanding(tranche.Strikes);
        double perExit = tranche.Coupon * (schedule.Riskless.Annuity + schedule.AnnuityWeights.Sum()), perLoss = 1 - schedule.ProtectionWeights.Sum();
        return [.. pool.Names.Select(name =>
        {
            double weight = name.Notional / pool.Notional;
            double lost = Math.Clamp((weight * (1 - name.Recovery) - strikes.Attach) / strikes.Width, 0, 1);
            double repaid = Math.Clamp((weight * name.Recovery - (1 - strikes.Detach)) / strikes.Width, 0, 1);
            return size * (lost * perLoss + (lost + repaid) * perExit);
        })];
    }

    /// <summary>One model on one date. Slopes are per basis point, by bump and then by name.</summary>
    private sealed class Horizon(OneFactorModel model, double years)
    {
        public OneFactorModel Model => model;

        public double Years => years;

        public HashSet<double> Strikes { get; } = [];

        public double Slack { get; set; } = MostSlack;

        public Dictionary<double, NameEffects> Effects { get; } = [];

        public double[] DefaultSlopes { get; set; } = [];

        public double[] PrepaySlopes { get; set; } = [];
    }
}
