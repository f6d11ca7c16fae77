using PepLab.Numerics;

namespace PepLab.Sdp.Pooling;

/// <summary>
/// A change of basis X = R·X'·Rᵀ, S' = Rᵀ·S·R after which S' = μ·X', which is Nesterov and Todd's scaling. Near the
/// central path X' is then near I.
/// </summary>
/// <param name="Root">R.</param>
/// <param name="Primal">X'.</param>
/// <param name="Dual">S'.</param>
internal sealed record BalancedBasis(Matrix Root, Matrix Primal, Matrix Dual)
{
    /// <summary>
    /// The share by which the scaling may be off. That only bends the next direction, since both sides change alike.
    /// </summary>
    private const double AllowedError = 0.02;

    /// <summary>Each step more than doubles a small eigenvalue, so this many reach any that doubles hold.</summary>
    private const int MaxSteps = 50;

    /// <summary>
    /// Null if rounding has left X singular. Each column of R holds only coordinates of less weight than those before
    /// it, so that step by step the weight gathers on the first few, as in the QR algorithm.
    /// </summary>
    /// <param name="x">X.</param>
    /// <param name="s">S.</param>
    /// <param name="mu">The mean eigenvalue of X·S that is aimed at.</param>
    /// <param name="weights">The weight of each coordinate.</param>
    public static BalancedBasis? Of(Matrix x, Matrix s, double mu, double[] weights)
    {
        Matrix lower = x.Clone();
        if (!Cholesky.TryFactor(lower))
        {
            return null;
        }
        // R·Rᵀ = L·(Lᵀ·S·L/μ)^(−1/2)·Lᵀ for X = L·Lᵀ.
        Matrix products = Congruence(s, lower);
        Dense.SetScaled(1 / mu, products.Data, products.Data);
        Matrix scaling = Dense.TimesTransposed(Dense.Times(lower, InverseRoot(products)), lower);

        int[] order = [.. Enumerable.Range(0, x.Rows).OrderByDescending(k => weights[k] * scaling[k, k])];
        Matrix sortedRoot = Sorted(scaling, order), root = new(x.Rows, x.Rows);
        if (!Cholesky.TryFactor(sortedRoot))
        {
            return null;
        }
        for (int i = 0; i < x.Rows; i++)
        {
            sortedRoot.Row(i).CopyTo(root.Row(order[i]));
        }
        return new(root, Congruence(Sorted(x, order), Cholesky.InverseTransposed(sortedRoot)), Congruence(s, root));
    }

    /// <summary>Bᵀ·A·B.</summary>
    private static Matrix Congruence(Matrix a, Matrix b)
    {
        Matrix product = Dense.Times(Dense.Transposed(b), Dense.Times(a, b));
        Dense.Symmetrize(product);
        return product;
    }

    private static Matrix Sorted(Matrix matrix, int[] order)
    {
        var sorted = new Matrix(order.Length, order.Length);
        for (int i = 0; i < order.Length; i++)
        {
            for (int j = 0; j < order.Length; j++)
            {
                sorted[i, j] = matrix[order[i], order[j]];
            }
        }
        return sorted;
    }

    /// <summary>
    /// A^(−1/2) by the Newton–Schulz iteration, which takes only products. It keeps P = Z·A·Z, and moves P to I by
    /// steps T = (3I − P)/2, which converge while P's eigenvalues are below 3.
    /// </summary>
    private static Matrix InverseRoot(Matrix a)
    {
        int order = a.Rows;
        double size = Math.Sqrt(Dense.Norm(Dense.Times(a, a).Data)) / 2.5;
        Matrix p = a.Clone(), z = Dense.Identity(order), step = new(order, order), scratch = new(order, order);
        Dense.SetScaled(1 / size, p.Data, p.Data);
        Dense.SetScaled(1 / Math.Sqrt(size), z.Data, z.Data);
        for (int k = 0; k < MaxSteps; k++)
        {
            Dense.SetScaled(-0.5, p.Data, step.Data);
            Dense.AddToDiagonal(step, 0.5);
            double error = Dense.Norm(step.Data);
            Dense.AddToDiagonal(step, 1);
            Product.Set(z, step, scratch);
            (z, scratch) = (scratch, z);
            // The step squares the error.
            if (!(error * error > AllowedError))
            {
                break;
            }
            Product.Set(step, p, scratch);
            Product.Set(scratch, step, p);
            Dense.Symmetrize(p);
        }
        Dense.Symmetrize(z);
        return z;
    }
}
