using PepLab.Numerics;
using PepLab.Numerics.Generic;

namespace PepLab.Sdp.InteriorPoint;

/// <summary>The coefficient of a scalar in one row.</summary>
internal readonly record struct ColumnEntry<T>(int Row, T Value);

/// <summary>
/// The problem as: maximize ⟨C, X⟩ subject to A(X) = b, with a slack for each inequality and the margin folded into C.
/// </summary>
internal class StandardForm<T>
{
    /// <param name="problem">The problem.</param>
    /// <param name="workspace">Gives the matrices of this form and its points; null has each allocated.</param>
    public StandardForm(SdpProblem<T> problem, Workspace<T>? workspace = null)
    {
        Workspace = workspace ?? Workspace<T>.None;
        (Problem, Bounds) = (problem, new T[problem.Rows.Count]);
        var terms = new List<BlockTerm<T>>[problem.Blocks.Count];
        for (int b = 0; b < terms.Length; b++)
        {
            terms[b] = [];
            Degree += problem.Blocks[b].Order;
        }
        while (Columns.Count < GivenScalars)
        {
            Columns.Add([]);
        }
        for (int row = 0; row < Bounds.Length; row++)
        {
            (SdpForm<T> form, bool isEquality, Bounds[row]) = problem.Rows[row];
            KernelCancellation.Check();
            Distribute(form, row);
            foreach (SdpScalarTerm<T> term in form.Scalars)
            {
                Columns[term.Index].Add(new(row, term.Coefficient));
            }
            if (!isEquality)
            {
                Columns.Add([new(row, Real.Of<T>(1))]);
            }
        }
        Degree += Columns.Count - Free;
        Operators = new RowOperator<T>[terms.Length];
        for (int b = 0; b < terms.Length; b++)
        {
            Operators[b] = new(problem.Blocks[b], terms[b], Workspace);
            terms[b] = [];
        }
        Cost = NewPoint();
        Distribute(problem.Objective, 0);
        for (int b = 0; b < terms.Length; b++)
        {
            new RowOperator<T>(problem.Blocks[b], terms[b], Workspace<T>.None).Adjoint([Real.Of<T>(1)], Cost.Blocks[b]);
        }
        foreach (SdpScalarTerm<T> term in problem.Objective.Scalars)
        {
            Cost.Scalars[term.Index] += term.Coefficient;
        }
        Cost.AddIdentity(problem.Margin, Free);

        void Distribute(SdpForm<T> form, int row)
        {
            foreach (SdpTerm<T> term in form.Terms)
            {
                terms[term.Block].Add(new(row, term.Left, term.Right, term.Coefficient));
            }
        }
    }

    public SdpProblem<T> Problem { get; }

    public Workspace<T> Workspace { get; }

    public RowOperator<T>[] Operators { get; }

    public List<List<ColumnEntry<T>>> Columns { get; } = [];

    public int Free => Problem.FreeScalars;

    /// <summary>The number of scalars that are not slacks.</summary>
    public int GivenScalars => Free + Problem.NonnegativeScalars;

    /// <summary>The number of eigenvalues and signed scalars.</summary>
    public int Degree { get; }

    /// <summary>Whether factoring the Schur matrix dwarfs the rest of a step.</summary>
    public bool HasManyRows => Bounds.Length > Math.Max(400, 4 * (Degree - Columns.Count + Free));

    /// <summary>About the multiplications of one iteration, at the pace of a matrix product.</summary>
    public double IterationWork => Math.Pow(Bounds.Length + Free, 3) / 6 + Operators.Sum(block => block.IterationWork);

    /// <summary>The same for finding how far a step can go.</summary>
    public long LanczosWork => Problem.Blocks.Sum(block => 400L * block.Order * block.Order);

    public T[] Bounds { get; }

    public ConePoint<T> Cost { get; }

    public ConePoint<T> NewPoint() =>
        new(Array.ConvertAll([.. Problem.Blocks], block => Workspace.Square(block.Order)), Columns.Count);

    /// <summary>values += A(X).</summary>
    public void AddImage(ConePoint<T> x, T[] values)
    {
        for (int b = 0; b < Operators.Length; b++)
        {
            Operators[b].AddImage(x.Blocks[b], values);
        }
        for (int j = 0; j < Columns.Count; j++)
        {
            foreach ((int row, T value) in Columns[j])
            {
                values[row] += value * x.Scalars[j];
            }
        }
    }

    /// <summary>result = A*(y).</summary>
    public void Adjoint(T[] y, ConePoint<T> result)
    {
        for (int b = 0; b < Operators.Length; b++)
        {
            Operators[b].Adjoint(y, result.Blocks[b]);
        }
        for (int j = 0; j < Columns.Count; j++)
        {
            T sum = Real.Of<T>(0);
            foreach ((int row, T value) in Columns[j])
            {
                sum += value * y[row];
            }
            result.Scalars[j] = sum;
        }
    }
}

/// <summary>The standard form in double.</summary>
internal sealed class StandardForm(SdpProblem problem) : StandardForm<double>(SdpProblem<double>.From(problem))
{
    public new ConePoint NewPoint() =>
        new([.. Problem.Blocks.Select(block => new Matrix(block.Order, block.Order))], Columns.Count);
}
