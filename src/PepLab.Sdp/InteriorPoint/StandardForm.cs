using PepLab.Numerics;

namespace PepLab.Sdp.InteriorPoint;

/// <summary>An element of the cone's space: a matrix per block, and the scalars, of which the free ones come first and the slacks last.</summary>
internal sealed record ConePoint(Matrix[] Blocks, double[] Scalars)
{
    public double Dot(ConePoint other) => Dense.Dot(Scalars, other.Scalars) + Blocks.Select((block, b) => Dense.Dot(block.Data, other.Blocks[b].Data)).Sum();

    public double Largest => Blocks.Select(block => Dense.LargestOf(block.Data)).Append(Dense.LargestOf(Scalars)).Max();

    /// <summary>this + factor · other.</summary>
    public ConePoint Plus(double factor, ConePoint other) =>
        new([.. Blocks.Select((block, b) => new Matrix(block.Rows, block.Rows, Sum(block.Data, factor, other.Blocks[b].Data)))], Sum(Scalars, factor, other.Scalars));

    public static double[] Sum(double[] left, double factor, double[] right)
    {
        double[] sum = [.. left];
        Dense.AddScaled(factor, right, sum);
        return sum;
    }
}

/// <summary>The problem as: maximize ⟨C, X⟩ subject to A(X) = b, with a slack for each inequality and the margin folded into C.</summary>
internal sealed class StandardForm
{
    public StandardForm(SdpProblem problem)
    {
        SdpForm[] forms = [.. problem.Rows.Select(row => row.Form), problem.Objective];
        Operators = [.. problem.Blocks.Select((block, b) => new RowOperator(block, b, forms))];
        (Free, Bounds) = (problem.FreeScalars, [.. problem.Rows.Select(row => row.Bound)]);
        Columns = [.. Enumerable.Range(0, Free + problem.NonnegativeScalars).Select(_ => new List<(int Row, double Value)>())];
        for (int row = 0; row < forms.Length; row++)
        {
            foreach (SdpScalarTerm term in forms[row].Scalars)
            {
                Columns[term.Index].Add((row, term.Coefficient));
            }
            if (row < Bounds.Length && !problem.Rows[row].IsEquality)
            {
                Columns.Add([(row, 1)]);
            }
        }
        Identity = new([.. Operators.Select(block => Dense.Identity(block.Order))], [.. Columns.Select((_, j) => j < Free ? 0.0 : 1)]);
        Cost = Combine([.. new double[Bounds.Length], 1]).Plus(problem.Margin, Identity);
        Columns.ForEach(column => column.RemoveAll(entry => entry.Row == Bounds.Length));
    }

    public RowOperator[] Operators { get; }

    public List<List<(int Row, double Value)>> Columns { get; }

    public int Free { get; }

    public double[] Bounds { get; }

    public ConePoint Cost { get; }

    /// <summary>The centre of the cone; 0 on the free scalars.</summary>
    public ConePoint Identity { get; }

    public double[] Apply(ConePoint x)
    {
        var values = new double[Bounds.Length + 1];
        for (int b = 0; b < Operators.Length; b++)
        {
            Operators[b].Apply(x.Blocks[b], values);
        }
        for (int j = 0; j < Columns.Count; j++)
        {
            foreach ((int row, double value) in Columns[j])
            {
                values[row] += value * x.Scalars[j];
            }
        }
        return values[..^1];
    }

    public ConePoint Adjoint(double[] y) => Combine([.. y, 0]);

    private ConePoint Combine(double[] weights)
    {
        var scalars = new double[Columns.Count];
        for (int j = 0; j < scalars.Length; j++)
        {
            foreach ((int row, double value) in Columns[j])
            {
                scalars[j] += value * weights[row];
            }
        }
        return new([.. Operators.Select(block => block.Adjoint(weights))], scalars);
    }
}
