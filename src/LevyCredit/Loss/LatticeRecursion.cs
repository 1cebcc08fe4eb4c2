using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using LevyCredit.Numerics;

namespace LevyCredit.Loss;

/// <summary>
/// The recursion for any amounts and any number of outcomes. Amounts go on their common lattice when it is small.
/// Otherwise each is shared among its three nearest points, keeping its mean and variance, and the caller refines the step.
/// </summary>
internal sealed class LatticeRecursion : IndependentSum
{
    private const int MostStates = 1 << 18;

    private readonly Outcome[] outcomes;
    private readonly double[] caps;
    private readonly int copies, entries;
    private readonly double? exactStep;
    private readonly List<int> offsets = [];
    private double[] taps = new double[8 * Lanes.Widest], current = [], next = [];

    public LatticeRecursion(Outcome[] outcomes, int copies, double[] caps)
    {
        (this.outcomes, this.copies, this.caps, entries) = (outcomes, copies, caps, outcomes[0].Entries);
        if (Array.TrueForAll(outcomes, outcome => outcome.IsFixed))
        {
            double[] amounts = [.. outcomes.SelectMany(outcome => outcome.Amount).Select(amount => amount / copies)];
            double total = outcomes.Max(outcome => outcome.Amount.Sum());
            exactStep = CommonStep.Find(amounts, total / Math.Max(8192, 64 * entries * copies));
        }

        FinestLevel = exactStep is null ? Math.Max(1, (int)Math.Log2(MostStates / (2.0 * entries * copies))) : 0;
    }

    public override int FinestLevel { get; }

    /// <summary>When set, the names' moves are multiplied as characteristic functions and not convolved.</summary>
    public FourierProduct? Fourier { get; init; }

    public override void Capped(int level, ReadOnlySpan<double> negligible, Span<double> results) =>
        Lanes.Run(new Kernel(this, level, negligible, results));

    [MethodImpl(Lanes.Hot)]
    private void Run<T>(int level, ReadOnlySpan<double> negligible, Span<double> results)
        where T : struct, ILanes<T>
    {
        Span<double> steps = stackalloc double[Lanes.Widest], means = stackalloc double[Lanes.Widest];
        for (int lane = 0; lane < Size; lane += T.Count)
        {
            T small = T.Load(ref MemoryMarshal.GetReference(negligible), lane);
            var (mean, reach, typical) = Extent(lane, small);
            T.Store(mean, ref means[0], 0);
            if (T.AllLess(reach, T.Of(caps[0])))
            {
                for (int k = 0; k < caps.Length; k++)
                    means[..T.Count].CopyTo(results[(k * Size + lane)..]);
                continue;
            }

            T step = exactStep is { } exact ? T.Of(exact) : T.Max(typical, T.Of(1e-30)) / T.Of(2 << level);
            T.Store((Fourier is null ? T.Min(reach, T.Of(caps[^1])) : reach) / step, ref steps[0], 0);
            int top = 2 + (int)Largest(steps[..T.Count]);

            // Sharing an amount among neighbours spreads the sum by up to a step a name.
            top += exactStep is null ? (int)Math.Min(entries * copies, 8 * Math.Sqrt(entries * copies)) : 0;
            var (low, high) = Fourier is null ? Convolve(lane, step, top, small) : (0, Transform(Fourier, lane, step, top));
            T.Store(step, ref steps[0], 0);
            LatticeDistribution.Capped<T>(current, low, high, steps, caps, results[lane..]);
        }
    }

