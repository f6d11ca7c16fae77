using System.Runtime.CompilerServices;
using PepLab.Numerics;
using PepLab.Numerics.Generic;

namespace PepLab.Sdp.InteriorPoint;

/// <summary>
/// The Schur matrix term by term: for terms ⟨p, q⟩ and ⟨r, s⟩, it is the mean of the four products like pᵀXr · qᵀZs.
/// Those of the factors are formed for a panel of rows at a time, so that memory does not grow with the square of the
/// number of factors. Only those of a factor that many panels share are kept.
/// </summary>
internal sealed unsafe class TermSchur<T>
{
    private const int PanelTerms = 64;

    /// <summary>A factor is shared if this many panels hold it. Its products with all others then pay.</summary>
    private const int SharingPanels = 3;

    /// <summary>At most this many factors for each coordinate are shared, which limits the memory.</summary>
    private const int SharedPerCoordinate = 3;

    private readonly int order, count;
    private readonly BlockTerm<T>[] terms;
    private readonly List<Panel> panels = [];
    private readonly FactorGroup[] sharedGroups = [];

    // The position of each slot among the shared factors, or a negative number.
    private readonly int[] sharedPlaces = [];

    public TermSchur(int order, BlockTerm<T>[] terms, int count, FactorTable<T>? factors)
    {
        (this.order, this.terms, this.count) = (order, terms, count);
        int dense = factors?.DenseCount ?? 0, denseEnd = 0, sparseEnd = dense;
        for (int start = 0, end = 0; start < count; start = end)
        {
            var slots = new HashSet<int>();
            // A panel ends with a row, so that no two threads write to one.
            for (; end < count && (end - start < PanelTerms || terms[end].Row == terms[end - 1].Row); end++)
            {
                foreach (int slot in (ReadOnlySpan<int>)[terms[end].Left, terms[end].Right])
                {
                    slots.Add(slot);
                    ref int kindEnd = ref slot < dense ? ref denseEnd : ref sparseEnd;
                    kindEnd = Math.Max(kindEnd, slot + 1);
                }
            }
            int[] sorted = [.. slots];
            Array.Sort(sorted);
            panels.Add(new(start, end, new(sorted, denseEnd, sparseEnd)));
        }
        if (factors is not null)
        {
            int[] shared = SharedSlots(factors.Count);
            sharedGroups = [.. shared.Chunk(PanelTerms).Select(slots => new FactorGroup(slots, denseEnd, sparseEnd))];
            sharedPlaces = [.. Enumerable.Range(0, factors.Count).Select(slot => Array.BinarySearch(shared, slot))];
        }
    }

    private long Work => 30L * count * count;

    /// <summary>Adds X ⊗ Z, where the factors are the unit vectors.</summary>
    public void Add(DenseMatrix<T> x, DenseMatrix<T> z, DenseMatrix<T> schur) =>
        Product.For(panels.Count, Work, k =>
            AddTerms(panels[^(k + 1)], 1, unit => new(x, unit, z, unit), schur));

    /// <summary>Adds a multiple of the X ⊗ Z that the products are of.</summary>
    public void Add(double weight, FactorProducts<T> products, DenseMatrix<T> schur)
    {
        long work = Work + (long)count * order * (count + order);
        var shared = new DenseMatrix<T>[sharedGroups.Length];
        Product.For(shared.Length, work, k => shared[k] = products.Of(sharedGroups[k]));
        Product.For(panels.Count, work, k => AddPanel(panels[^(k + 1)], weight, products, shared, schur));
        Rented.Return(shared);
    }

    private int[] SharedSlots(int slotCount)
    {
        var holders = new int[slotCount];
        panels.ForEach(panel => Array.ForEach(panel.Factors.Slots, slot => holders[slot]++));
        List<int> shared = [.. Enumerable.Range(0, slotCount).Where(slot => holders[slot] >= SharingPanels)];
        shared.Sort((first, second) => holders[second].CompareTo(holders[first]));
        int[] kept = [.. shared.Take(SharedPerCoordinate * order)];
        Array.Sort(kept);
        return kept;
    }

    private void AddPanel(
        Panel panel, double weight, FactorProducts<T> products, DenseMatrix<T>[] shared, DenseMatrix<T> schur)
    {
        int[] slots = Array.FindAll(panel.Factors.Slots, slot => sharedPlaces[slot] < 0);
        DenseMatrix<T> own = products.Of(panel.Factors with { Slots = slots });
        AddTerms(panel, weight, RowsOf, schur);
        Rented.Return(own);

        ProductRows RowsOf(int slot)
        {
            int place = sharedPlaces[slot];
            DenseMatrix<T> table = place < 0 ? own : shared[place / PanelTerms];
            int row = place < 0 ? Array.BinarySearch(slots, slot) : place % PanelTerms;
            return new(table, row, table, table.Rows / 2 + row);
        }
    }

    private void AddTerms(Panel panel, double weight, Func<int, ProductRows> rowsOf, DenseMatrix<T> schur)
    {
        for (int t = panel.Start, end = t; t < panel.End; t++)
        {
            (int row, int left, int right, T coefficient) = terms[t];
            while (end < count && terms[end].Row <= row)
            {
                end++;
            }
            (ProductRows p, ProductRows q) = (rowsOf(left), rowsOf(right));
            fixed (BlockTerm<T>* first = terms)
            fixed (T* xp = p.Primal, xq = q.Primal, zp = p.Dual, zq = q.Dual, target = schur.Row(row))
            {
                AddTerm(weight / 4 * coefficient, xp, xq, zp, zq, first, first + end, target);
            }
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void AddTerm(
        T quarter,
        T* xp,
        T* xq,
        T* zp,
        T* zq,
        BlockTerm<T>* other,
        BlockTerm<T>* end,
        T* target)
    {
        for (; other < end; other++)
        {
            nint r = other->Left, s = other->Right;
            T products = xp[r] * zq[s] + xp[s] * zq[r] + (xq[r] * zp[s] + xq[s] * zp[r]);
            target[other->Row] += quarter * other->Coefficient * products;
        }
    }

    /// <summary>A run of terms and their factors, which are paired with those of all terms up to its end.</summary>
    private sealed record Panel(int Start, int End, FactorGroup Factors);

    /// <summary>Where the products of one factor with the others are.</summary>
    private readonly record struct ProductRows(
        DenseMatrix<T> PrimalTable, int PrimalRow, DenseMatrix<T> DualTable, int DualRow)
    {
        public Span<T> Primal => PrimalTable.Row(PrimalRow);

        public Span<T> Dual => DualTable.Row(DualRow);
    }
}
