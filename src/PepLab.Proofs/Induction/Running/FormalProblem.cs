using PepLab.Modeling;
using PepLab.Modeling.Language;

namespace PepLab.Proofs.Induction;

/// <summary>
/// Ties a run in symbols to the problem in which its classes and partitions state their conditions. Each basis vector
/// and value variable there stands for a form of the run.
/// </summary>
/// <param name="problem">The problem.</param>
/// <param name="newUnknown">Makes an unknown of the run for one that a class or a partition has made.</param>
internal sealed class FormalProblem(PepProblem problem, Func<ValueKind, string, Form> newUnknown)
{
    /// <summary>How the names of a rule's formal calls begin. No unknown of a run may have such a name.</summary>
    public const string RulePrefix = "formal call: ";

    private readonly Dictionary<(ValueKind Kind, int Index), Form> meanings = [];
    private readonly Dictionary<(ValueKind Kind, string Name), int> indices = [];
    private readonly Dictionary<int, (Formula Factor, Scalar Scalar)> multiples = [];

    /// <summary>The multiples of a class's arguments have indices beyond those of any problem, and before a rule's.</summary>
    private int nextMultiple = ClassRule.FirstFormal / 2;

    /// <summary>The name of a rule's point or answer 0 to 3, or of its value 0 or 1.</summary>
    public static string RuleName(ValueKind kind, int index) => $"{RulePrefix}{kind} {index}";

    public Form Meaning(Point point) => Meaning(ValueKind.Point, point.Coordinates);

    public Form Meaning(Scalar scalar) =>
        Form.Sum(Terms(scalar)
            .Select(term => term.Coefficient * (term.Right is null ? term.Left : term.Left.Dot(term.Right))));

    /// <summary>The meaning with its inner products not multiplied out.</summary>
    public IEnumerable<PotentialTerm> Terms(Scalar scalar)
    {
        ILookup<bool, (int Index, Rational Value)> values =
            scalar.Values.Entries().ToLookup(entry => multiples.ContainsKey(entry.Index));
        yield return new(
            1, Meaning(ValueKind.Scalar, RationalVector.From(values[false])) + Form.Constant(scalar.Constant), null);
        foreach ((Rational coefficient, RationalVector left, RationalVector right) in scalar.Terms)
        {
            yield return new(coefficient, Meaning(ValueKind.Point, left), Meaning(ValueKind.Point, right));
        }
        foreach ((int index, Rational weight) in values[true])
        {
            foreach (PotentialTerm term in Terms(multiples[index].Scalar))
            {
                yield return term with { Coefficient = weight * multiples[index].Factor * term.Coefficient };
            }
        }
    }

    /// <summary>The number, point or scalar expression of the problem that means this form.</summary>
    public Quantity Formal(ValueKind kind, Form form)
    {
        Quantity sum = kind == ValueKind.Point ? Point.Zero : Rational.Zero;
        foreach ((Term term, Formula coefficient) in form.Terms)
        {
            Quantity unit = term.IsProduct ? Vector(term.Left).Dot(Vector(term.Right))
                : term == Term.One ? 1
                : kind == ValueKind.Point ? Vector(term.Left)
                : (Quantity)Scalar.Variable(null, Index(ValueKind.Scalar, term.Left));
            sum += Values.AsNumber(coefficient) * unit;
        }
        return sum;
    }

    /// <summary>A point that means this multiple of another.</summary>
    public Point Multiple(Formula factor, Point point)
    {
        var multiple = new Point(null, RationalVector.Unit(nextMultiple++));
        Bind(multiple, factor * Meaning(point));
        return multiple;
    }

    /// <summary>A scalar expression that means this multiple of another.</summary>
    public Scalar Multiple(Formula factor, Scalar scalar)
    {
        multiples[nextMultiple] = (factor, scalar);
        return Scalar.Variable(null, nextMultiple++);
    }

    /// <summary>A new basis vector that means this point.</summary>
    public Point StandIn(Form point)
    {
        Point vector = problem.NewBasisVector("@");
        Bind(vector, point);
        return vector;
    }

    /// <summary>
    /// The point itself if its coefficients are fixed, so that its blocks are those of its parts; else a stand-in.
    /// </summary>
    public Point Closest(Form point) =>
        point.Terms.Values.All(coefficient => coefficient.Constant is not null)
            ? Formal(ValueKind.Point, point).Point
            : StandIn(point);

    public void Bind(Point vector, Form meaning) => meanings.Add((ValueKind.Point, vector.Coordinates.Indices[0]), meaning);

    /// <summary>An operator and an indicator have the value 0, which needs no meaning.</summary>
    public void Bind(Scalar value, Form meaning)
    {
        if (!value.Values.IsZero)
        {
            meanings.Add((ValueKind.Scalar, value.Values.Indices[0]), meaning);
        }
    }

    /// <summary>Makes an unknown of the run for each one of the problem that has no meaning yet.</summary>
    public void BindTheRest()
    {
        for (int index = 0; index < problem.BasisNames.Count; index++)
        {
            Meaning(ValueKind.Point, index);
        }
        for (int index = 0; index < problem.ValueNames.Count; index++)
        {
            Meaning(ValueKind.Scalar, index);
        }
    }

    private Point Vector(string name) => new(null, RationalVector.Unit(Index(ValueKind.Point, name)));

    private int Index(ValueKind kind, string name)
    {
        if (!indices.TryGetValue((kind, name), out int index))
        {
            RationalVector unit =
                kind == ValueKind.Point ? problem.NewBasisVector(name).Coordinates : problem.NewValue(name).Values;
            index = indices[(kind, name)] = unit.Indices[0];
            meanings.Add((kind, index), Form.Of(name));
        }
        return index;
    }

    private Form Meaning(ValueKind kind, RationalVector vector) =>
        Form.Sum(vector.Entries().Select(entry => entry.Value * Meaning(kind, entry.Index)));

    private Form Meaning(ValueKind kind, int index)
    {
        if (!meanings.TryGetValue((kind, index), out Form? meaning))
        {
            // The calls of a class's rule are no unknowns of the run.
            meaning = meanings[(kind, index)] = index >= ClassRule.FirstFormal
                ? Form.Of(RuleName(kind, index - ClassRule.FirstFormal))
                : newUnknown(kind, (kind == ValueKind.Point ? problem.BasisNames : problem.ValueNames)[index]);
            indices[(kind, meaning.Names.Single())] = index;
        }
        return meaning;
    }
}
