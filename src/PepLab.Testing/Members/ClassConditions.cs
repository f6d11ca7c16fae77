using PepLab.Modeling;

namespace PepLab.Testing.Members;

/// <summary>
/// A class's conditions on three calls, which the class itself has stated for a scratch oracle. All that a cross-check
/// knows of a class is read from them.
/// </summary>
/// <remarks>
/// The first call stands for a member's anchor, and is a solution of the oracle alone if the model has one. A matrix
/// condition gives its diagonal, which is all that it asks of an affine member. A refinement's conditions follow from
/// the others for every real member, and are left out.
/// </remarks>
internal sealed class ClassConditions
{
    private const int Calls = 3;

    /// <summary>A member's answers are computed, and may keep only half their digits.</summary>
    private const double Tolerance = 1e-6;

    private readonly Oracle probe;
    private readonly Condition[] conditions;
    private readonly NumericCondition[] rounded;

    /// <param name="oracle">
    /// An oracle of a problem that is not used again, since the scratch calls are added to it.
    /// </param>
    /// <exception cref="InputException">The conditions are about more than the calls.</exception>
    public ClassConditions(Oracle oracle)
    {
        PepProblem problem = oracle.Problem;
        HasSolution = oracle.OwnSolutions.Count > 0 && !oracle.Class.IsLinear;
        bool isFixedPoint = HasSolution && !oracle.OwnSolutions[0].G.Coordinates.IsZero;
        probe = new(problem, $"{oracle.Name}.probe", oracle.Class);
        probe.Start();
        if (HasSolution && probe.Samples.Count == 0)
        {
            Point solution = problem.NewBasisVector("solution");
            probe.OwnSolutions.Add(probe.Record(solution, isFixedPoint ? solution : Point.Zero, SampleOrigin.Solution));
        }
        while (probe.Samples.Count < Calls)
        {
            probe.Answer(problem.NewBasisVector("point"));
        }
        while (oracle.Class is { IsLinear: true, AdjointSign: null } && probe.AdjointSamples.Count < Calls)
        {
            probe.Adjoint(problem.NewBasisVector("point"));
        }
        conditions = [.. Stated(probe)];
        RefuseOtherUnknowns(oracle);
        rounded = [.. conditions.Select(condition => new NumericCondition(condition))];
    }

    /// <summary>Whether the first call is a minimizer, a zero or a fixed point.</summary>
    public bool HasSolution { get; }

    /// <summary>
    /// Each homogeneous inequality as a + b·z + c·z² ≤ 0, on the map x ↦ z·x of the line or the function z·x²/2.
    /// </summary>
    /// <param name="withAnchor">
    /// False leaves out those about the first call, such as that a minimizer is global.
    /// </param>
    public IEnumerable<(Rational A, Rational B, Rational C)> OnMultiplesOfIdentity(bool withAnchor)
    {
        Rational At(Scalar excess, Rational z)
        {
            var vectors = new Dictionary<int, Rational>();
            var values = new Dictionary<int, Rational>();
            foreach ((int x, Sample call) in probe.Samples.Index().Concat(probe.AdjointSamples.Index()))
            {
                Assign(vectors, call.G.Coordinates, z * x);
                Assign(vectors, call.X.Coordinates, x);
                Assign(values, call.F.Values, z * x * x / 2);
            }
            static Rational Sum(RationalVector combination, Dictionary<int, Rational> known) => combination.Entries()
                .Aggregate(Rational.Zero, (sum, entry) => sum + entry.Value * known.GetValueOrDefault(entry.Index));
            return excess.Terms.Aggregate(
                Sum(excess.Values, values),
                (sum, term) => sum + term.Coefficient * Sum(term.Left, vectors) * Sum(term.Right, vectors));
        }

        return
            from condition in conditions
            where !condition.IsEquality && condition.Excess.Constant.IsZero
            where withAnchor || !Reads(condition, probe.Samples[0])
            let below = At(condition.Excess, -1)
            let middle = At(condition.Excess, 0)
            let above = At(condition.Excess, 1)
            select (middle, (above - below) / 2, (above + below) / 2 - middle);
    }

    /// <summary>
    /// The largest factor by which jets may be scaled within the bounds of the class, such as ‖g‖ ≤ M.
    /// </summary>
    /// <param name="jets">The anchor comes first.</param>
    /// <param name="center">The center of the class's ball, if it has one.</param>
    public double Room(Jet[] jets, double[] center)
    {
        NumericCondition[] bounds = [.. rounded.Where(condition => condition.Constant < 0)];
        return (
            from calls in bounds.Length == 0 ? [] : Triples(new(jets, []), center, leastSlope: 0)
            from bound in bounds
            let used = bound.Variable(calls).Value
            where used > 0
            select Math.Sqrt(-bound.Constant / used)).Append(double.PositiveInfinity).Min();
    }

    /// <summary>
    /// Whether the anchor, which comes first, meets the conditions with every two of the other calls.
    /// </summary>
    /// <param name="calls">The calls.</param>
    /// <param name="center">The center of the class's ball, if it has one.</param>
    /// <param name="leastSlope">Answers below this multiple of the points still have the rounding of that size.</param>
    public bool HoldOn(Jets calls, double[] center, double leastSlope) =>
        Triples(calls, center, leastSlope).All(triple => rounded.All(condition => Holds(condition, triple)));

