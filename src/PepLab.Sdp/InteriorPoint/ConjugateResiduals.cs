using PepLab.Numerics;
using PepLab.Numerics.Generic;

namespace PepLab.Sdp.InteriorPoint;

/// <summary>
/// The generalized conjugate residual method. Near a degenerate solution the Schur matrix loses its small eigenvalues
/// to rounding, so its factor is only a preconditioner, and plain refinement would diverge. Each solve starts from the
/// directions of the earlier ones, which have found those eigenvalues.
/// </summary>
/// <param name="precondition">Overwrites a residual with a guess at the solution.</param>
/// <param name="image">The true operator.</param>
/// <param name="units">For each entry of a residual, the size that counts as 1 in the norm.</param>
internal sealed class ConjugateResiduals<T>(Action<T[]> precondition, Func<T[], T[]> image, double[] units)
{
    /// <summary>A solve gives up after this many steps in all, or this many that do not halve the residual.</summary>
    private const int MaxSteps = 40, Patience = 8;

    // The images are orthonormal.
    private readonly List<T[]> directions = [], images = [];

    /// <summary>The largest entry of a residual, as a multiple of its allowance.</summary>
    public static double ErrorOf(T[] residual, double[] allowances) => Dense.LargestOf(Over(residual, allowances));

    /// <summary>An x that brings each entry of the residual less its image within its allowance, or near.</summary>
    public T[] Solve(T[] given, double[] allowances)
    {
        T[] residual = Over(given, units), x = new T[given.Length];
        double[] relativeAllowances = ConjugateResiduals<double>.Over(allowances, units);
        for (int k = 0; k < images.Count; k++)
        {
            StepAlong(k, x, residual);
        }
        double mark = double.PositiveInfinity;
        for (int step = 0, idle = 0; step < MaxSteps && idle < Patience; step++, idle++)
        {
            bool goesOn = ErrorOf(residual, relativeAllowances) > 1 && TryAddDirection(residual);
            if (!goesOn)
            {
                break;
            }
            StepAlong(images.Count - 1, x, residual);
            double size = Dense.Norm(residual).ToDouble();
            if (size < mark / 2)
            {
                (mark, idle) = (size, 0);
            }
        }
        return x;
    }

    private static T[] Over(T[] entries, double[] divisors)
    {
        var quotients = new T[entries.Length];
        for (int k = 0; k < quotients.Length; k++)
        {
            quotients[k] = 1 / divisors[k] * entries[k];
        }
        return quotients;
    }

    private void StepAlong(int direction, T[] x, T[] residual)
    {
        T step = Dense.Dot(residual, images[direction]);
        Dense.AddScaled(step, directions[direction], x);
        Dense.AddScaled(-step, images[direction], residual);
    }

    private bool TryAddDirection(T[] residual)
    {
        var direction = new T[residual.Length];
        for (int k = 0; k < direction.Length; k++)
        {
            direction[k] = units[k] * residual[k];
        }
        precondition(direction);
        T[] effect = Over(image(direction), units);
        for (int k = 0; k < images.Count; k++)
        {
            T overlap = Dense.Dot(effect, images[k]);
            Dense.AddScaled(-overlap, images[k], effect);
            Dense.AddScaled(-overlap, directions[k], direction);
        }
        T length = Dense.Norm(effect);
        if (!(length.ToDouble() > 0 && double.IsFinite(length.ToDouble())))
        {
            return false;
        }
        Dense.SetScaled(1 / length, effect, effect);
        Dense.SetScaled(1 / length, direction, direction);
        directions.Add(direction);
        images.Add(effect);
        return true;
    }
}
