using CSparse;
using CSparse.Double;
using CSparse.Double.Factorization;
using CSparse.Storage;
using PepLab.Numerics;

namespace PepLab.Sdp.Admm;

/// <summary>CSparse's LDLᵀ, made to hear a cancellation.</summary>
internal static class SparseFactor
{
    /// <summary>CSparse's ordering cannot be interrupted, and its factorization reports only now and then.</summary>
    /// <exception cref="ArithmeticException">A pivot is 0.</exception>
    public static SparseLDL Of(CoordinateStorage<double> entries) =>
        Detached.Run(() => Factor(entries, KernelCancellation.Token));

    private static SparseLDL Factor(CoordinateStorage<double> entries, CancellationToken cancellation)
    {
        try
        {
            return SparseLDL.Create(
                SparseMatrix.OfIndexed(entries), ColumnOrdering.MinimumDegreeAtPlusA, new Checkpoint(cancellation));
        }
        catch (Exception error) when (error.GetType() == typeof(Exception))
        {
            // CSparse throws a bare exception for a zero pivot, and for nothing else.
            throw new ArithmeticException(error.Message, error);
        }
    }

    private sealed class Checkpoint(CancellationToken cancellation) : IProgress<double>
    {
        public void Report(double value) => cancellation.ThrowIfCancellationRequested();
    }
}
