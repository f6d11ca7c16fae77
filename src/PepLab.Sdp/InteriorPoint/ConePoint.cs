using PepLab.Numerics;
using PepLab.Numerics.Generic;

namespace PepLab.Sdp.InteriorPoint;

/// <summary>
/// An element of the cone's space: a matrix for each block, and the scalars, with the free ones first and the slacks
/// last.
/// </summary>
internal class ConePoint<T>(DenseMatrix<T>[] blocks, int scalars)
{
    public DenseMatrix<T>[] Blocks { get; } = blocks;

    public T[] Scalars { get; } = new T[scalars];

    public double Largest()
    {
        double largest = Dense.LargestOf(Scalars);
        foreach (DenseMatrix<T> block in Blocks)
        {
            largest = Math.Max(largest, Dense.LargestOf(block.Data));
        }
        return largest;
    }

    public T Dot(ConePoint<T> other)
    {
        T sum = Dense.Dot(Scalars, other.Scalars);
        for (int b = 0; b < Blocks.Length; b++)
        {
            sum += Dense.Dot(Blocks[b].Data, other.Blocks[b].Data);
        }
        return sum;
    }

    public void CopyFrom(ConePoint<double> source)
    {
        Real.ArrayOf<T>(source.Scalars).CopyTo(Scalars, 0);
        for (int b = 0; b < Blocks.Length; b++)
        {
            Real.ArrayOf<T>(source.Blocks[b].Data).CopyTo(Blocks[b].Data, 0);
        }
    }

    /// <summary>this = a·x + b·y.</summary>
    public void Set(T a, ConePoint<T> x, T b, ConePoint<T> y)
    {
        Dense.Combine(a, x.Scalars, b, y.Scalars, Scalars);
        for (int k = 0; k < Blocks.Length; k++)
        {
            Dense.Combine(a, x.Blocks[k], b, y.Blocks[k], Blocks[k]);
        }
    }

    public void Set(double a, ConePoint<T> x, double b, ConePoint<T> y) => Set(Real.Of<T>(a), x, Real.Of<T>(b), y);

    public void Set(T factor, ConePoint<T> other) => Set(factor, other, Real.Of<T>(0), other);

    public void Add(T factor, ConePoint<T> other) => Set(factor, other, Real.Of<T>(1), this);

    public void Add(double factor, ConePoint<T> other) => Set(factor, other, 1, this);

    /// <summary>Adds a multiple of the cone's centre, which is 0 on the free scalars.</summary>
    public void AddIdentity(double factor, int free)
    {
        for (int j = free; j < Scalars.Length; j++)
        {
            Scalars[j] += Real.Of<T>(factor);
        }
        foreach (DenseMatrix<T> block in Blocks)
        {
            Dense.AddToDiagonal(block, factor);
        }
    }
}

/// <summary>A cone point in double.</summary>
internal sealed class ConePoint(Matrix[] blocks, int scalars) : ConePoint<double>(blocks, scalars)
{
    public new Matrix[] Blocks => (Matrix[])base.Blocks;
}
