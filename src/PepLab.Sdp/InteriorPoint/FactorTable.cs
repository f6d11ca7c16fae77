using PepLab.Numerics;
using PepLab.Numerics.Generic;

namespace PepLab.Sdp.InteriorPoint;

/// <summary>
/// The vectors that a block's terms use, numbered by slot: the dense ones first, as the rows of a matrix, and then the
/// sparse ones. Each kind is in the order of first use, so that early terms need only a prefix of it.
/// </summary>
internal sealed unsafe class FactorTable<T>
{
    private readonly int[] slots, starts, indices;
    private readonly T[] values;

    // The sparse vectors again, where none has more than two entries, as differences of calls have. That saves the
    // hottest loop a level.
    private readonly TwoEntries[]? pairs;

    public FactorTable(SdpBlock<T> block, IReadOnlyList<T[]> vectors, BlockTerm<T>[] terms, Workspace<T> workspace)
    {
        slots = new int[vectors.Count];
        var isSeen = new bool[vectors.Count];
        List<int> dense = [], sparse = [], sparseStarts = [0], sparseIndices = [];
        foreach (BlockTerm<T> term in terms)
        {
            Classify(term.Left);
            Classify(term.Right);
        }
        DenseRows = workspace.Room(dense.Count, block.Order);
        for (int d = 0; d < dense.Count; d++)
        {
            slots[dense[d]] = d;
            vectors[dense[d]].CopyTo(DenseRows.Row(d));
        }
        (starts, indices, values) = (sparseStarts.ToArray(), sparseIndices.ToArray(), new T[sparseIndices.Count]);
        for (int s = 0; s < sparse.Count; s++)
        {
            slots[sparse[s]] = dense.Count + s;
            for (int k = starts[s]; k < starts[s + 1]; k++)
            {
                values[k] = vectors[sparse[s]][indices[k]];
            }
        }

        pairs = block.Order > 0 ? AsPairs() : null;

        void Classify(int v)
        {
            if (isSeen[v])
            {
                return;
            }
            KernelCancellation.Check();
            isSeen[v] = true;
            if (block.Balance is not null)
            {
                dense.Add(v);
                return;
            }
            int before = sparseIndices.Count, most = Math.Max(2, block.Order / 32);
            T[] vector = vectors[v];
            for (int i = 0; i < vector.Length && sparseIndices.Count - before <= most; i++)
            {
                if (vector[i].ToDouble() != 0)
                {
                    sparseIndices.Add(i);
                }
            }
            if (sparseIndices.Count - before > most)
            {
                sparseIndices.RemoveRange(before, most + 1);
                dense.Add(v);
                return;
            }
            sparse.Add(v);
            sparseStarts.Add(sparseIndices.Count);
        }
    }

    public DenseMatrix<T> DenseRows { get; }

    public int DenseCount => DenseRows.Rows;

    public int Count => DenseCount + starts.Length - 1;

    public int SlotOf(int vector) => slots[vector];

    public T Dot(int slot, ReadOnlySpan<T> other)
    {
        if (slot < DenseCount)
        {
            return Dense.Dot(DenseRows.Row(slot), other);
        }
        T sum = Real.Of<T>(0);
        for (int k = starts[slot - DenseCount]; k < starts[slot - DenseCount + 1]; k++)
        {
            sum += values[k] * other[indices[k]];
        }
        return sum;
    }

    /// <summary>products[slot] = ⟨vector, other⟩ for the sparse slots below the end.</summary>
    public void SparseDots(T* other, int end, T* products)
    {
        products += DenseCount;
        if (pairs is not null)
        {
            foreach (ref readonly TwoEntries pair in pairs.AsSpan(0, end - DenseCount))
            {
                *products++ = pair.FirstValue * other[pair.First] + pair.SecondValue * other[pair.Second];
            }
            return;
        }
        fixed (int* start = starts, index = indices)
        fixed (T* value = values)
        {
            for (int s = 0, k = 0, count = end - DenseCount; s < count; s++)
            {
                T sum = Real.Of<T>(0);
                for (int stop = start[s + 1]; k < stop; k++)
                {
                    sum += value[k] * other[index[k]];
                }
                products[s] = sum;
            }
        }
    }

    /// <summary>pᵀXq for a sparse p.</summary>
    public T Form(int sparse, DenseMatrix<T> x, int other)
    {
        T sum = Real.Of<T>(0);
        for (int k = starts[sparse - DenseCount]; k < starts[sparse - DenseCount + 1]; k++)
        {
            sum += values[k] * Dot(other, x.Row(indices[k]));
        }
        return sum;
    }

    /// <summary>image += X·p for a sparse p.</summary>
    public void AddImage(int sparse, DenseMatrix<T> x, Span<T> image)
    {
        for (int k = starts[sparse - DenseCount]; k < starts[sparse - DenseCount + 1]; k++)
        {
            Dense.AddScaled(values[k], x.Row(indices[k]), image);
        }
    }

    /// <summary>sum += weight·p·qᵀ for a sparse p.</summary>
    public void AddOuter(T weight, int sparse, int other, DenseMatrix<T> sum)
    {
        for (int k = starts[sparse - DenseCount]; k < starts[sparse - DenseCount + 1]; k++)
        {
            Span<T> row = sum.Row(indices[k]);
            if (other < DenseCount)
            {
                Dense.AddScaled(weight * values[k], DenseRows.Row(other), row);
                continue;
            }
            for (int l = starts[other - DenseCount]; l < starts[other - DenseCount + 1]; l++)
            {
                row[indices[l]] += weight * values[k] * values[l];
            }
        }
    }

    private TwoEntries[]? AsPairs()
    {
        var found = new TwoEntries[starts.Length - 1];
        for (int s = 0; s < found.Length; s++)
        {
            int k = starts[s], count = starts[s + 1] - k;
            if (count > 2)
            {
                return null;
            }
            (int first, T firstValue) = count > 0 ? (indices[k], values[k]) : (0, Real.Of<T>(0));
            (int second, T secondValue) = count > 1 ? (indices[k + 1], values[k + 1]) : (0, Real.Of<T>(0));
            found[s] = new(first, second, firstValue, secondValue);
        }
        return found;
    }

    private readonly record struct TwoEntries(int First, int Second, T FirstValue, T SecondValue);
}
