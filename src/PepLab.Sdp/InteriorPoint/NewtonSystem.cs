using PepLab.Numerics;

namespace PepLab.Sdp.InteriorPoint;

/// <summary>The linear algebra of one iterate (X, S), for the HKM direction ΔX + sym(X·ΔS·S⁻¹) = target.</summary>
internal sealed class NewtonSystem
{
    private readonly StandardForm form;
    private readonly ConePoint x;
    private readonly Matrix schur, freeImages, freeSchur;

    /// <param name="form">The problem.</param>
    /// <param name="x">The primal iterate.</param>
    /// <param name="inverse">S⁻¹, and 0 on the free scalars.</param>
    /// <param name="schur">Room for the Schur matrix.</param>
    public NewtonSystem(StandardForm form, ConePoint x, ConePoint inverse, Matrix schur)
    {
        (this.form, this.x, Inverse, this.schur) = (form, x, inverse, schur);
        Array.Clear(schur.Data);
        for (int b = 0; b < form.Operators.Length; b++)
        {
            form.Operators[b].AddSchur(x.Blocks[b], inverse.Blocks[b], schur);
        }
        for (int j = form.Free; j < form.Columns.Count; j++)
        {
            AddOuter(form.Columns[j], x.Scalars[j] * inverse.Scalars[j]);
        }
        // Adding w·eeᵀ for a free column e changes no solution, and covers rows that hold nothing else. The weight swamps none of its rows.
        FreeWeights = [.. form.Columns.Take(form.Free).Select(column =>
            column.Select(entry => schur[entry.Row, entry.Row] / (entry.Value * entry.Value)).Where(weight => weight > 0 && double.IsFinite(weight)).DefaultIfEmpty(1).Min())];
        for (int j = 0; j < form.Free; j++)
        {
            AddOuter(form.Columns[j], FreeWeights[j]);
        }
        for (int i = 0; i < schur.Rows; i++)
        {
            schur[i, i] *= 1 + 1e-15;
        }
        Cholesky.FactorDroppingPivots(schur);
        freeImages = new Matrix(form.Free, schur.Rows);
        Product.For(form.Free, (long)form.Free * schur.Data.Length, j =>
        {
            form.Columns[j].ForEach(entry => freeImages[j, entry.Row] += entry.Value);
            Cholesky.Forward(schur, freeImages.Row(j));
        });
        freeSchur = Dense.TimesTransposed(freeImages, freeImages);
        Cholesky.FactorDroppingPivots(freeSchur);
    }

    public ConePoint Inverse { get; }

    private double[] FreeWeights { get; }

    /// <summary>sym(P·D·S⁻¹).</summary>
    public ConePoint Scale(ConePoint p, ConePoint d) => new(
        [.. d.Blocks.Select((block, b) => RowOperator.Symmetrized(Dense.TimesTransposed(Dense.TimesTransposed(p.Blocks[b], block), Inverse.Blocks[b])))],
        [.. d.Scalars.Select((entry, j) => p.Scalars[j] * entry * Inverse.Scalars[j])]);

    /// <summary>Solves A(ΔX) = primal, A*(Δy) − ΔS = dual and ΔX + sym(X·ΔS·S⁻¹) = target, refining against the true residual.</summary>
    public (ConePoint X, double[] Y, ConePoint S) Solve(double[] primal, ConePoint dual, ConePoint target, double accuracy)
    {
        ConePoint ds = dual.Plus(-2, dual), dx = target.Plus(-1, Scale(x, ds));
        var dy = new double[primal.Length];
        double[] residual = ConePoint.Sum(form.Apply(dx), -1, primal);
        double error = double.PositiveInfinity;
        for (int pass = 0; pass < 6 && error > accuracy; pass++)
        {
            (double[] y, double[] free) = SolveReduced(residual, [.. ds.Scalars.Take(form.Free).Select(entry => -entry)]);
            ConePoint image = form.Adjoint(y), nextX = dx.Plus(-1, Scale(x, image)), nextS = ds.Plus(1, image);
            Dense.AddScaled(-1, free, nextX.Scalars);
            residual = ConePoint.Sum(form.Apply(nextX), -1, primal);
            double next = Math.Max(Dense.LargestOf(residual), Dense.LargestOf(nextS.Scalars.AsSpan(0, form.Free)));
            if (pass > 0 && !(next < error))
            {
                break;
            }
            (dx, dy, ds, error) = (nextX, ConePoint.Sum(dy, 1, y), nextS, next < error / 2 ? next : 0);
        }
        Array.Clear(ds.Scalars, 0, form.Free);
        return (dx, dy, ds);
    }

    /// <summary>M·y + E·u = rows and Eᵀy = columns.</summary>
    private (double[] Y, double[] U) SolveReduced(double[] rows, double[] columns)
    {
        double[] y = [.. rows];
        for (int j = 0; j < form.Free; j++)
        {
            form.Columns[j].ForEach(entry => y[entry.Row] += FreeWeights[j] * entry.Value * columns[j]);
        }
        Cholesky.Forward(schur, y);
        double[] u = [.. columns.Select((entry, j) => Dense.Dot(freeImages.Row(j), y) - entry)];
        Cholesky.Solve(freeSchur, u);
        for (int j = 0; j < u.Length; j++)
        {
            Dense.AddScaled(-u[j], freeImages.Row(j), y);
        }
        Cholesky.Backward(schur, y);
        return (y, u);
    }

    private void AddOuter(List<(int Row, double Value)> column, double weight)
    {
        foreach ((int i, double left) in column)
        {
            foreach ((int j, double right) in column)
            {
                schur[i, j] += weight * left * right;
            }
        }
    }
}
