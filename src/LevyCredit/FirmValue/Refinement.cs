namespace LevyCredit.FirmValue;

/// <summary>Repeats a calculation on finer contours until two in a row agree.</summary>
internal static class Refinement
{
    /// <summary>The finer of the first two results whose gap is at most 1; failing that, of the two that are closest.</summary>
    /// <param name="model">Whose calculation it is, for the message.</param>
    /// <param name="at">The result at a level.</param>
    /// <param name="gap">The distance between two results, in tolerances.</param>
    /// <exception cref="NoSolutionException">No two levels share even a few digits.</exception>
    public static (T Result, T Coarser, int Level) Run<T>(FirmValueModel model, Func<int, T> at, Func<T, T, double> gap)
    {
        T coarse = at(1);
        (T Result, T Coarser, int Level, double Gap) best = (coarse, coarse, 1, double.PositiveInfinity);
        for (int level = 2; level <= Contour.FinestLevel && best.Gap > 1; level++)
        {
            T fine = at(level);
            if (gap(fine, coarse) is var distance && distance < best.Gap)
                best = (fine, coarse, level, distance);
            coarse = fine;
        }

        return best.Gap * model.Process.Tolerance < 0.01 ? (best.Result, best.Coarser, best.Level) : throw new NoSolutionException(
            $"The default probabilities of {model} could not be computed: its default time is all but certain. Try less extreme parameters.");
    }

    /// <summary>The gap between two spreads, on the scale of one between probabilities.</summary>
    public static double SpreadGap(double one, double other) => Math.Abs(one - other) / (10 + 100 * Math.Abs(one));

    /// <summary>The largest of some gaps; NaN if any is.</summary>
    public static double Worst(IEnumerable<double> gaps) => gaps.Aggregate(0.0, Math.Max);
}
