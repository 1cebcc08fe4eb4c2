using System.Runtime.CompilerServices;
using LevyCredit.Numerics;

namespace LevyCredit.SpreadDynamics;

/// <summary>Draws one step's log-returns for every index on a block of paths, with paths in the vector lanes.</summary>
internal sealed class ReturnSampler
{
    private const int Size = PathBlocks.Size;

    private readonly LaneRandom random;
    private readonly double[] returns, clock = new double[Size], scratch = new double[Size], drifts, thetas;
    private readonly double[][] loadings;
    private readonly double nu, years;

    public ReturnSampler(JointSpreads spreads, double years, ulong seed, int block)
    {
        // The clock is drawn with scale 1, so its own scale goes into the coefficients. Under Black it stands at 1.
        (random, nu, this.years) = (new(seed, block), spreads.Models[0].Nu, years);
        double scale = nu > 0 ? nu : years;
        returns = new double[spreads.Models.Count * Size];
        drifts = [.. spreads.Models.Select(model => model.Drift * years)];
        thetas = [.. spreads.Models.Select(model => model.Theta * scale)];
        loadings = [.. spreads.BrownianCorrelation.LowerFactor().Zip(spreads.Models, (row, model) =>
            row.Select(entry => entry * model.Sigma * Math.Sqrt(scale)).ToArray())];
        Array.Fill(clock, 1);
    }

    /// <summary>The next step's returns, one index's paths after another's. The array is reused.</summary>
    public double[] Next()
    {
        if (nu > 0)
            random.FillGamma(clock, years / nu, scratch);
        random.FillNormal(returns);
        Lanes.Run(new Mix(this));
        return returns;
    }

    private readonly struct Mix(ReturnSampler sampler) : ILaneKernel
    {
        [MethodImpl(Lanes.Hot)]
        public void Run<T>()
            where T : struct, ILanes<T>
        {
            ref double returns = ref sampler.returns[0], clock = ref sampler.clock[0];
            double[] drifts = sampler.drifts, thetas = sampler.thetas;
            double[][] loadings = sampler.loadings;
            for (int path = 0; path < Size; path += T.Count)
            {
                T time = T.Load(ref clock, path), root = T.Sqrt(time);

                // Last index first, since each needs the normals of those before it.
                for (int i = drifts.Length - 1; i >= 0; i--)
                {
                    double[] row = loadings[i];
                    T shock = T.Of(0);
                    for (int j = 0; j <= i; j++)
                        shock = T.MultiplyAdd(T.Of(row[j]), T.Load(ref returns, j * Size + path), shock);
                    T.Store(T.MultiplyAdd(shock, root, T.MultiplyAdd(T.Of(thetas[i]), time, T.Of(drifts[i]))), ref returns, i * Size + path);
                }
            }
        }
    }
}
