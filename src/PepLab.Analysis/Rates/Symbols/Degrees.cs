using PepLab.Modeling;
using PepLab.Modeling.Language;
using PepLab.Proofs.Induction;

namespace PepLab.Analysis.Rates;

/// <summary>
/// Dimensional analysis. A coordinate is a scale if each unknown of the runs has a degree in it, such that all the terms
/// of a condition have one degree. Those demands are linear equations, which are solved as they come.
/// </summary>
internal sealed class Degrees(Symbol scale)
{
    /// <summary>The key under which an equation holds its constant.</summary>
    private static readonly Key Constant = new(Rank.Constant, null, "");

    /// <summary>In each equation, which says that its sum is 0, only later pivots occur beside its own.</summary>
    private readonly OrderedDictionary<Key, Dictionary<Key, Rational>> equations = [];

    private Dictionary<Key, Rational>? solution;

    /// <summary>Pivots of a lower rank come first, so that the degrees which are free are those of vectors.</summary>
    private enum Rank
    {
        Row,
        Value,
        Vector,
        Constant,
    }

    /// <summary>Whether the equations so far have a solution.</summary>
    public bool IsHomogeneous { get; private set; } = true;

    /// <summary>Whether the coordinate occurs in them at all.</summary>
    public bool Occurs { get; private set; }

    public void Add(SymbolicRun run)
    {
        foreach (SymbolicCondition condition in run.Ledger.Conditions().TakeWhile(_ => IsHomogeneous))
        {
            for (int i = 0; i < condition.Order; i++)
            {
                for (int j = 0; j <= i; j++)
                {
                    Require(
                        run, condition.Entry(i, j), RowKey(run, condition.Name, $"{i + 1}"), RowKey(run, condition.Name, $"{j + 1}"));
                }
            }
        }
    }

    /// <summary>A part of the state has the degree of its witness.</summary>
    public void Add(SymbolicRun run, Witnesses witnesses, Invariant invariant)
    {
        foreach ((string name, Form value) in witnesses.Values)
        {
            Require(run, value, new Key(invariant.Points.Contains(name) ? Rank.Vector : Rank.Value, null, name));
        }
    }

    /// <summary>The degree of an unknown of the run. That of the number 1 is 0.</summary>
    public Rational Of(SymbolicRun run, string name) => name == "" ? 0 : Solved(KeyOf(run, name));

    /// <summary>An entry of a condition has the degrees of its row and column together.</summary>
    public Rational OfRow(SymbolicRun run, string condition, string row) => Solved(RowKey(run, condition, row));

    private static Key RowKey(SymbolicRun run, string condition, string row) =>
        new(Rank.Row, run, $"{condition} {row}");

    /// <summary>The unknowns of the prologue and of the state are the same in all runs.</summary>
    private static Key KeyOf(SymbolicRun run, string name)
    {
        bool isVector = run.Ledger.Vectors.ContainsKey(name);
        int phase = (isVector ? run.Ledger.Vectors : run.Ledger.Values).GetValueOrDefault(name, Ledger.Probes);
        return new(isVector ? Rank.Vector : Rank.Value, phase is Ledger.Prologue or Ledger.Invariant ? null : run, name);
    }

    private static void Add(Dictionary<Key, Rational> sum, Key key, Rational weight)
    {
        sum[key] = sum.GetValueOrDefault(key) + weight;
        if (sum[key].IsZero)
        {
            sum.Remove(key);
        }
    }

    private int? DegreeOf(Polynomial polynomial) =>
        polynomial.Terms.Select(term => term.Monomial[scale]).Distinct().ToArray() is [int only] ? only : null;

    private int? DegreeOf(Formula formula) =>
        formula.Factors.Aggregate(
            DegreeOf(formula.Numerator), (degree, factor) => degree - factor.Power * DegreeOf(factor.Base));

    /// <summary>Each term of the form has the degree of these keys together.</summary>
    private void Require(SymbolicRun run, Form form, params Key[] total)
    {
        foreach ((Term term, Formula coefficient) in form.Terms)
        {
            if (DegreeOf(coefficient) is not int degree)
            {
                IsHomogeneous = false;
                return;
            }
            Occurs |= degree != 0;
            var sum = new Dictionary<Key, Rational>();
            Add(sum, Constant, degree);
            Array.ForEach(total, key => Add(sum, key, -1));
            foreach (string name in new[] { term.Left, term.Right }.Where(name => name != ""))
            {
                Add(sum, KeyOf(run, name), 1);
            }
            Insert(sum);
        }
    }

    private void Insert(Dictionary<Key, Rational> sum)
    {
        while (sum.Keys.Where(equations.ContainsKey).MinBy(equations.IndexOf) is Key known)
        {
            Rational multiple = sum[known] / equations[known][known];
            foreach ((Key key, Rational weight) in equations[known])
            {
                Add(sum, key, -multiple * weight);
            }
        }
        Key? pivot = sum.Keys.MinBy(key => (key.Rank, Rational.Abs(sum[key])));
        IsHomogeneous &= pivot != Constant;
        if (pivot is not null && pivot != Constant)
        {
            equations.Add(pivot, sum);
        }
    }

    /// <summary>The degrees that are left free are 0.</summary>
    private Rational Solved(Key wanted)
    {
        if (solution is null)
        {
            solution = new() { [Constant] = 1 };
            foreach ((Key pivot, Dictionary<Key, Rational> sum) in equations.Reverse())
            {
                Rational rest = sum.Aggregate(
                    Rational.Zero, (total, term) => total + term.Value * solution.GetValueOrDefault(term.Key));
                solution[pivot] = -rest / sum[pivot];
            }
        }
        return solution.GetValueOrDefault(wanted);
    }

    private sealed record Key(Rank Rank, SymbolicRun? Run, string Name);
}
