using PepLab.Numerics;
using PepLab.Sdp;

namespace PepLab.Analysis.Search;

/// <summary>
/// Builds the search's semidefinite programs. All are Kim's dual: minimize Σ y·bound under Σ y·A − C + t·I ⪰ 0, where t
/// costs the cap. In the primal that caps the trace, so the value is finite even where no proof exists, and falls as
/// the coefficients near one.
/// </summary>
internal sealed class DualSubproblem(Snapshot snapshot, FixedUnits units)
{
    private readonly List<double[]> vectors = [];
    private readonly Dictionary<int, int> places = [];
    private readonly List<SdpRow> rows = [];
    private readonly List<SdpTerm> objectiveTerms = [];
    private readonly List<SdpScalarTerm> objectiveScalars = [];
    private readonly List<int> conditions = [];
    private bool isFrozen;
    private int nonnegative, capRow, firstStep;
    private double offset;

    public DifferentiableRows Scaled { get; } = new(snapshot, units);

    /// <summary>Rows whose multipliers the solver chooses.</summary>
    public void AddConditions(IEnumerable<int> chosen)
    {
        foreach (int r in chosen)
        {
            SnapshotRow row = snapshot.Rows[r];
            conditions.Add(r);
            rows.Add(new(Scaled.Form(r, 1 / Scaled.Sizes[r], Place), row.IsEquality,
                -snapshot.Numbers[row.Constant] / Scaled.Sizes[r]));
        }
    }

    /// <summary>
    /// Rows whose multipliers stay as given. They include every row with a value or a matrix entry, whose conditions
    /// then hold already.
    /// </summary>
    public void Freeze(IEnumerable<int> chosen, double[] multipliers)
    {
        isFrozen = true;
        foreach (int r in chosen)
        {
            objectiveTerms.AddRange(Scaled.Form(r, -multipliers[r], Place).Terms.Where(term => term.Block == 0));
            offset -= multipliers[r] * snapshot.Numbers[snapshot.Rows[r].Constant];
        }
    }

    /// <summary>
    /// The mean of the Gram matrix's diagonal is at most the cap, and the slack matrix is at least margin · I.
    /// </summary>
    public void AddCap(double cap, double margin)
    {
        capRow = rows.Count;
        rows.Add(new(new([.. Trace(1 / (cap * Scaled.Order))], []), IsEquality: false, 1));
        objectiveTerms.AddRange(margin > 0 ? Trace(margin) : []);

        IEnumerable<SdpTerm> Trace(double weight) =>
            Enumerable.Range(0, Scaled.Order).Select(j => new SdpTerm(0, Place(-1 - j), Place(-1 - j), weight));
    }

    /// <summary>
    /// Lets coefficient k move by d_k, from least[k] to most[k]. The dual gains Σ d_k · ∂(Σ y·row)/∂h_k at the given
    /// multipliers, so d_k / (most − least) is the multiplier of one more row, and each of its bounds is a nonnegative
    /// scalar.
    /// </summary>
    public void AddSteps(double[] multipliers, Slope[] slopes, double[] least, double[] most)
    {
        firstStep = rows.Count;
        Dictionary<int, int> limits = [];
        foreach (SnapshotRow row in snapshot.Rows.Where(row => row is { IsNumeric: true, IsEquality: false }))
        {
            limits[row.Constant] = NewScalar(Math.Min(snapshot.Numbers[row.Constant], 0));
        }
        var derivatives = Scaled.Derivatives(multipliers, slopes);
        foreach ((int k, (double[]?[] columns, double[] values, double constant)) in derivatives.Index())
        {
            double width = Math.Max(most[k] - least[k], double.Epsilon);
            var terms = new List<SdpTerm>();
            for (int j = 0; j < columns.Length; j++)
            {
                if (columns[j] is double[] column && Dense.Norm(column) is > 0 and double length)
                {
                    int unit = Place(-1 - j);
                    vectors.Add(Array.ConvertAll(column, entry => entry / length));
                    terms.Add(new(0, unit, vectors.Count - 1, width * length));
                }
            }
            SdpScalarTerm[] scalars =
            [
                .. values.Select((value, variable) => new SdpScalarTerm(variable, width * value))
                    .Where(term => term.Coefficient != 0),
                .. slopes[k].Entries.Where(entry => limits.ContainsKey(entry.Number))
                    .Select(entry => new SdpScalarTerm(limits[entry.Number], -width * entry.Value)),
                new(NewScalar(least[k] / width), 1),
                new(NewScalar(-most[k] / width), -1),
            ];
            rows.Add(new(new([.. terms], scalars), IsEquality: true, -width * constant));
        }
    }

    public SdpProblem Build()
    {
        SdpBlock[] blocks =
        [
            new(Scaled.Order, vectors),
            .. (isFrozen ? [] : snapshot.MatrixOrders).Select(order => new SdpBlock(order)),
        ];
        if (!isFrozen)
        {
            return new(
                blocks, Scaled.Variables, nonnegative,
                    new([.. objectiveTerms], [.. objectiveScalars, new(Scaled.Variables - 1, 1)]), rows);
        }
        // Only the value variables whose weights are tuned are left.
        int[] used = [.. rows.SelectMany(row => row.Form.Scalars).Select(term => term.Index)
            .Where(index => index < Scaled.Variables).Distinct()];
        SdpForm objective = Renumber(new([.. objectiveTerms], [.. objectiveScalars]));
        return new(blocks, used.Length, nonnegative, objective,
            [.. rows.Select(row => row with { Form = Renumber(row.Form) })]);

        SdpForm Renumber(SdpForm form) =>
            form with { Scalars = [.. form.Scalars.Select(term => term with { Index = NewIndex(term.Index) })] };

        int NewIndex(int index) =>
            index < Scaled.Variables ? Array.IndexOf(used, index) : index - Scaled.Variables + used.Length;
    }

    /// <summary>In units of τ's size.</summary>
    public double Value(SdpSolution solution) => solution.DualObjective + offset;

    /// <summary>The part of the value that pays for t.</summary>
    public double Penalty(SdpSolution solution) => solution.Multipliers[capRow];

    public double[] Multipliers(SdpSolution solution)
    {
        var multipliers = new double[snapshot.Rows.Length];
        foreach ((int at, int r) in conditions.Index())
        {
            multipliers[r] = solution.Multipliers[at] / Scaled.Sizes[r];
        }
        return multipliers;
    }

    public double[] Steps(SdpSolution solution, double[] least, double[] most) =>
        [.. least.Select((low, k) => Math.Clamp(solution.Multipliers[firstStep + k] * (most[k] - low), low, most[k]))];

    private int NewScalar(double objective)
    {
        objectiveScalars.Add(new(Scaled.Variables + nonnegative, objective));
        return Scaled.Variables + nonnegative++;
    }

    private int Place(int vector)
    {
        if (!places.TryGetValue(vector, out int place))
        {
            places[vector] = place = vectors.Count;
            vectors.Add(Scaled.Vector(vector));
        }
        return place;
    }
}
