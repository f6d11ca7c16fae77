using System.Runtime.CompilerServices;
using PepLab.Numerics;
using static PepLab.Numerics.Dense;

namespace PepLab.Sdp.Admm;

/// <summary>
/// Douglas–Rachford splitting on the homogeneous embedding of the equilibrated problem, over points (y, z, τ).
/// </summary>
/// <remarks>
/// The metric is diag(σ·Ridge, 1/(σ·weight), TauWeight), so the penalty σ drops out of the linear system. Only a
/// new weight needs a new factor.
/// </remarks>
internal sealed class SelfDualEmbedding
{
    private const double Ridge = 1e-6, TauWeight = 30, Relaxation = 1.6, FreeWeight = 1e3, PenaltyBias = 5;

    /// <summary>
    /// The slacks' first weight. Where most inequalities are idle, a light one lets their multipliers settle at 0
    /// without ringing.
    /// </summary>
    private const double FirstSlackWeight = 0.03;

    private const double LeastSlackWeight = 1e-3, GreatestSlackWeight = 100, GreatestPenalty = 1e6;

    /// <summary>The penalty and the weight are changed only by more than the first factor.</summary>
    private const double LeastChange = 2, GreatestChange = 10;

    private readonly ConicForm form;
    private readonly int m, n;
    private readonly (int[], double[])[] rows;
    private readonly Travel travel = new();
    private readonly double[] scale, data, response, linear, right, cone;
    private readonly double boundNorm, gainNorm;
    private LinearSystem factor;
    private double penalty, slackWeight = FirstSlackWeight;

    public SelfDualEmbedding(ConicForm form)
    {
        this.form = form;
        m = form.Rows.Length;
        n = m + form.Length;
        (scale, data, response, linear, right) =
            (new double[n], new double[n], new double[n], new double[n], new double[n]);
        cone = new double[form.Length];
        Equilibrate();
        double[] given = [.. form.Bounds, .. form.Gain];
        for (int i = 0; i < n; i++)
        {
            data[i] = given[i] * scale[i];
        }
        boundNorm = Norm(data.AsSpan(0, m)) is > 0 and double b ? b : 1;
        gainNorm = Norm(data.AsSpan(m)) is > 0 and double g ? g : 1;
        for (int i = 0; i < n; i++)
        {
            data[i] /= i < m ? boundNorm : -gainNorm;
        }
        rows = new (int[], double[])[m];
        for (int r = 0; r < m; r++)
        {
            KernelCancellation.Check();
            (int[] indices, double[] values) = form.Rows[r];
            var scaled = new double[values.Length];
            for (int k = 0; k < indices.Length; k++)
            {
                scaled[k] = values[k] * scale[r] * scale[m + indices[k]];
            }
            rows[r] = (indices, scaled);
        }
        factor = Factor();
        SetPenalty(1);
    }

    public int Length => n + 1;

    /// <summary>Divides the (y, z, s) of <see cref="Read"/> to give a solution. Near zero, they are a ray.</summary>
    public double Tau { get; private set; }

    /// <summary>
    /// One step from w. Points are stored times the root of the metric, so that steps shrink in the plain norm.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step(double[] w, double[] next)
    {
        for (int i = 0; i < n; i++)
        {
            right[i] = w[i] * Root(i);
        }
        SolveLinear(linear);
        double tau = (Math.Sqrt(TauWeight) * w[n] + Dot(data, linear)) / (TauWeight + Dot(data, response));
        AddScaled(-tau, response, linear);
        for (int i = m; i < n; i++)
        {
            right[i] = cone[i - m] = 2 * linear[i] - w[i] / Root(i);
        }
        form.Project(cone);
        for (int i = 0; i < n; i++)
        {
            next[i] = i < m ? linear[i] * Root(i) : w[i] + Relaxation * Root(i) * (cone[i - m] - linear[i]);
        }
        Tau = Math.Max(2 * tau - w[n] / Math.Sqrt(TauWeight), 0);
        next[n] = w[n] + Relaxation * Math.Sqrt(TauWeight) * (Tau - tau);
    }

    /// <summary>The last step's point in the problem's own units, not yet divided by τ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(double[] y, double[] z, double[] s)
    {
        for (int r = 0; r < m; r++)
        {
            y[r] = linear[r] * scale[r] * gainNorm;
        }
        for (int i = m; i < n; i++)
        {
            z[i - m] = cone[i - m] * scale[i] * boundNorm;
            s[i - m] = DualSlack(i) / scale[i] * gainNorm;
        }
    }

