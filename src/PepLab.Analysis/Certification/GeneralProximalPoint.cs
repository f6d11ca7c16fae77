using PepLab.Modeling;

namespace PepLab.Analysis;

/// <summary>Kim's general proximal point method.</summary>
public static class GeneralProximalPoint
{
    /// <summary>Problem (23) with λ = R = 1, for N steps and the coefficients h(i, k), 1 ≤ k ≤ i &lt; N.</summary>
    public static PepProblem Build(int steps, Func<int, int, Rational> coefficient)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(steps, 1);
        var pep = new PepProblem();
        PepOperator m = pep.Declare(new Monotone());
        Point zero = m.Zero(), y = pep.NewPoint("y0");
        pep.Assume((y - zero).SquaredNorm <= 1);
        List<Point> moves = [m.Resolvent(1, y) - y];
        for (int i = 1; i < steps; i++)
        {
            for (int k = 1; k <= i; k++)
            {
                y += coefficient(i, k) * moves[k - 1];
            }
            moves.Add(m.Resolvent(1, y) - y);
        }
        pep.Maximize(moves[^1].SquaredNorm);
        return pep;
    }
}
