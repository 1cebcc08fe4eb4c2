using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace LevyCredit.Numerics;

/// <summary>Where a search stopped. Column j of the Jacobian is the residuals' derivative along coordinate j.</summary>
internal sealed record LeastSquaresResult(double[] Point, double[] Residuals, double[][] Jacobian, bool Converged)
{
    public double Objective => TensorPrimitives.SumOfSquares<double>(Residuals);

    /// <summary>How far the residuals move for a unit move along one coordinate, after the others have offset what they can.</summary>
    public double OwnEffect(int coordinate, Func<int, bool> mayOffset)
    {
        var basis = new List<double[]>();
        double[] Remainder(double[] column)
        {
            double[] rest = [.. column];
            foreach (double[] direction in basis)
                TensorPrimitives.MultiplyAdd(direction, -TensorPrimitives.Dot<double>(rest, direction), rest, rest);
            return rest;
        }

        foreach (double[] column in Jacobian.Where((_, other) => other != coordinate && mayOffset(other)))
        {
            double[] rest = Remainder(column);
            double norm = TensorPrimitives.Norm<double>(rest);
            if (norm > 1e-6 * TensorPrimitives.Norm<double>(column))
                basis.Add([.. rest.Select(value => value / norm)]);
        }

        return TensorPrimitives.Norm<double>(Remainder(Jacobian[coordinate]));
    }
}

/// <summary>
/// Levenberg-Marquardt on the unit cube, holding a coordinate at a face while the gradient pushes it outward.
/// Math.NET's version maps bounds through a sine, which stalls near a bound and cannot say that one was reached.
/// </summary>
internal sealed class BoundedLeastSquares(Func<double[], double[]> residuals)
{
    /// <summary>The finite-difference step: well above the noise of the residuals.</summary>
    public double DifferenceStep { get; init; } = 1e-4;

    /// <summary>The search ends when a step lowers the objective by less than this share.</summary>
    public double Tolerance { get; init; } = 1e-5;

    /// <summary>An objective this small is a perfect fit.</summary>
    public double NegligibleObjective { get; init; }

    public int MaxIterations { get; init; } = 100;

    public LeastSquaresResult Minimise(double[] start)
    {
        double[] point = start, misses = residuals(start);
        double objective = SumOfSquares(misses), damping = 1e-3;
        double[][] jacobian = [];
        for (int iteration = 0; iteration < MaxIterations && double.IsFinite(objective); iteration++)
        {
            jacobian = Jacobian(point, misses);
            double[] gradient = [.. jacobian.Select(column => TensorPrimitives.Dot<double>(column, misses))];
            int[] moving = [.. Enumerable.Range(0, point.Length).Where(j => gradient[j] > 0 ? point[j] > 0 : gradient[j] < 0 && point[j] < 1)];
            if (moving.Length == 0 || objective <= NegligibleObjective)
                return new(point, misses, jacobian, Converged: true);

            for (double growth = 3; ; damping *= growth, growth *= 2)
            {
                double[] trial = Step(point, jacobian, gradient, moving, damping);
                if (!(TensorPrimitives.Distance<double>(trial, point) > 1e-8))
                    return new(point, misses, jacobian, Converged: true);

                double[] trialMisses = residuals(trial);
                double gain = objective - SumOfSquares(trialMisses);
                if (!(gain > 0))
                    continue;

                // Nielsen's (1999) rule: trust the linear model as far as it predicted the gain.
                double predicted = objective - SumOfSquares(Linearised(misses, jacobian, point, trial));
                damping = Math.Max(1e-12, damping * Math.Clamp(1 - Math.Pow(2 * gain / Math.Max(predicted, gain) - 1, 3), 0.1, 2));
                (point, misses, objective) = (trial, trialMisses, objective - gain);
                if (Math.Max(gain, predicted) < Tolerance * objective)
                    return new(point, misses, jacobian, Converged: true);
                break;
            }
        }

        return new(point, misses, jacobian, Converged: false);
    }

    private static double SumOfSquares(double[] values) => TensorPrimitives.SumOfSquares<double>(values);

    private static double[] Linearised(double[] misses, double[][] jacobian, double[] from, double[] to)
    {
        double[] result = [.. misses];
        for (int j = 0; j < from.Length; j++)
            TensorPrimitives.MultiplyAdd(jacobian[j], to[j] - from[j], result, result);
        return result;
    }

    private static double[] Step(double[] point, double[][] jacobian, double[] gradient, int[] moving, double damping)
    {
        var normal = Matrix<double>.Build.Dense(
            moving.Length, moving.Length, (i, j) => TensorPrimitives.Dot<double>(jacobian[moving[i]], jacobian[moving[j]]));
        double scale = normal.Diagonal().Maximum();
        for (int i = 0; i < moving.Length; i++)
            normal[i, i] += damping * scale;
        var step = normal.Cholesky().Solve(Vector<double>.Build.Dense(moving.Length, i => -gradient[moving[i]]));

        double[] trial = [.. point];
        for (int i = 0; i < moving.Length; i++)
            trial[moving[i]] = Math.Clamp(point[moving[i]] + step[i], 0, 1);
        return trial;
    }

    private double[][] Jacobian(double[] point, double[] misses)
    {
        var columns = new double[point.Length][];
        for (int j = 0; j < point.Length; j++)
        {
            double step = point[j] > 0.5 ? -DifferenceStep : DifferenceStep;
            double[] moved = [.. point];
            moved[j] += step;

            // A neighbour that cannot be valued gives no direction.
            columns[j] = [.. residuals(moved).Zip(misses, (to, from) => double.IsFinite(to) ? (to - from) / step : 0)];
        }

        return columns;
    }
}
