using System.Runtime.CompilerServices;
using LevyCredit.Dependence;
using LevyCredit.Numerics;

namespace LevyCredit.Loss;

/// <summary>
/// How far sharing amounts among lattice points can move E[min(S, cap)]. Sharing keeps the mean, so only probability near the cap matters.
/// Comparing two lattices would not do: one is nested in the other, so an atom just beside a point of both gives both the same error.
/// </summary>
internal static class LatticeError
{
    private const int Window = 6;

    /// <summary>Writes the estimate for cap k and lane l to <c>errors[k·16 + l]</c>.</summary>
    /// <param name="states">The probabilities, laid out as in <see cref="LatticeDistribution"/>.</param>
    /// <param name="low">The lowest state held.</param>
    /// <param name="high">The highest state held.</param>
    /// <param name="steps">Each lane's step.</param>
    /// <param name="misses">Each lane's largest distance from an amount to its nearest point, in steps.</param>
    /// <param name="stepsPerName">The steps in an average amount.</param>
    /// <param name="caps">The caps.</param>
    /// <param name="errors">The estimates; left alone where no probability is near.</param>
    [MethodImpl(Lanes.Hot)]
    public static void Estimate(
        ReadOnlySpan<double> states, int low, int high, ReadOnlySpan<double> steps, ReadOnlySpan<double> misses, int stepsPerName,
        ReadOnlySpan<double> caps, Span<double> errors)
    {
        Span<double> near = stackalloc double[Window];
        for (int lane = 0; lane < steps.Length; lane++)
        {
            double perStep = 1 / steps[lane];
            for (int k = 0; k < caps.Length && caps[k] * perStep < high + 3; k++)
            {
                double position = caps[k] * perStep;
                int first = (int)position - 2;
                if (first + Window <= low)
                    continue;
                for (int i = 0; i < Window; i++)
                    near[i] = first + i >= low && first + i <= high ? states[(first + i) * steps.Length + lane] : 0;
                double roughness = 0;
                for (int i = 1; i < Window - 1; i++)
                    roughness += Math.Abs(near[i - 1] - 2 * near[i] + near[i + 1]);

                // A smooth density errs by up to step·probability/12 (Euler-Maclaurin). An atom, which shows as roughness, errs by about
                // a quarter of a step, or by less when the amounts that make it up all lie close to points.
                double blur = Math.Min(1, 2 * misses[lane] * Math.Sqrt(1 + position / stepsPerName));
                errors[k * ScenarioBlock.Size + lane] = steps[lane] * blur * (Math.Abs(near[2] + near[3]) / 24 + roughness / 8);
            }
        }
    }

    /// <summary>
    /// The error of a weighted sum over scenarios. Neighbours whose lattices meet the cap at nearly the same place err alike, and add up.
    /// Where a random recovery has moved the lattice further, the signs are unrelated, and the errors add in squares.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public static double Total(ReadOnlySpan<double> errors, ReadOnlySpan<double> weights, ReadOnlySpan<double> steps, double cap)
    {
        double squares = 0, run = 0, start = steps[0];
        for (int j = 0; j < errors.Length; j++)
        {
            if (cap * Math.Abs(steps[j] - start) > 0.5 * steps[j] * start)
                (squares, run, start) = (squares + run * run, 0, steps[j]);
            run += weights[j] * errors[j];
        }

        return Math.Sqrt(squares + run * run);
    }
}
