using PepLab.Numerics.Generic;

namespace PepLab.Numerics;

/// <summary>How far a positive definite matrix can move in a direction and stay so.</summary>
/// <remarks>
/// A short Lanczos iteration that keeps its basis orthogonal, and stops once a step length has three digits.
/// </remarks>
internal static class StepToBoundary
{
    private const int MaxSteps = 40;

    /// <summary>
    /// An estimate of the largest t ≤ limit with L·Lᵀ + t·D ⪰ 0, from the least eigenvalue of L⁻¹·D·L⁻ᵀ. It can be too
    /// long.
    /// </summary>
    public static double Estimate<T>(DenseMatrix<T> factor, DenseMatrix<T> direction, double limit)
    {
        int order = factor.Rows, vectors = Math.Min(order, MaxSteps) + 1;
        DenseMatrix<T> basis = Rented.Matrix<T>(vectors, order);
        double step = Estimate(factor, direction, limit, basis);
        Rented.Return(basis);
        return step;
    }

    private static double Estimate<T>(
        DenseMatrix<T> factor, DenseMatrix<T> direction, double limit, DenseMatrix<T> basis)
    {
        int order = factor.Rows, steps = basis.Rows - 1;
        double[] diagonal = new double[steps], couplings = new double[steps];
        var work = new T[order];
        for (int i = 0; i < order; i++)
        {
            // A fixed start without structure keeps solves repeatable.
            basis[0, i] = Real.Of<T>((i + 1) * (i + 2) * 0.6180339887498949 % 1 - 0.4);
        }
        Dense.SetScaled(1 / Dense.Norm(basis.Row(0)), basis.Row(0), basis.Row(0));
        double least = 0, floor = -1 / limit;
        for (int k = 0; k < steps; k++)
        {
            KernelCancellation.Check();
            Span<T> next = basis.Row(k + 1);
            basis.Row(k).CopyTo(work);
            Cholesky.Backward(factor, work);
            for (int i = 0; i < order; i++)
            {
                next[i] = Dense.Dot(work, direction.Row(i));
            }
            Cholesky.Forward(factor, next);
            diagonal[k] = Dense.Dot(next, basis.Row(k)).ToDouble();
            double size = Dense.Norm(next).ToDouble();
            for (int j = k; j >= 0; j--)
            {
                Dense.AddScaled(-Dense.Dot(next, basis.Row(j)), basis.Row(j), next);
            }
            couplings[k] = Dense.Norm(next).ToDouble();
            bool isLast = k == steps - 1 || !(couplings[k] > 1e-10 * size);
            if (isLast || k % 4 == 3)
            {
                double previous = least;
                least = Tridiagonal.LeastEigenvalue(
                    diagonal.AsSpan(0, k + 1), couplings, relativeError: 1e-4, absoluteError: 1e-5);
                if (isLast || (k > 4 && previous - least <= 2e-3 * Math.Max(-least, -floor)))
                {
                    break;
                }
            }
            Dense.SetScaled(Real.Of<T>(1 / couplings[k]), next, next);
        }
        return least >= floor ? limit : -1 / least;
    }
}
