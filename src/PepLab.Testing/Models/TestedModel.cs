using PepLab.Modeling;
using PepLab.Testing.Members;

namespace PepLab.Testing.Models;

/// <summary>
/// A model, cut open between its method and its measure, so that someone's code can take the method's place.
/// </summary>
internal sealed class TestedModel
{
    private readonly BasisVector?[] basis;
    private readonly Dictionary<RationalVector, (int Index, double Weight)[]> rounded =
        new(ReferenceEqualityComparer.Instance);

    /// <exception cref="InputException">
    /// The model has a class without members, or an unknown that no call gives.
    /// </exception>
    public TestedModel(PepProblem problem)
    {
        Origin = problem.Origin is ModelOrigin origin && origin.Calls == problem.Transcript.Count
            ? origin
            : throw new InputException(
                "A cross-check needs the names of a model's text. Pass what PepModel.Build returned, unchanged.");
        PepModel source = PepModel.Parse(Origin.Text);
        var survey = new PointLog(new Dictionary<int, string>());
        PepProblem scratch = source.Watch(Origin.Parameters, survey);
        var log = new PointLog(survey.FindOutputs());
        (Problem, Opened) = (problem, source.Watch(Origin.Parameters, log));

        Oracles = [.. Opened.Oracles.Cast<Oracle>()];
        basis = new BasisVector?[Opened.BasisNames.Count];
        DefinePoints(log);
        Array.ForEach(Oracles, DefineAnswers);
        Classes = Oracles.Zip(scratch.Oracles.Cast<Oracle>())
            .ToDictionary(twins => twins.First, twins => new MemberClass(twins.Second, TypicalStep(twins.First)));
        RefuseOtherUnknowns();

        Callable = new(log.Oracles);
        foreach (Oracle oracle in Oracles)
        {
            Callable[oracle.Name] = new(Opened.Recorder, [(1, oracle)]);
        }
        Parameters = Origin.Parameters.ToDictionary(entry => entry.Key, entry => entry.Value.ToDouble());
        foreach (Coefficient tuned in problem.Coefficients.All)
        {
            Parameters[tuned.Name] = tuned.Value.ToDouble();
        }
        Method = Needed(All<OutputVector>().Select(output => output.Vector.Argument));
    }

    public ModelOrigin Origin { get; }

    /// <summary>The model as it was written.</summary>
    public PepProblem Problem { get; }

    /// <summary>The model with a new point for each output. All else here is about this one.</summary>
    public PepProblem Opened { get; }

    public Oracle[] Oracles { get; }

    public Dictionary<Oracle, MemberClass> Classes { get; }

    /// <summary>What the code may call, by name.</summary>
    public Dictionary<string, OracleSum> Callable { get; }

    /// <summary>The parameters and the tuned coefficients.</summary>
    public Dictionary<string, double> Parameters { get; }

    public List<StatedAnswer> Stated { get; } = [];

    /// <summary>The call that each function value belongs to, by the value's index.</summary>
    public Dictionary<int, (Oracle Oracle, Point At)> Values { get; } = [];

    /// <summary>The basis vectors that the model's own method goes through.</summary>
    public SortedSet<int> Method { get; }

    /// <summary>How many calls the model's own method makes.</summary>
    public int MethodCalls => Method.Count(index => this[index] is AnswerVector);

    public string[] InputNames => [.. All<InputVector>().Select(input => input.Vector.Name)];

    public string[] OutputNames => [.. All<OutputVector>().Select(output => output.Vector.Name)];

    /// <summary>
    /// The solutions that must be 0: those assumed to be, and those that the method reads, as the code is not told
    /// them.
    /// </summary>
    public string[] Pinned => [.. All<SolutionVector>()
        .Where(entry => Method.Contains(entry.Index)
            || Opened.Assumptions.Any(assumption => SaysZero(assumption, entry.Index)))
        .Select(entry => entry.Vector.Key)];

    /// <summary>
    /// Where an indicator's value is taken. It is 0 in the model's expressions, and infinite outside the set.
    /// </summary>
    public IEnumerable<(Oracle Set, Point At)> Memberships =>
        from oracle in Oracles
        where Classes[oracle].IsSet
        from sample in oracle.Samples
        where sample.Origin == SampleOrigin.ValueOnly
        select (oracle, sample.X);

    public BasisVector this[int index] => basis[index]!;

    /// <summary>
    /// The index of the basis vector that was made as this call's answer; null if the answer was stated.
    /// </summary>
    public static int? OwnAnswer(Oracle oracle, Sample call, bool isAdjoint = false)
    {
        string name = $"{(oracle.IsFunction ? "∂" : "")}{oracle.Name}{(isAdjoint ? "'" : "")}[{call.Label}]";
        return call.G.Coordinates.Indices is [int index] && oracle.Problem.BasisNames[index] == name ? index : null;
    }

    public IEnumerable<(int Index, T Vector)> All<T>()
        where T : BasisVector =>
        basis.Index().Where(entry => entry.Item is T).Select(entry => (entry.Index, (T)entry.Item!));

    /// <summary>A combination's weights in floating point.</summary>
    public (int Index, double Weight)[] Weights(RationalVector combination)
    {
        if (!rounded.TryGetValue(combination, out (int, double)[]? weights))
        {
            weights = rounded[combination] = [.. combination.Entries()
                .Select(entry => (entry.Index, entry.Value.ToDouble()))];
        }
        return weights;
    }