    private static bool Holds(NumericCondition condition, Assignment triple)
    {
        (double variable, double size) = condition.Variable(triple);
        double excess = variable + condition.Constant;
        return (condition.IsEquality ? Math.Abs(excess) : excess) <= Tolerance * (size + Math.Abs(condition.Constant));
    }

    private static IEnumerable<Condition> Stated(Oracle probe)
    {
        (List<Condition> singles, List<PairFamily> families, List<MatrixCondition> matrices) = ([], [], []);
        probe.Class.AddConditions(probe, singles, families, matrices);
        HashSet<int> refinement = [.. probe.Unknowns.Select(unknown => unknown.Values.Indices[0])];
        return singles
            .Concat(families.SelectMany(family => family.Pairs().Select(pair => family.At(pair.First, pair.Second))))
            .Concat(matrices.Where(matrix => matrix.Form is not null).SelectMany(matrix =>
                Enumerable.Range(0, matrix.Order)
                    .Select(i => new Condition(matrix.Name, -matrix.Entry(i, i), IsEquality: false))))
            .Where(condition => !refinement.Overlaps(ValuesOf(condition)));
    }

    private static IEnumerable<int> Indices(IEnumerable<RationalVector> vectors) =>
        vectors.SelectMany(vector => vector.Indices.ToArray());

    private static IEnumerable<int> VectorsOf(Condition condition) =>
        Indices(condition.Excess.Terms.SelectMany(term => new[] { term.Left, term.Right }));

    private static IEnumerable<int> ValuesOf(Condition condition) => Indices([condition.Excess.Values]);

    private static bool Reads(Condition condition, Sample call) =>
        VectorsOf(condition).Intersect(Indices([call.X.Coordinates])).Any()
        || ValuesOf(condition).Intersect(Indices([call.F.Values])).Any();

    /// <summary>Gives a call's vector or value to the unknown that it is; a stated 0 has none.</summary>
    private static void Assign<T>(Dictionary<int, T> unknowns, RationalVector unit, T value)
    {
        if (!unit.IsZero)
        {
            unknowns[unit.Indices[0]] = value;
        }
    }

    private void RefuseOtherUnknowns(Oracle oracle)
    {
        Sample[] calls = [.. probe.Samples, .. probe.AdjointSamples];
        IEnumerable<Point> points =
            calls.SelectMany(call => new[] { call.X, call.G }).Append(probe.Center ?? Point.Zero);
        HashSet<int> ownVectors = [.. Indices(points.Select(point => point.Coordinates))];
        HashSet<int> ownValues = [.. Indices(calls.Select(call => call.F.Values))];
        bool readsOthers = conditions.Any(condition =>
            !ownVectors.IsSupersetOf(VectorsOf(condition)) || !ownValues.IsSupersetOf(ValuesOf(condition)));
        if (readsOthers)
        {
            throw new InputException(
                $"A cross-check cannot make members of {oracle.Name} : {oracle.Class.Text}. "
                + "Its conditions tie the answers to other unknowns of the model, such as a partition's blocks, "
                + "so they do not define a member by itself.");
        }
    }

    private IEnumerable<Assignment> Triples(Jets jets, double[] center, double leastSlope)
    {
        Jet[] all = [.. jets.Calls, .. jets.AdjointCalls];
        double reach = all.Max(jet => jet.Point.Norm());
        double slope = Math.Max(all.Max(jet => jet.Slope.Norm()), leastSlope * reach);
        var sizes = new Sizes(reach, slope, all.Max(jet => Math.Abs(jet.Value)) + reach * slope);
        return
            from second in Enumerable.Range(0, jets.Calls.Length)
            from first in Enumerable.Range(0, second + 1)
            select Place(jets, [0, first, second], center, sizes);
    }

    private Assignment Place(Jets jets, int[] chosen, double[] center, Sizes sizes)
    {
        var unknowns = new Assignment(center.Length, [], []) { ValueSize = sizes.Value };
        void Add(IReadOnlyList<Sample> samples, Jet[] calls)
        {
            foreach ((Sample sample, int k) in samples.Zip(calls.Length == 0 ? [] : chosen))
            {
                Jet call = calls[k % calls.Length];
                Assign(unknowns.Vectors, sample.G.Coordinates, call.Slope);
                Assign(unknowns.Vectors, sample.X.Coordinates, call.Point);
                Assign(unknowns.Values, sample.F.Values, call.Value);
                Assign(unknowns.VectorSizes, sample.G.Coordinates, sizes.Slope);
                Assign(unknowns.VectorSizes, sample.X.Coordinates, sizes.Point);
            }
        }

        Add(probe.Samples, jets.Calls);
        Add(probe.AdjointSamples, jets.AdjointCalls);
        // The center may be a combination of the model's points. The first of them carries it, and the others are 0.
        foreach ((int index, Rational weight) in (probe.Center ?? Point.Zero).Coordinates.Entries().Take(1))
        {
            unknowns.Vectors[index] = center.Times(1 / weight.ToDouble());
        }
        return unknowns;
    }

    /// <summary>The largest among some calls, which the rounding in each of them is relative to.</summary>
    private sealed record Sizes(double Point, double Slope, double Value);
}
