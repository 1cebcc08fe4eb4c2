using System.Runtime.CompilerServices;

namespace LevyCredit.Numerics;

/// <summary>Several payoffs that depend on the common factor.</summary>
internal interface IFactorIntegrand
{
    int Count { get; }

    /// <summary>Whether the payoffs are analytic away from the kinks that the model names.</summary>
    bool IsSmooth { get; }

    /// <summary>Writes payoff k at score j to <c>values[k·16 + j]</c>. The weights say how much each score matters.</summary>
    void Evaluate(ReadOnlySpan<double> scores, ReadOnlySpan<double> weights, Span<double> values);

    /// <summary>The error allowed in a payoff's expectation, given an estimate of it.</summary>
    double Tolerance(int payoff, double estimate);
}

/// <summary>Expectations over a standard normal factor. The panel with the worst error is split until every payoff is within its tolerance.</summary>
internal sealed class FactorQuadrature
{
    private const int Size = LobattoRule.Size, MostPanels = 4000;
    private const double FirstWidth = 2.21, NarrowestPanel = 1e-12;

    private readonly IFactorIntegrand integrand;
    private readonly double[] kinks, values, errors;
    private readonly List<Piece> pieces = [];

    /// <summary>Integrates over scores from −reach to reach.</summary>
    public FactorQuadrature(IFactorIntegrand integrand, IEnumerable<double> kinks, double reach)
    {
        (this.integrand, Reach) = (integrand, reach);
        this.kinks = [.. kinks.Where(score => Math.Abs(score) < reach - 1e-3).Distinct()];
        Array.Sort(this.kinks);
        (values, errors, Expectations) = (new double[integrand.Count * Size], new double[integrand.Count], new double[integrand.Count]);

        // Each name of an unlike pool has its own faint kink. Start from the outermost two, and let the error find those that matter.
        double[] edges = this.kinks.Length <= 4 ? [-reach, .. this.kinks, reach] : [-reach, this.kinks[0], this.kinks[^1], reach];
        for (int i = 1; i < edges.Length; i++)
        {
            double low = edges[i - 1], width = edges[i] - low;
            int count = (int)Math.Ceiling(width / FirstWidth);
            for (int part = 1; part <= count; part++)
                Add(low + width * (part - 1) / count, part == count ? edges[i] : low + width * part / count);
        }

        Converged = Refine();
    }

    public double Reach { get; }

    public double[] Expectations { get; }

    /// <summary>Whether every tolerance was met.</summary>
    public bool Converged { get; }

    /// <summary>The panels that met the tolerances, for integrating something related on the same nodes.</summary>
    public IEnumerable<FactorPanel> Panels => pieces.Select(piece => piece.Panel);

    private bool Refine()
    {
        while (WorstPayoff() is >= 0 and var payoff)
        {
            int worst = 0;
            for (int i = 1; i < pieces.Count; i++)
            {
                if (pieces[i].Errors[payoff] > pieces[worst].Errors[payoff])
                    worst = i;
            }

            Piece piece = pieces[worst];
            if (pieces.Count >= MostPanels || piece.Panel.High - piece.Panel.Low < NarrowestPanel)
                return false;
            pieces.RemoveAt(worst);
            Accumulate(piece, -1);
            double cut = Cut(piece.Panel);
            Add(piece.Panel.Low, cut);
            Add(cut, piece.Panel.High);
        }

        return Array.TrueForAll(Expectations, double.IsFinite);
    }

    private int WorstPayoff()
    {
        int worst = -1;
        double excess = 1;
        for (int k = 0; k < errors.Length; k++)
        {
            double ratio = errors[k] / integrand.Tolerance(k, Expectations[k]);
            if (ratio > excess)
                (worst, excess) = (k, ratio);
        }

        return worst;
    }

    private double Cut(FactorPanel panel)
    {
        double middle = 0.5 * (panel.Low + panel.High), quarter = 0.25 * (panel.High - panel.Low), nearest = double.PositiveInfinity;
        foreach (double kink in KinksInside(panel.Low, panel.High))
            nearest = Math.Abs(kink - middle) < Math.Abs(nearest - middle) ? kink : nearest;
        if (double.IsFinite(nearest))
            return nearest;
        return panel.KinkAtLow == panel.KinkAtHigh ? middle : panel.KinkAtLow ? middle - quarter : middle + quarter;
    }

    private ReadOnlySpan<double> KinksInside(double low, double high)
    {
        int first = Array.BinarySearch(kinks, low), end = Array.BinarySearch(kinks, high);
        return kinks.AsSpan((first < 0 ? ~first : first + 1)..(end < 0 ? ~end : end));
    }

    [MethodImpl(Lanes.Hot)]
    private void Add(double low, double high)
    {
        bool clear = KinksInside(low, high).IsEmpty;
        var panel = new FactorPanel(low, high, clear && Array.BinarySearch(kinks, low) >= 0, clear && Array.BinarySearch(kinks, high) >= 0);
        bool smooth = integrand.IsSmooth && clear && !panel.KinkAtLow && !panel.KinkAtHigh;

        Span<double> scores = stackalloc double[Size], weights = stackalloc double[Size], terms = stackalloc double[Size];
        panel.Nodes(Reach, scores, weights);
        integrand.Evaluate(scores, weights, values);

        double mass = 1e-300;
        foreach (double weight in weights)
            mass += weight;
        var piece = new Piece(panel, new double[errors.Length], new double[errors.Length]);
        for (int k = 0; k < errors.Length; k++)
        {
            ReadOnlySpan<double> payoff = values.AsSpan(k * Size, Size);
            double sum = 0;
            for (int j = 0; j < Size; j++)
                sum += weights[j] * payoff[j];

            // A constant is integrated exactly, so only the variation about the mean counts as error.
            double mean = sum / mass;
            for (int j = 0; j < Size; j++)
                terms[j] = weights[j] * (payoff[j] - mean);
            (piece.Sums[k], piece.Errors[k]) = (sum, LobattoRule.Error(terms, smooth));
        }

        pieces.Add(piece);
        Accumulate(piece, 1);
    }

    private void Accumulate(Piece piece, double sign)
    {
        for (int k = 0; k < errors.Length; k++)
        {
            Expectations[k] += sign * piece.Sums[k];
            errors[k] += sign * piece.Errors[k];
        }
    }

    private readonly record struct Piece(FactorPanel Panel, double[] Sums, double[] Errors);
}
