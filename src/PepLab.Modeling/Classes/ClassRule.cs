namespace PepLab.Modeling;

/// <summary>One call of a function or an operator.</summary>
public sealed class RuleCall
{
    internal RuleCall(Point x, Point g, Scalar f) => (X, G, F) = (x, g, f);

    /// <summary>The argument.</summary>
    public Point X { get; }

    /// <summary>The answer: a gradient, or an element of the operator's image.</summary>
    public Point G { get; }

    /// <summary>The function's value; 0 for an operator.</summary>
    public Scalar F { get; }
}

/// <summary>The calls that a rule is about.</summary>
internal enum RuleReach
{
    Call,
    Pair,

    /// <summary>Any call, and then one of the oracle's own solutions.</summary>
    Solution,
}

/// <summary>A condition that every member of a user's class meets. It may also mention points of the problem.</summary>
/// <remarks>It is stated once, on formal calls, whose coordinates lie beyond those of any problem.</remarks>
public sealed class ClassRule
{
    internal const int FirstFormal = 1 << 30;

    internal ClassRule(RuleReach reach, Relation relation) => (Reach, Relation) = (reach, relation);

    internal RuleReach Reach { get; }

    internal Relation Relation { get; }

    /// <summary>Whether it is an inequality in nothing but two calls, as a <see cref="PairFamily"/> must be.</summary>
    internal bool IsFamily => Reach == RuleReach.Pair && !Relation.IsEquality && IsInCallsAlone;

    /// <summary>Whether it mentions no point or value of the problem.</summary>
    internal bool IsInCallsAlone =>
        Relation.Excess.Terms.SelectMany(term => new[] { term.Left, term.Right }).Append(Relation.Excess.Values)
            .All(vector => vector.Entries().All(entry => entry.Index >= FirstFormal));

    /// <summary>A condition on every call.</summary>
    public static ClassRule ForEachCall(Func<RuleCall, Relation> condition) =>
        new(RuleReach.Call, condition(Formal(0)));

    /// <summary>A condition on every two calls, in either order.</summary>
    public static ClassRule ForEachPair(Func<RuleCall, RuleCall, Relation> condition) =>
        new(RuleReach.Pair, condition(Formal(0), Formal(1)));

    /// <summary>
    /// A condition on every call and, second, every minimizer, zero or fixed point of this oracle alone.
    /// </summary>
    public static ClassRule ForEachSolution(Func<RuleCall, RuleCall, Relation> condition) =>
        new(RuleReach.Solution, condition(Formal(0), Formal(1)));

    internal static RuleCall Formal(int k) => new(
        new(null, RationalVector.Unit(FirstFormal + 2 * k)),
        new(null, RationalVector.Unit(FirstFormal + 2 * k + 1)),
        Scalar.Variable(null, FirstFormal + k));

    /// <summary>
    /// The excess at two calls. In a product of an answer and arguments, the arguments go on the right.
    /// </summary>
    internal Scalar At(Sample a, Sample b)
    {
        Point[] atoms = [a.X, a.G, b.X, b.G];
        Point Place(RationalVector vector) => vector.Entries().Aggregate(Point.Zero, (sum, entry) =>
            sum + entry.Value * (entry.Index >= FirstFormal ? atoms[entry.Index - FirstFormal] : new(
                null, RationalVector.Unit(entry.Index))));

        Scalar excess = Relation.Excess.Constant;
        foreach ((Rational coefficient, RationalVector left, RationalVector right) in Relation.Excess.Terms)
        {
            bool isReversed = !HasAnswer(left) && HasAnswer(right);
            excess += coefficient * (isReversed ? Place(right).Dot(Place(left)) : Place(left).Dot(Place(right)));
        }
        foreach ((int index, Rational weight) in Relation.Excess.Values.Entries())
        {
            excess += weight * (index < FirstFormal ? Scalar.Variable(null, index) : index == FirstFormal ? a.F : b.F);
        }
        return excess;
    }

    /// <summary>Whether a family's condition is the same for (a, b) and for (b, a).</summary>
    internal bool IsSymmetric()
    {
        (Sample a, Sample b) = (Sample.Formal(0), Sample.Formal(1));
        Scalar difference = At(a, b) - At(b, a);
        bool Cancels(int i, int j) => difference.Terms.Aggregate(Rational.Zero, (sum, term) =>
            sum + term.Coefficient * (term.Left[i] * term.Right[j] + term.Left[j] * term.Right[i])).IsZero;
        return difference.Values.IsZero
            && Enumerable.Range(0, 4).All(i => Enumerable.Range(0, i + 1).All(j => Cancels(i, j)));
    }

    /// <summary>The condition in the language, with these names for the problem's own vectors and values.</summary>
    internal string Text(Func<int, string> vectorName, Func<int, string> valueName, bool isFunction)
    {
        string[] points = ["x_a", "g_a", "x_b", "g_b"], values = isFunction ? ["f_a", "f_b"] : ["0", "0"];
        string Vector(RationalVector vector) => Sum(vector.Entries().Select(entry =>
            (entry.Value, entry.Index >= FirstFormal ? points[entry.Index - FirstFormal] : vectorName(entry.Index))));
        string Product(GramTerm term) =>
            term.Left.Equals(term.Right)
                ? $"sqnorm({Vector(term.Left)})"
                : $"dot({Vector(term.Left)}, {Vector(term.Right)})";

        Scalar excess = Relation.Excess;
        IEnumerable<(Rational, string)> terms = excess.Values.Entries()
            .Select(entry =>
                (entry.Value, entry.Index >= FirstFormal ? values[entry.Index - FirstFormal] : valueName(entry.Index)))
            .Concat(excess.Terms.Select(term => (term.Coefficient, Product(term))));
        return $"{Sum(terms)} {(Relation.IsEquality ? "==" : "<=")} {-excess.Constant}";
    }

    private static bool HasAnswer(RationalVector vector) =>
        !vector[FirstFormal + 1].IsZero || !vector[FirstFormal + 3].IsZero;

    private static string Sum(IEnumerable<(Rational Weight, string Name)> terms) =>
        string.Concat(terms.Select((term, k) =>
        {
            string sign = term.Weight.Sign < 0 ? (k == 0 ? "-" : " - ") : (k == 0 ? "" : " + ");
            Rational size = Rational.Abs(term.Weight);
            return size == 1 ? sign + term.Name : $"{sign}{size} * {term.Name}";
        }).DefaultIfEmpty("0"));
}
