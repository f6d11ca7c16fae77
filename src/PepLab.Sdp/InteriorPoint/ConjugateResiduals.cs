using PepLab.Numerics;
using PepLab.Numerics.Generic;

namespace PepLab.Sdp.InteriorPoint;

/// <summary>
/// The generalized conjugate residual method. Near a degenerate solution the Schur matrix loses its small eigenvalues
/// to rounding, so its factor is only a preconditioner, and plain refinement would diverge.
/// </summary>
internal static class ConjugateResiduals
{
    /// <summary>
    /// The method gives up after this many steps in all, or this many that do not halve the residual.
    /// </summary>
    private const int MaxSteps = 40, Patience = 8;

    /// <summary>An x that makes the residual less its image small, and whether that met the allowances.</summary>
    /// <param name="given">The residual.</param>
    /// <param name="precondition">Overwrites a residual with a guess at x.</param>
    /// <param name="image">The true operator.</param>
    /// <param name="allowances">For each entry, a residual that is small enough. They weight the norm.</param>
    public static (T[] X, bool IsComplete) Solve<T>(
        T[] given, Action<T[]> precondition, Func<T[], T[]> image, double[] allowances)
    {
        T[] residual = Over(given, allowances), x = new T[given.Length];
        List<T[]> directions = [], images = [];
        double mark = double.PositiveInfinity;
        for (int idle = 0;
            directions.Count < MaxSteps && idle < Patience && Dense.LargestOf(residual) > 1;
            idle++)
        {
            var direction = new T[given.Length];
            for (int k = 0; k < direction.Length; k++)
            {
                direction[k] = allowances[k] * residual[k];
            }
            precondition(direction);
            T[] effect = Over(image(direction), allowances);
            for (int k = 0; k < images.Count; k++)
            {
                T overlap = Dense.Dot(effect, images[k]);
                Dense.AddScaled(-overlap, images[k], effect);
                Dense.AddScaled(-overlap, directions[k], direction);
            }
            T length = Dense.Norm(effect);
            if (!(length.ToDouble() > 0 && double.IsFinite(length.ToDouble())))
            {
                break;
            }
            Dense.SetScaled(1 / length, effect, effect);
            Dense.SetScaled(1 / length, direction, direction);
            directions.Add(direction);
            images.Add(effect);
            T step = Dense.Dot(residual, effect);
            Dense.AddScaled(step, direction, x);
            Dense.AddScaled(-step, effect, residual);
            double size = Dense.Norm(residual).ToDouble();
            if (size < mark / 2)
            {
                (mark, idle) = (size, 0);
            }
        }
        return (x, Dense.LargestOf(residual) <= 1);
    }

    public static T[] Over<T>(T[] entries, double[] divisors)
    {
        var quotients = new T[entries.Length];
        for (int k = 0; k < quotients.Length; k++)
        {
            quotients[k] = 1 / divisors[k] * entries[k];
        }
        return quotients;
    }
}
