using PepLab.Analysis.Algebra;
using PepLab.Analysis.Formulation;
using PepLab.Modeling;
using PepLab.Numerics;

namespace PepLab.Analysis.Reduction;

/// <summary>
/// The equations S·v = 0 for one kernel vector, one for each coordinate. A term c·⟨p, q⟩ sends v to c·(p·⟨q, v⟩ + q·⟨p,
/// v⟩)/2. Most follow from others, so they are sorted out modulo a prime, and only a proof has them in rationals.
/// </summary>
internal sealed class KernelEquations
{
    private readonly VectorTable factors;
    private readonly RationalVector? gramVector;

    // The rows that do not send v to 0, each with its parts.
    private readonly List<(int Row, List<Part> Parts)> images = [];

    public KernelEquations(ExactProgram program, int[] rows, int block, RationalVector vector)
    {
        (factors, gramVector) = (program.Blocks[block], block == 0 ? vector : null);
        IReadOnlyList<Rational> products = factors.Products(vector);
        foreach (int row in rows)
        {
            foreach (ExactTerm term in program.Rows[row].Terms)
            {
                if (term.Block == block)
                {
                    AddPart(row, term.Left, term.Coefficient, products[term.Right]);
                    AddPart(row, term.Right, term.Coefficient, products[term.Left]);
                }
            }
        }
    }

    /// <summary>Adds the equations to the system, and returns those that are new to it.</summary>
    /// <param name="system">The equations so far.</param>
    /// <param name="kept">The coordinates of the face.</param>
    /// <param name="pivots">The others. Each stands for a point taken to be 0, so its equation comes last.</param>
    /// <param name="sizes">The expected length of each basis vector, if known.</param>
    public List<DualEquation> AddTo(ModularSystem system, int[] kept, int[] pivots, double[]? sizes)
    {
        var added = new List<DualEquation>();
        if (images.Count == 0)
        {
            return added;
        }
        List<Entry>?[] columns = Columns(system);
        int[] held = Array.FindAll(kept, coordinate => columns[coordinate] is not null);
        foreach (int coordinate in LeastAlikeFirst(columns, held, sizes).Union(held).Concat(pivots))
        {
            KernelCancellation.Check();
            List<Entry> entries = columns[coordinate]?.FindAll(entry => entry.Residue != 0) ?? [];
            bool isNew = entries.Count > 0
                && system.Add(entries.ConvertAll(entry => new ModularEntry(images[entry.Image].Row, entry.Residue)), 0);
            if (isNew)
            {
                added.Add(EquationOf(entries, coordinate));
            }
        }
        return added;
    }

    /// <summary>
    /// Taken in their own order, the equations of a recurrence can be independent only by a margin that shrinks
    /// geometrically. So each next one is the furthest from the span of those before it.
    /// </summary>
    private List<int> LeastAlikeFirst(List<Entry>?[] columns, int[] coordinates, double[]? sizes)
    {
        var scaled = new Matrix(coordinates.Length, images.Count);
        var squares = new double[images.Count];
        for (int k = 0; k < coordinates.Length; k++)
        {
            foreach (Entry entry in columns[coordinates[k]]!)
            {
                double value = scaled[k, entry.Image] = entry.Value * (sizes?[coordinates[k]] ?? 1);
                squares[entry.Image] += value * value;
            }
        }
        for (int k = 0; k < coordinates.Length; k++)
        {
            foreach (Entry entry in columns[coordinates[k]]!)
            {
                scaled[k, entry.Image] /= Math.Sqrt(Math.Max(squares[entry.Image], double.Epsilon));
            }
        }
        return Pivoting.Order(Dense.TimesTransposed(scaled, scaled)).ConvertAll(k => coordinates[k]);
    }

    private void AddPart(int row, int factor, Rational coefficient, Rational product)
    {
        if (product.IsZero)
        {
            return;
        }
        if (images.Count == 0 || images[^1].Row != row)
        {
            images.Add((row, []));
        }
        images[^1].Parts.Add(new(factor, coefficient, product));
    }

    /// <summary>For each coordinate, the images that hold it.</summary>
    private List<Entry>?[] Columns(ModularSystem system)
    {
        var columns = new List<Entry>?[factors.Order];
        for (int image = 0; image < images.Count; image++)
        {
            foreach (Part part in images[image].Parts)
            {
                ulong weight = Modular.MultiplyAdd(system.Residue(part.Coefficient), system.Residue(part.Product), 0);
                double size = part.Coefficient.ToDouble() * part.Product.ToDouble() / 2;
                ((int[] indices, double[] values), ulong[] residues) =
                    (factors.Approximate[part.Factor], factors.Residues(part.Factor));
                for (int k = 0; k < indices.Length; k++)
                {
                    List<Entry> column = columns[indices[k]] ??= [];
                    if (column.Count == 0 || column[^1].Image != image)
                    {
                        column.Add(new(image, 0, 0));
                    }
                    (_, ulong residue, double value) = column[^1];
                    residue = Modular.MultiplyAdd(weight, residues[k], residue);
                    column[^1] = new(image, residue, value + size * values[k]);
                }
            }
        }
        return columns;
    }

    private DualEquation EquationOf(List<Entry> entries, int coordinate)
    {
        return new(entries.ConvertAll(entry => new RowCoefficient(images[entry.Image].Row, entry.Value)), Exactly)
        {
            Position = coordinate,
            GramKernelVector = gramVector,
        };

        List<(int, Rational)> Exactly() => entries.ConvertAll(entry =>
            (images[entry.Image].Row, images[entry.Image].Parts.Aggregate(Rational.Zero, Add)));

        Rational Add(Rational sum, Part part) =>
            sum + part.Coefficient * part.Product / 2 * factors.Exact[part.Factor][coordinate];
    }

    /// <summary>One coordinate of a row's image: twice it modulo the prime, and itself in floating point.</summary>
    private readonly record struct Entry(int Image, ulong Residue, double Value);

    /// <summary>
    /// A term sends v to Coefficient · Product / 2 times this factor, and as much the other way round.
    /// </summary>
    private sealed record Part(int Factor, Rational Coefficient, Rational Product);
}
