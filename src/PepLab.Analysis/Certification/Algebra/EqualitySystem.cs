using PepLab.Modeling;
using PepLab.Numerics;

namespace PepLab.Analysis.Algebra;

/// <summary>
/// Linear equations in exact arithmetic, each solved for one unknown: the one with the most room to absorb a
/// correction.
/// </summary>
/// <param name="room">Per unknown, the size of a change that does no harm.</param>
internal sealed class EqualitySystem(IReadOnlyList<double> room)
{
    private readonly List<Equation> equations = [];
    private readonly Dictionary<int, int> equationOfPivot = [];

    /// <summary>Adds Σ coefficient · unknown = value, unless the others settle it one way or the other.</summary>
    /// <param name="entries">The unknowns and their coefficients.</param>
    /// <param name="value">The right side.</param>
    /// <param name="ownUnknown">
    /// An unknown to solve for that no later equation holds, so that none needs elimination by this one.
    /// </param>
    public void Add(IReadOnlyList<(int Index, Rational Coefficient)> entries, Rational value, int? ownUnknown = null)
    {
        var reduced = new Dictionary<int, Rational>();
        var pending = new SortedSet<int>();
        Accumulate(entries, 1);
        // An equation holds no pivot of an earlier one, so one pass in order clears them all.
        while (pending.Count > 0)
        {
            KernelCancellation.Check();
            Equation earlier = equations[pending.Min];
            pending.Remove(pending.Min);
            reduced.Remove(earlier.Pivot, out Rational held);
            Rational factor = held / earlier.Coefficient;
            if (!factor.IsZero)
            {
                Accumulate(earlier.Others, -factor);
                value -= factor * earlier.Value;
            }
        }
        var others = new List<(int Index, Rational Coefficient)>(reduced.Count);
        (int pivot, double most) = (-1, -1);
        foreach ((int index, Rational coefficient) in reduced)
        {
            if (!coefficient.IsZero)
            {
                others.Add((index, coefficient));
                double leverage =
                    index == ownUnknown ? double.PositiveInfinity : Math.Abs(coefficient.ToDouble()) * room[index];
                (pivot, most) = pivot < 0 || leverage > most ? (index, leverage) : (pivot, most);
            }
        }
        if (pivot < 0)
        {
            return;
        }
        others.RemoveAll(entry => entry.Index == pivot);
        equationOfPivot[pivot] = equations.Count;
        equations.Add(new(pivot, reduced[pivot], [.. others], value));

        void Accumulate(IReadOnlyList<(int Index, Rational Coefficient)> addends, Rational factor)
        {
            for (int k = 0; k < addends.Count; k++)
            {
                (int index, Rational coefficient) = addends[k];
                reduced[index] = reduced.GetValueOrDefault(index) + factor * coefficient;
                if (equationOfPivot.TryGetValue(index, out int equation))
                {
                    pending.Add(equation);
                }
            }
        }
    }

    /// <summary>Overwrites the pivot unknowns so that every equation holds.</summary>
    public void Complete(Rational[] unknowns)
    {
        for (int e = equations.Count - 1; e >= 0; e--)
        {
            Equation equation = equations[e];
            unknowns[equation.Pivot] = (equation.Value - Evaluate(equation.Others, unknowns)) / equation.Coefficient;
        }
    }

    private static Rational Evaluate((int Index, Rational Coefficient)[] entries, Rational[] unknowns)
    {
        Rational sum = 0;
        for (int k = 0; k < entries.Length; k++)
        {
            sum += entries[k].Coefficient * unknowns[entries[k].Index];
        }
        return sum;
    }

    /// <summary>Coefficient · pivot + Σ others = Value.</summary>
    private sealed record Equation(
        int Pivot,
        Rational Coefficient,
        (int Index, Rational Coefficient)[] Others,
        Rational Value);
}
