using System.Buffers;
using System.Runtime.CompilerServices;
using PepLab.Numerics;
using PepLab.Numerics.Generic;

namespace PepLab.Sdp.InteriorPoint;

/// <summary>
/// The Schur matrix term by term: for terms ⟨p, q⟩ and ⟨r, s⟩, it is the mean of the four products like pᵀXr · qᵀZs.
/// Those of the factors are formed for a few rows at a time, so that memory does not grow with the square of the number
/// of factors.
/// </summary>
internal sealed unsafe class TermSchur<T>
{
    private const int PanelFactors = 64;

    private readonly int order, count;
    private readonly BlockTerm<T>[] terms;
    private readonly FactorTable<T>? factors;
    private readonly List<Panel> panels = [];
    private readonly DenseMatrix<T> primalImages, dualImages;
    private LeadingDots<T>? leading;

    public TermSchur(int order, BlockTerm<T>[] terms, int count, FactorTable<T>? factors)
    {
        (this.order, this.terms, this.count, this.factors) = (order, terms, count, factors);
        int dense = factors?.DenseCount ?? 0, denseEnd = 0, sparseEnd = dense;
        (primalImages, dualImages) = (new(dense, order), new(dense, order));
        for (int start = 0, end = 0; start < count; start = end)
        {
            var places = new Dictionary<int, int>();
            for (; end < count && (end == start || MayGrow(start, end, places.Count)); end++)
            {
                foreach (int slot in (ReadOnlySpan<int>)[terms[end].Left, terms[end].Right])
                {
                    places.TryAdd(slot, places.Count);
                    ref int kindEnd = ref slot < dense ? ref denseEnd : ref sparseEnd;
                    kindEnd = Math.Max(kindEnd, slot + 1);
                }
            }
            panels.Add(new(start, end, places, denseEnd, sparseEnd));
        }
    }

    /// <summary>Adds the part X ⊗ Z, and with leading parts also X ⊗ VᵀV + UᵀU ⊗ Z.</summary>
    public void Add(DenseMatrix<T> x, DenseMatrix<T> z, LeadingDots<T>? leading, DenseMatrix<T> schur)
    {
        this.leading = leading;
        if (factors is not null && count > 0)
        {
            Product.Set(factors.DenseRows, x, primalImages);
            Product.Set(factors.DenseRows, z, dualImages);
        }
        long work = count * (30L * count + 4L * primalImages.Data.Length);
        Product.For(panels.Count, work, k => AddPanel(panels[panels.Count - 1 - k], x, z, schur));
    }

    /// <summary>A panel ends with a row, so that no two threads write to one.</summary>
    private bool MayGrow(int start, int end, int factorCount) =>
        terms[end].Row == terms[end - 1].Row || (factorCount < PanelFactors && end - start < 2 * PanelFactors);

    private void AddPanel(Panel panel, DenseMatrix<T> x, DenseMatrix<T> z, DenseMatrix<T> schur)
    {
        if (factors is null)
        {
            fixed (T* primal = x.Data, dual = z.Data)
            {
                AddTerms(panel, primal, dual, order, schur);
            }
            return;
        }
        int used = panel.Places.Count, width = factors.Count;
        var images = new DenseMatrix<T>(2 * used, order, ArrayPool<T>.Shared.Rent(2 * used * order));
        var products = new DenseMatrix<T>(2 * used, width, ArrayPool<T>.Shared.Rent(2 * used * width));
        fixed (T* image = images.Data, product = products.Data)
        {
            foreach ((int slot, int place) in panel.Places)
            {
                for (int row = place; row < 2 * used; row += used)
                {
                    if (slot < factors.DenseCount)
                    {
                        (row < used ? primalImages : dualImages).Row(slot).CopyTo(images.Row(row));
                    }
                    else
                    {
                        factors.Image(slot, row < used ? x : z, images.Row(row));
                    }
                    products.Row(row)[..panel.DenseEnd].Clear();
                    factors.SparseDots(image + row * order, panel.SparseEnd, product + row * width);
                }
            }
            Product.Add(1, images, factors.DenseRows, products, 2 * used, panel.DenseEnd, order);
            if (leading is null)
            {
                AddTerms(panel, product, product + used * width, width, schur);
            }
            else
            {
                AddWithLeading(panel, leading, product, schur);
            }
        }
        ArrayPool<T>.Shared.Return(images.Data);
        ArrayPool<T>.Shared.Return(products.Data);
    }

    /// <summary>The products with U and V are short, so these two passes cost little more than one.</summary>
    private void AddWithLeading(Panel panel, LeadingDots<T> dots, T* product, DenseMatrix<T> schur)
    {
        int used = panel.Places.Count, width = factors!.Count, depth = dots.Primal.Columns;
        int end = panel.SparseEnd > factors.DenseCount ? panel.SparseEnd : panel.DenseEnd;
        var table = new DenseMatrix<T>(used, width, ArrayPool<T>.Shared.Rent(used * width));
        T* dual = product + used * width;
        fixed (T* entries = table.Data)
        {
            for (int place = 0; place < used; place++)
            {
                table.Row(place)[..end].Clear();
            }
            Product.Add(1, RowsOf(dots.Primal), dots.Primal, table, used, end, depth);
            AddTerms(panel, entries, dual, width, schur);
            for (int place = 0; place < used; place++)
            {
                new Span<T>(dual + place * width, end).CopyTo(table.Row(place));
            }
            Product.Add(1, RowsOf(dots.Dual), dots.Dual, table, used, end, depth);
            AddTerms(panel, product, entries, width, schur);
        }
        ArrayPool<T>.Shared.Return(table.Data);

        DenseMatrix<T> RowsOf(DenseMatrix<T> all)
        {
            var rows = new DenseMatrix<T>(used, depth);
            foreach ((int slot, int place) in panel.Places)
            {
                all.Row(slot).CopyTo(rows.Row(place));
            }
            return rows;
        }
    }

    private void AddTerms(Panel panel, T* primal, T* dual, nint stride, DenseMatrix<T> schur)
    {
        fixed (BlockTerm<T>* first = terms)
        fixed (T* entries = schur.Data)
        {
            for (int t = panel.Start, end = t; t < panel.End; t++)
            {
                (int row, int left, int right, T coefficient) = terms[t];
                while (end < count && terms[end].Row <= row)
                {
                    end++;
                }
                nint p = stride * (factors is null ? left : panel.Places[left]);
                nint q = stride * (factors is null ? right : panel.Places[right]);
                AddTerm(
                    0.25 * coefficient, primal + p, primal + q, dual + p,
                    dual + q, first, first + end, entries + (nint)row * schur.Columns);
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

    /// <summary>
    /// A run of terms, the place of each of their factors among its rows, and the slots that the terms up to its end
    /// use.
    /// </summary>
    private sealed record Panel(int Start, int End, Dictionary<int, int> Places, int DenseEnd, int SparseEnd);
}