    private static int IndexOf(Point basisVector) => basisVector.Coordinates.Indices[0];

    private static bool SaysZero(Condition assumption, int index) =>
        assumption.Excess is { Terms: [{ Coefficient.Sign: > 0 } square], Values.IsZero: true, Constant.IsZero: true }
        && square.Left.Equals(RationalVector.Unit(index)) && square.Right.Equals(square.Left);

    /// <summary>The basis vectors that these combinations depend on.</summary>
    private SortedSet<int> Needed(IEnumerable<RationalVector> combinations)
    {
        var needed = new SortedSet<int>(combinations.SelectMany(combination => combination.Indices.ToArray()));
        for (int index = basis.Length - 1; index >= 0; index--)
        {
            needed.UnionWith(needed.Contains(index) ? this[index].Argument.Indices.ToArray() : []);
        }
        return needed;
    }

    private void DefinePoints(PointLog log)
    {
        foreach ((NamedPoint input, string name)
            in log.Inputs.Zip(PointLog.Distinguished(log.Inputs.Select(input => input.Name))))
        {
            basis[IndexOf(input.Point)] = new InputVector(Opened.BasisNames[IndexOf(input.Point)], name);
        }
        // A class that is defined through a solution has it even if the model never asks for it.
        IEnumerable<Solution> implied =
            from oracle in Oracles
            where oracle.Class.HasMinimizer
            select new Solution(
                oracle.OwnSolutions[0].X, oracle.IsFunction ? "minimizer" : "zero", new(Opened.Recorder, [(1, oracle)]));
        foreach (Solution solution in implied.Concat(log.Solutions))
        {
            basis[IndexOf(solution.Point)] = new SolutionVector(Opened.BasisNames[IndexOf(solution.Point)], solution);
        }
        foreach ((string name, (Point standIn, Point own)) in log.Outputs)
        {
            basis[IndexOf(standIn)] = new OutputVector(name) { Argument = own.Coordinates };
        }
    }

    private void DefineAnswers(Oracle oracle)
    {
        if ((oracle.Center ?? Point.Zero).Coordinates.Indices is [int center]
            && Opened.BasisNames[center] == $"{oracle.Name}.center")
        {
            basis[center] = new HiddenVector(Opened.BasisNames[center], oracle);
        }
        foreach (Sample call in oracle.Samples)
        {
            DefineAnswer(oracle, call, CallKind.Explicit);
            if (call.F.Values.Indices is [int value])
            {
                Values.TryAdd(value, (oracle, call.X));
            }
        }
        foreach (Sample call in oracle.AdjointSamples)
        {
            DefineAnswer(oracle, call, CallKind.Adjoint);
        }
    }

    private void DefineAnswer(Oracle oracle, Sample call, CallKind kind)
    {
        int? own = OwnAnswer(oracle, call, kind == CallKind.Adjoint);
        if (own is null || call.Origin == SampleOrigin.Solution)
        {
            Stated.Add(new(oracle, kind, call));
        }
        if (own is not int index)
        {
            return;
        }
        RationalVector at = call.X.Coordinates;
        if (!at.IsZero && at.Indices[^1] > index)
        {
            throw new InputException(
                $"The model takes an implicit step on a sum with {oracle.Name}, which a cross-check cannot answer.");
        }
        // The point of an implicit step holds its own answer: x = y − step·g.
        Rational step = -at[index];
        basis[index] = call.Origin == SampleOrigin.Solution
            ? new HiddenVector(Opened.BasisNames[index], oracle, basis[IndexOf(call.X)] as SolutionVector)
            : new AnswerVector(oracle, step.IsZero ? kind : CallKind.Implicit, step)
            {
                Argument = at.AddScaled(step, call.G.Coordinates),
            };
    }

    /// <summary>Midway between the least and the largest step, in the logarithm.</summary>
    private double TypicalStep(Oracle oracle)
    {
        double[] steps = [.. basis.OfType<AnswerVector>()
            .Where(answer => answer.Oracle == oracle && answer.Kind == CallKind.Implicit)
            .Select(answer => answer.Step.ToDouble())];
        return steps.Length == 0 ? 1 : Math.Sqrt(steps.Min() * steps.Max());
    }

    private void RefuseOtherUnknowns()
    {
        // The scalars of a refinement only make a class's conditions sharper, and no instance needs them.
        HashSet<int> ofClasses =
            [.. Oracles.SelectMany(oracle => oracle.Unknowns).Select(scalar => scalar.Values.Indices[0])];
        string? unknown = Opened.BasisNames.Where((_, index) => basis[index] is null)
            .Concat(Opened.ValueNames.Where((_, index) => !Values.ContainsKey(index) && !ofClasses.Contains(index)))
                .FirstOrDefault();
        if (unknown is not null)
        {
            throw new InputException(
                $"A cross-check cannot run this model: its unknown '{unknown}' is no named point(), solution "
                + "or oracle's answer. Of the steps, only prox and resolvent have a call.");
        }
        if (Opened.AssumesMatrices)
        {
            throw new InputException(
                "A cross-check cannot run this model: it cannot make instances that meet 'assume psd'.");
        }
    }
}
