using System.Runtime.CompilerServices;
using LevyCredit.Market;
using LevyCredit.Numerics;

namespace LevyCredit.Risk.Adjoint;

/// <summary>
/// Integrates every name's effects over the factor. A delta is ∫p′g, where g is the name's gain and p′ the derivative of its conditional
/// probability, which may have a pole. As p′ integrates to exactly 1, the mass that the nodes miss goes to the node where p′ is highest:
/// this subtracts the singularity without knowing where it is. Panels are split in rounds; a settled one is added up and dropped.
/// </summary>
internal sealed class NameQuadrature
{
    private const int MostPanels = 6000;
    private const double Reach = 6.5, NarrowestPanel = 1e-11;

    private readonly Series[] series;
    private readonly PoolSnapshot pool;
    private readonly double relative, absolute;
    private readonly Totals settled;

    /// <summary>Integrates. The slack, from 1 up, multiplies the tolerances at a horizon that matters little to a value.</summary>
    public NameQuadrature(NamePayoffs payoffs, PoolSnapshot pool, double slack, ComputeOptions options)
    {
        (series, this.pool) = (payoffs.Series, pool);

        // A fifth of 1%, and of 0.25 per 10 million and basis point over five years. Few names leave steps in the gains, whose errors add up.
        slack *= Math.Min(1, Math.Sqrt(pool.Count / 100.0));
        (relative, absolute) = options.Accuracy == Accuracy.High ? (slack * 1e-4, slack * 3e-7) : (slack * 2e-3, slack * 6e-6);
        settled = new(series.Length, pool.Count);
        var cuts = new FactorCuts(payoffs.Scenarios.Kinks, Reach);
        List<FactorPanel> open = series.Length == 0 ? [] : cuts.FirstPanels();
        for (int panels = 0; open.Count > 0;)
        {
            var pieces = new List<Piece>();
            Totals all = settled.Copy();
            foreach (FactorPanel panel in open)
            {
                options.Cancellation.ThrowIfCancellationRequested();
                pieces.Add(payoffs.Evaluate(panel, Reach));
                Add(all, pieces[^1]);
            }

            (panels, open) = (panels + open.Count, []);
            foreach (Piece piece in pieces)
            {
                bool good = IsSettled(piece, all);
                if (good || panels > MostPanels || piece.Panel.High - piece.Panel.Low < NarrowestPanel)
                {
                    Add(settled, piece);
                    Converged &= good;
                    continue;
                }

                var (lower, upper) = cuts.Split(piece.Panel);
                open.AddRange(lower, upper);
            }
        }
    }

    /// <summary>Whether every tolerance was met.</summary>
    public bool Converged { get; } = true;

    /// <summary>A name's integral of one series.</summary>
    public double this[int place, int name] => Estimate(settled, place, name);

    private int DensityOf(int place) => series[place].Effect == Effect.Prepay ? pool.Count : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Estimate(Totals totals, int place, int name) =>
        totals.Sums[place * pool.Count + name] + (1 - totals.Masses[DensityOf(place) + name]) * totals.AtPeaks[place * pool.Count + name];

    [MethodImpl(Lanes.Hot)]
    private void Add(Totals totals, Piece piece)
    {
        for (int s = 0, at = 0; s < series.Length; s++)
        {
            for (int i = 0, density = DensityOf(s); i < pool.Count; i++, at++, density++)
            {
                totals.Sums[at] += piece.Effects[at].Sum;
                if (piece.Densities[density].Peak > totals.Peaks[density])
                    totals.AtPeaks[at] = piece.Effects[at].AtPeak;
            }
        }

        for (int density = 0; density < piece.Densities.Length; density++)
        {
            totals.Masses[density] += piece.Densities[density].Mass;
            totals.Peaks[density] = double.MaxNative(totals.Peaks[density], piece.Densities[density].Peak);
        }
    }

    [MethodImpl(Lanes.Hot)]
    private bool IsSettled(Piece piece, Totals all)
    {
        for (int s = 0, at = 0; s < series.Length; s++)
        {
            bool jump = series[s].Effect == Effect.Jump;
            for (int i = 0, density = DensityOf(s); i < pool.Count; i++, at++, density++)
            {
                // Small names have small effects, and their total must still be right.
                double floor = absolute * double.MaxNative(series[s].Width, 1e-4) * double.MinNative(1, 125 * pool.Weight[i]);
                double allowed = floor + (jump ? 0.25 : 1) * relative * Math.Abs(Estimate(all, s, i)), error = piece.Effects[at].Error;
                if (!jump)
                {
                    // The missing mass lies beside the peak, on a side where the density is rough. Two panels share a peak at their common end.
                    var (mass, roughness, peak, _) = piece.Densities[density];
                    error += roughness * Math.Abs(piece.Effects[at].AtPeak - all.AtPeaks[at]);
                    if (peak >= 0.99 * all.Peaks[density] && roughness >= 1e-4 * mass)
                        error += Math.Abs(1 - all.Masses[density]) * piece.Effects[at].Swing;
                }

                if (error > allowed)
                    return false;
            }
        }

        return true;
    }

    private sealed record Totals(double[] Sums, double[] AtPeaks, double[] Masses, double[] Peaks)
    {
        public Totals(int series, int names)
            : this(new double[series * names], new double[series * names], new double[2 * names], new double[2 * names]) => Array.Fill(Peaks, -1);

        public Totals Copy() => new([.. Sums], [.. AtPeaks], [.. Masses], [.. Peaks]);
    }
}