    private static double Largest(ReadOnlySpan<double> values)
    {
        double largest = values[0];
        foreach (double value in values)
            largest = Math.Max(largest, value);
        return largest;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T Amount<T>(Outcome outcome, int entry, int lane)
        where T : struct, ILanes<T> =>
        (outcome.IsFixed ? T.Of(outcome.Amount[entry]) : T.Load(ref outcome.Amount[0], entry * Size + lane)) * T.Of(1.0 / copies);

    // The sum's mean, a level that it passes with negligible probability (Bernstein's inequality), and a name's average amount.
    [MethodImpl(Lanes.Hot)]
    private (T Mean, T Reach, T Typical) Extent<T>(int lane, T negligible)
        where T : struct, ILanes<T>
    {
        T mean = T.Of(0), squares = T.Of(0), total = T.Of(0), largest = T.Of(0), count = T.Of(copies);
        for (int i = 0; i < entries; i++)
        {
            T most = T.Of(0);
            foreach (Outcome outcome in outcomes)
            {
                T amount = Amount<T>(outcome, i, lane), expected = amount * T.Load(ref outcome.Probability[0], i * Size + lane);
                (mean, squares, most) = (mean + expected, T.MultiplyAdd(expected, amount, squares), T.Max(most, amount));
            }

            (total, largest) = (total + most, T.Max(largest, most));
        }

        T log = T.Of(0) - T.Log(negligible);
        T spread = T.Sqrt(T.Max(T.Of(2) * log * squares * count, T.Of(0))) + T.Of(2.0 / 3) * log * largest;
        return (mean * count, T.Min(total * count, mean * count + spread), total / T.Of(entries));
    }

    [MethodImpl(Lanes.Hot)]
    private (int Low, int High) Convolve<T>(int lane, T step, int top, T negligible)
        where T : struct, ILanes<T>
    {
        if (current.Length < (top + 1) * T.Count)
            (current, next) = (GC.AllocateUninitializedArray<double>((top + 1) * T.Count), GC.AllocateUninitializedArray<double>((top + 1) * T.Count));

        int low = 0, high = 0;
        T.Store(T.Of(1), ref current[0], 0);
        for (int i = 0; i < entries && low <= high; i++)
        {
            int widest = LayTaps(i, lane, step, top, out T stay);
            for (int copy = 0; copy < copies && low <= high; copy++)
            {
                high = Apply(stay, low, high, Math.Min(high + widest, top));
                (current, next) = (next, current);
                LatticeDistribution.Trim(ref current[0], ref low, ref high, negligible);
            }
        }

        return (low, high);
    }

    // The lattice must hold the whole sum, not only the part below the caps, since what passes its end wraps around.
    [MethodImpl(Lanes.Hot)]
    private int Transform<T>(FourierProduct product, int lane, T step, int top)
        where T : struct, ILanes<T>
    {
        product.Reset(top + 1, T.Count);
        for (int i = 0; i < entries; i++)
        {
            LayTaps(i, lane, step, top, out T stay);
            product.Multiply(stay, CollectionsMarshal.AsSpan(offsets), taps, copies);
        }

        if (current.Length < (top + 1) * T.Count)
            current = GC.AllocateUninitializedArray<double>((top + 1) * T.Count);
        product.Invert(current, top, T.Count);
        return top;
    }

    [MethodImpl(Lanes.Hot)]
    private int Apply<T>(T stay, int low, int high, int newHigh)
        where T : struct, ILanes<T>
    {
        ref double from = ref current[0], to = ref next[0];
        T floor = T.Of(LatticeDistribution.Floor);
        nint first = low * T.Count, last = high * T.Count;
        for (nint at = first; at <= last; at += T.Count)
            T.Store(T.MultiplyAdd(stay, T.Load(ref from, at), floor), ref to, at);
        for (nint at = last + T.Count; at <= newHigh * T.Count; at += T.Count)
            T.Store(floor, ref to, at);

        for (int tap = 0; tap < offsets.Count; tap++)
        {
            T weight = T.Load(ref taps[0], tap * T.Count);
            nint shift = offsets[tap] * T.Count, end = Math.Min(last, newHigh * T.Count - shift);
            nint at = first;
            if (tap + 2 < offsets.Count && offsets[tap + 1] == offsets[tap] + 1 && offsets[tap + 2] == offsets[tap] + 2)
            {
                // Three neighbouring moves share one pass; the carries hold what earlier states pass up to the next two.
                T second = T.Load(ref taps[0], ++tap * T.Count), third = T.Load(ref taps[0], ++tap * T.Count), carry1 = T.Of(0), carry2 = T.Of(0);
                for (; at <= end; at += T.Count)
                {
                    T state = T.Load(ref from, at);
                    T.Store(T.MultiplyAdd(weight, state, carry1) + T.Load(ref to, at + shift), ref to, at + shift);
                    (carry1, carry2) = (T.MultiplyAdd(second, state, carry2), third * state);
                }

                for (end = Math.Min(last + 2 * T.Count, newHigh * T.Count - shift); at <= end; at += T.Count, carry1 = carry2)
                    T.Store(carry1 + T.Load(ref to, at + shift), ref to, at + shift);
            }

            for (; at <= end; at += T.Count)
                T.Store(T.MultiplyAdd(weight, T.Load(ref from, at), T.Load(ref to, at + shift)), ref to, at + shift);
        }

        return newHigh;
    }

    // Lists the moves that one name can make, each an offset with a weight for each lane. Returns the largest offset.
    [MethodImpl(Lanes.Hot)]
    private int LayTaps<T>(int entry, int lane, T step, int top, out T stay)
        where T : struct, ILanes<T>
    {
        Span<double> positions = stackalloc double[Lanes.Widest];
        offsets.Clear();
        stay = T.Of(1);
        int widest = 0;
        foreach (Outcome outcome in outcomes)
        {
            T probability = T.Max(T.Load(ref outcome.Probability[0], entry * Size + lane), T.Of(LatticeDistribution.LeastProbability));
            stay -= probability;
            T position = T.Min(Amount<T>(outcome, entry, lane) / step, T.Of(top + 2));
            if (exactStep is not null)
            {
                T.Store(position, ref positions[0], 0);
                int offset = (int)Math.Round(positions[0]);
                AddTap(offset, probability);
                widest = Math.Max(widest, offset);
                continue;
            }

            // Lagrange's weights on three points, for all the lanes that share a centre at once.
            T centres = T.Max(LaneMath.Round(position), T.Of(1)), miss = position - centres, half = T.Of(0.5);
            T.Store(centres, ref positions[0], 0);
            for (int l = 0; l < T.Count; l++)
            {
                int earlier = 0, centre = (int)positions[l];
                while (earlier < l && positions[earlier] != positions[l])
                    earlier++;
                if (earlier < l)
                    continue;
                T p = T.IfLess(T.Abs(centres - T.Of(centre)), half, probability, T.Of(0)), outer = half * p * miss;
                AddTap(centre - 1, outer * (miss - T.Of(1)));
                AddTap(centre, p * (T.Of(1) - miss * miss));
                AddTap(centre + 1, outer * (miss + T.Of(1)));
                widest = Math.Max(widest, centre + 1);
            }
        }

        return widest;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddTap<T>(int offset, T weight)
        where T : struct, ILanes<T>
    {
        int index = offsets.Count - 1;
        while (index >= 0 && offsets[index] != offset)
            index--;
        if (index >= 0)
        {
            T.Store(T.Load(ref taps[0], index * T.Count) + weight, ref taps[0], index * T.Count);
            return;
        }

        offsets.Add(offset);
        if (taps.Length < offsets.Count * T.Count)
            Array.Resize(ref taps, 2 * taps.Length);
        T.Store(weight, ref taps[0], (offsets.Count - 1) * T.Count);
    }

    private readonly ref struct Kernel(LatticeRecursion sum, int level, ReadOnlySpan<double> negligible, Span<double> results) : ILaneKernel
    {
        private readonly ReadOnlySpan<double> negligible = negligible[..Size];
        private readonly Span<double> results = results;

        public void Run<T>()
            where T : struct, ILanes<T> => sum.Run<T>(level, negligible, results);
    }
}