    /// <summary>The inverse of <see cref="Read"/>: the point that is fixed if (y, z, s)/τ is optimal.</summary>
    public void Write(double[] y, double[] z, double[] s, double tau, double[] w)
    {
        for (int i = 0; i < n; i++)
        {
            w[i] = i < m
                ? y[i] / (scale[i] * gainNorm) * Root(i)
                : z[i - m] / (scale[i] * boundNorm) * Root(i) + s[i - m] * scale[i] / gainNorm / Root(i);
        }
        w[n] = Math.Sqrt(TauWeight) * tau;
    }

    /// <summary>
    /// Where a new factor is cheap, moves the penalty and the slacks' weight towards what their travel suggests, and
    /// otherwise the penalty alone. False if they are close already.
    /// </summary>
    public bool Rebalance()
    {
        double[] z = Array.ConvertAll(cone, entry => entry / Tau);
        double[] s = [.. Enumerable.Range(m, form.Length).Select(i => DualSlack(i) / Tau)];
        travel.Look(z, s);
        (double nextPenalty, double nextWeight) = (PenaltyBySizes(), slackWeight);
        if (factor.IsCheap && travel.Ratio(form.LinearLength..) is double ofBlocks)
        {
            // Half a step on the logarithms, since each estimate is rough.
            nextPenalty = Math.Sqrt(penalty * ofBlocks);
            double wanted = travel.Ratio(form.FreeLength..form.LinearLength) / ofBlocks ?? slackWeight;
            nextWeight = Math.Clamp(Math.Sqrt(slackWeight * wanted), LeastSlackWeight, GreatestSlackWeight);
        }
        bool isNewWeight = IsFar(nextWeight / slackWeight), isNewPenalty = IsFar(nextPenalty / penalty);
        if (isNewWeight)
        {
            slackWeight = nextWeight;
            factor = Factor();
        }
        if (isNewWeight || isNewPenalty)
        {
            double change = isNewPenalty ? Math.Clamp(nextPenalty / penalty, 1 / GreatestChange, GreatestChange) : 1;
            SetPenalty(Math.Clamp(change * penalty, 1 / GreatestPenalty, GreatestPenalty));
        }
        return isNewWeight || isNewPenalty;
    }

    private static bool IsFar(double ratio) => ratio is > LeastChange or < 1 / LeastChange;

    /// <summary>PenaltyBias·|z|/|s|; the bias favours dual feasibility.</summary>
    private double PenaltyBySizes()
    {
        double slack = 0;
        for (int i = m + form.FreeLength; i < n; i++)
        {
            slack += Math.Pow(cone[i - m] - right[i], 2);
        }
        return penalty * PenaltyBias * Norm(cone.AsSpan(form.FreeLength)) / Math.Sqrt(slack);
    }

    private LinearSystem Factor() => new(rows, [.. Enumerable.Range(m, form.Length).Select(Weight)], Ridge);

    private double DualSlack(int i) => (cone[i - m] - right[i]) / (penalty * Weight(i));

    private double Weight(int i) => i < m + form.FreeLength ? FreeWeight : i < m + form.LinearLength ? slackWeight : 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Root(int i) => Math.Sqrt(i < m ? penalty * Ridge : 1 / (penalty * Weight(i)));

    private void SetPenalty(double value)
    {
        penalty = value;
        data.CopyTo(right, 0);
        SolveLinear(response);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SolveLinear(double[] result)
    {
        for (int i = 0; i < n; i++)
        {
            right[i] = i < m ? right[i] / penalty : -right[i];
        }
        factor.Solve(right, result);
        for (int i = m; i < n; i++)
        {
            result[i] *= penalty;
        }
    }

    /// <summary>Ruiz scaling in the 2-norm. A block shares one factor, which keeps it a cone.</summary>
    private void Equilibrate()
    {
        Array.Fill(scale, 1);
        for (int pass = 0; pass < 10; pass++)
        {
            var squares = new double[n];
            for (int r = 0; r < m; r++)
            {
                KernelCancellation.Check();
                (int[] indices, double[] values) = form.Rows[r];
                for (int k = 0; k < indices.Length; k++)
                {
                    double entry = values[k] * scale[r] * scale[m + indices[k]];
                    squares[r] += entry * entry;
                    squares[m + indices[k]] += entry * entry;
                }
            }
            foreach (SemidefiniteCone block in form.Cones)
            {
                var part = new ArraySegment<double>(squares, m + block.Offset, block.Length);
                part.AsSpan().Fill(part.Sum() / Math.Max(1, part.Count(square => square > 0)));
            }
            for (int i = 0; i < n; i++)
            {
                scale[i] /= squares[i] > 0 ? Math.Pow(squares[i], 0.25) : 1;
            }
        }
    }
}
