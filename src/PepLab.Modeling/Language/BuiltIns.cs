using System.Collections.Immutable;
using PepLab.Modeling.Numbers;
using static PepLab.Modeling.Language.Values;

namespace PepLab.Modeling.Language;

/// <summary>A function of the language. Only steps have a summary, for the catalog.</summary>
internal sealed record BuiltIn(Signature Signature, string? Summary, Func<Evaluator, object?[], object> Run)
{
    /// <summary>
    /// Whether it deals with inexact arguments itself. The others get what enters the problem in their place.
    /// </summary>
    public bool TakesInexact { get; init; }

    /// <summary>The first rules that know it.</summary>
    public Semantics Since { get; init; } = Semantics.Format1;

    /// <summary>Whether it only computes, and so may be used on the formal calls of a class's rule.</summary>
    public bool IsPure { get; init; }

    public object Invoke(Evaluator evaluator, object?[] arguments)
    {
        if (Since > Semantics.Format1)
        {
            evaluator.Arithmetic.RequireFormat2();
        }
        if (IsPure && arguments.OfType<Unknown>().FirstOrDefault() is Unknown unknown)
        {
            return unknown;
        }
        if (arguments is [Conjugate dual, ..] && Signature.Name is "grad" or "prox" or "minimizer")
        {
            return dual.Run(evaluator, Signature.Name, arguments);
        }
        object result = Run(
            evaluator,
            TakesInexact
                ? arguments
                : [.. arguments.Select(given => given is null ? null : evaluator.Arithmetic.Enter(given))]);
        return result is Quantity quantity ? quantity.Value : result;
    }
}

/// <summary>
/// What a step gives. An assignment to several names takes the first few, and anything else takes the first.
/// </summary>
internal sealed record StepOutputs(params object[] Items);

/// <summary>The functions of the language. A model's own function or operator of the same name comes first.</summary>
internal static class BuiltIns
{
    public static IReadOnlyList<BuiltIn> All { get; } =
    [
        Plain("point", "", (e, _) => e.Recorder.NewPoint(e.NewName)),
        Plain("scalar", "", (e, _) => e.Recorder.NewScalar(e.NewName)),
        Plain("minimizer", "f", (e, p) => AsFunction(p[0]).Solution(e.NewName)),
        Plain("zero", "M", (e, p) => AsOperator(p[0]).Solution(e.NewName)),
        Plain("fixed_point", "T", (e, p) => AsOperator(p[0]).Solution(e.NewName, isFixedPoint: true)),
        Plain("displacement", "T", (e, p) => AsOperator(p[0]).Displacement(e.NewName)),
        Plain("grad", "f, x", (e, p) => e.Arithmetic.Weigh(AsFunction(p[0]), AsFunction(p[0]).Answers(e.Point(p[1])))),
        Plain("adjoint", "B, y", (e, p) =>
            e.Arithmetic.Weigh(AsOperator(p[0]), AsOperator(p[0]).Adjoints(e.Point(p[1])))),
        Plain("subdifferential", "f", (_, p) => AsFunction(p[0]) with { IsFunction = false }),
        Open("partition", "d", Partition),
        Open("block", "P, k, x", Block),
        Plain("sqnorm", "x", (e, p) => e.Point(p[0]).SquaredNorm) with { IsPure = true },
        Added("norm", "x", (e, p) =>
            new NormSum([(Rational.One, e.EnteredPoint(p[0]).SquaredNorm.Value)], Rational.Zero)),
        Added("conjugate", "f", (_, p) => Conjugate.Of(p[0])),
        Added("exp", "a", (e, p) => e.Arithmetic.Evaluate(Elementary.Exp, Number(p[0]))),
        Added("log", "a", (e, p) => e.Arithmetic.Evaluate(Elementary.Log, Number(p[0]))),
        Added("sin", "a", (e, p) => e.Arithmetic.Evaluate(Elementary.Sin, Number(p[0]))),
        Added("cos", "a", (e, p) => e.Arithmetic.Evaluate(Elementary.Cos, Number(p[0]))),
        Added("round", "a, digits?", (e, p) =>
            Round(e, Number(p[0]), AsCount(e.Arithmetic.Whole(p[1] ?? Rational.Zero)))),
        Added("prod", "list", (e, p) =>
            AsList(p[0]).Aggregate((object)Rational.One, (all, next) => e.Apply("*", all, Number(next)))),
        Plain("dot", "x, y", (e, p) => e.Point(p[0]).Dot(e.Point(p[1]))) with { IsPure = true },
        Pure("sqrt", "a", (e, p) => e.Apply("^", Number(p[0]), new Rational(1, 2))),
        Pure("abs", "a", (e, p) => e.Arithmetic.Abs(Number(p[0]))),
        Pure("floor", "a", (e, p) => e.Arithmetic.Floor(Number(p[0]))),
        Pure("ceil", "a", (e, p) => e.Arithmetic.Ceiling(Number(p[0]))),
        Pure("mod", "a, b", (e, p) => Modulo(e, Number(p[0]), Number(p[1]))),
        Pure("min", "numbers...", (e, p) => Extreme(e, p, -1)),
        Pure("max", "numbers...", (e, p) => Extreme(e, p, 1)),
        Plain("rounding", "relative, claim", DeclareRounding) with { Since = Semantics.Format2 },
        Plain("not", "condition", (_, p) => !AsTruth(p[0])) with { IsPure = true },
        Pure("len", "list", (_, p) => (Rational)AsList(p[0]).Count),
        Pure("concat", "lists...", Flatten),
        Pure("sum", "list", (e, p) => Sum(e, AsList(p[0]))),
        Pure("mean", "list", (e, p) => e.Apply("/", Sum(e, NotEmpty(AsList(p[0]))), (Rational)AsList(p[0]).Count)),
        OpenStep("prox", "f, step, x", "Proximal step, or projection", (e, p) => ImplicitStep(e, AsFunction(p[0]), p)),
        OpenStep("resolvent", "M, step, x", "Resolvent of an operator", (e, p) => ImplicitStep(e, AsOperator(p[0]), p)),
        Step("line_search", "f, x, directions...", "Exact search over a line or a span", LineSearch),
        Step("linear_min", "f, d", "Minimizer of f + <d, .>: the Frank-Wolfe step on an indicator",
            (e, p) => AsFunction(p[0]).ShiftedMinimizer(-e.Point(p[1]), e.NewName)),
        Step("shifted_min", "f, d", "Minimizer of f - <d, .>", (e, p) =>
            AsFunction(p[0]).ShiftedMinimizer(e.Point(p[1]), e.NewName)),
        Step("inexact_grad", "f, x, absolute?, relative?", "Gradient or image with a bounded error", InexactGradient),
        Step("eps_subgradient", "f, x, eps", "Any ε-subgradient",
            (e, p) => AsFunction(p[0])
                .EpsilonSubgradient(e.Point(p[1]), e.Arithmetic.As(ValueKind.Scalar, p[2]), e.NewName)),
        OpenStep("inexact_prox", "f, step, x", "Proximal step up to a primal-dual gap",
            (e, p) => InexactStep(e, AsFunction(p[0]), p, InexactProxKind.PrimalDualGap)),
        OpenStep("inexact_resolvent", "M, step, x", "Resolvent or proximal step up to a residual",
            (e, p) => InexactStep(e, AsOracle(p[0]), p, InexactProxKind.Residual)),
        OpenStep("eps_prox", "f, step, x", "Proximal step along an ε-subgradient",
            (e, p) => InexactStep(e, AsFunction(p[0]), p, InexactProxKind.EpsilonSubgradient)),
        OpenStep("bregman_grad", "h, step, s, g", "Mirror step with the kernel h", BregmanGradient),
        OpenStep("bregman_prox", "f, h, step, s", "Proximal step with the kernel h", BregmanProx),
    ];

    public static IReadOnlyDictionary<string, BuiltIn> ByName { get; } =
        All.ToDictionary(builtIn => builtIn.Signature.Name);

    private static BuiltIn Plain(string name, string parameters, Func<Evaluator, object?[], object> run) =>
        new(new(name, parameters), null, run);

    private static BuiltIn Step(
        string name,
        string parameters,
        string summary,
        Func<Evaluator, object?[], object> run) => new(new(name, parameters), summary, run);

    /// <summary>A function that sees inexact values as they are.</summary>
    private static BuiltIn Open(string name, string parameters, Func<Evaluator, object?[], object> run) =>
        Plain(name, parameters, run) with { TakesInexact = true };

    private static BuiltIn Pure(string name, string parameters, Func<Evaluator, object?[], object> run) =>
        Open(name, parameters, run) with { IsPure = true };

    /// <summary>A pure function that format 1 does not have.</summary>
    private static BuiltIn Added(string name, string parameters, Func<Evaluator, object?[], object> run) =>
        Pure(name, parameters, run) with { Since = Semantics.Format2 };

    /// <summary>A step whose result is a combination of its arguments, and so carries their errors on.</summary>
    private static BuiltIn OpenStep(
        string name,
        string parameters,
        string summary,
        Func<Evaluator, object?[], object> run) => Step(name, parameters, summary, run) with { TakesInexact = true };

    private static object Number(object? value) =>
        IsNumber(value) || value is Unknown ? value! : throw Expected("a number", value);

    private static Quantity Point(this Evaluator evaluator, object? entered) =>
        evaluator.Arithmetic.As(ValueKind.Point, entered);

    private static Quantity EnteredNumber(this Evaluator evaluator, object? value) =>
        evaluator.Entered(ValueKind.Number, value);

    private static Quantity EnteredPoint(this Evaluator evaluator, object? value) =>
        evaluator.Entered(ValueKind.Point, value);

    private static object Floor(Evaluator evaluator, object number) =>
        number is Unknown ? number : evaluator.Arithmetic.Floor(number);

    private static object Modulo(Evaluator evaluator, object a, object b) =>
        evaluator.Apply("-", a, evaluator.Apply("*", b, Floor(evaluator, evaluator.Apply("/", a, b))));

    /// <summary>The nearest multiple of 10^−digits, and of two the one farther from 0.</summary>
    private static object Round(Evaluator evaluator, object number, int digits)
    {
        object scale = evaluator.Apply("^", (Rational)10, (Rational)digits);
        object size = evaluator.Apply("*", evaluator.Arithmetic.Abs(number), scale);
        object whole = Floor(evaluator, evaluator.Apply("+", size, new Rational(1, 2)));
        if (whole is not Rational { IsZero: false } count)
        {
            return whole;
        }
        bool isPositive = AsTruth(evaluator.Arithmetic.Holds(">", number, Rational.Zero));
        return evaluator.Apply("/", isPositive ? count : -count, scale);
    }

    /// <summary>Says that the model's numbers were rounded before it was written, and by how much at most.</summary>
    private static object DeclareRounding(Evaluator evaluator, object?[] errors)
    {
        PepProblem problem = evaluator.Recorder.Problem;
        problem.IsRounded = true;
        problem.WasRoundedBefore |= AsNumber(errors[0]) > 0;
        problem.RoundingError = Rational.Max(problem.RoundingError, AsNumber(errors[0]));
        problem.ClaimError = Rational.Max(problem.ClaimError, AsNumber(errors[1]));
        return Rational.Zero;
    }

    /// <summary>The entries of the lists among the arguments, and the other arguments, in order.</summary>
    private static ImmutableList<object> Flatten(Evaluator evaluator, object?[] arguments)
    {
        long length = arguments.Sum(argument => (long?)(argument as ImmutableList<object>)?.Count ?? 1);
        Budget.CheckLength(length);
        evaluator.Budget.Spend(4 * length);
        return [.. arguments.SelectMany(argument => argument as ImmutableList<object> ?? [argument!])];
    }

    private static ImmutableList<object> NotEmpty(ImmutableList<object> list) =>
        list.IsEmpty ? throw new InputException("The list is empty.") : list;

    private static object Sum(Evaluator evaluator, ImmutableList<object> terms) =>
        terms switch
        {
            [] => Rational.Zero,
            [object only] => evaluator.Apply("*", Rational.One, only),
            _ => terms.Aggregate((sum, term) => evaluator.Apply("+", sum, term)),
        };

    private static object Extreme(Evaluator evaluator, object?[] arguments, int direction)
    {
        ImmutableList<object> items = NotEmpty(Flatten(evaluator, arguments));
        if (items.Find(item => item is Unknown) is object unknown)
        {
            return unknown;
        }
        if (items.All(IsNumber) || !items.All(Concave.IsMeasure))
        {
            return items.Select(Number)
                .Aggregate((best, next) => best is Unknown ? best : evaluator.Arithmetic.Extreme(best, next, direction));
        }
        if (direction > 0)
        {
            throw new InputException(
                "max takes numbers. The worst case of a maximum is the largest of those of its entries: certify each.");
        }
        evaluator.Arithmetic.RequireFormat2();
        evaluator.Budget.Spend(items.OfType<Least>().Sum(inner => (long)inner.Items.Count));
        return Least.Of(items);
    }

    private static BlockPartition Partition(Evaluator evaluator, object?[] arguments)
    {
        evaluator.Recorder.RequirePrologue("a partition");
        int count = AsCount(evaluator.Arithmetic.Whole(arguments[0]!));
        return evaluator.Recorder.Problem.NewPartition(count, evaluator.NewName);
    }

    private static object Block(Evaluator evaluator, object?[] arguments)
    {
        (BlockPartition partition, Quantity x) = (AsPartition(arguments[0]), evaluator.EnteredPoint(arguments[2]));
        evaluator.Budget.Spend(10L * partition.Count * Size.Of(x.Value).Count);
        return evaluator.Recorder.Block(partition, AsCount(evaluator.Arithmetic.Whole(arguments[1]!)), x);
    }

    private static StepOutputs LineSearch(Evaluator evaluator, object?[] arguments)
    {
        ImmutableList<object> directions = Flatten(evaluator, arguments[2..]);
        evaluator.Budget.SpendOnEntries(directions);
        (Quantity x, Quantity gradient) = AsFunction(arguments[0])
            .LineSearch(evaluator.Point(arguments[1]), [.. directions.Select(evaluator.Point)], evaluator.NewName);
        return new(x.Value, gradient.Value);
    }

    private static object InexactGradient(Evaluator evaluator, object?[] arguments) =>
        (arguments[2] is null) == (arguments[3] is null)
            ? throw new InputException("Give the size of the error as either absolute = … or relative = ….")
            : AsOracle(arguments[0])
                .InexactAnswer(
                    evaluator.Point(arguments[1]),
                    evaluator.Arithmetic.As(ValueKind.Number, arguments[2] ?? arguments[3]),
                    arguments[2] is null ? ErrorKind.Relative : ErrorKind.Absolute);

    private static object ImplicitStep(Evaluator evaluator, OracleSum oracle, object?[] arguments)
    {
        (Quantity step, Quantity y) = (evaluator.EnteredNumber(arguments[1]), evaluator.EnteredPoint(arguments[2]));
        Quantity x = oracle.ImplicitStep(step, y, evaluator.NewName);
        return evaluator.Arithmetic
            .Carry(x.Value, () => [(Rational.One, arguments[2]!), (arguments[1]!, ((x - y) / step).Value)]);
    }

    private static StepOutputs InexactStep(
        Evaluator evaluator,
        OracleSum oracle,
        object?[] arguments,
        InexactProxKind kind)
    {
        (Quantity step, Quantity y) = (evaluator.EnteredNumber(arguments[1]), evaluator.EnteredPoint(arguments[2]));
        (Quantity x, Quantity dual, Quantity error) = oracle.InexactStep(step, y, kind, evaluator.NewName);
        return new(
            evaluator.Arithmetic.Carry(x.Value, () => [(Rational.One, arguments[2]!), (arguments[1]!, (-dual).Value)]),
            dual.Value,
            error.Value);
    }

    private static StepOutputs BregmanGradient(Evaluator evaluator, object?[] arguments)
    {
        (object step, object mirror, object gradient) = (arguments[1]!, arguments[2]!, arguments[3]!);
        (Quantity x, Quantity next) = AsFunction(arguments[0])
            .BregmanGradient(
                evaluator.EnteredNumber(step),
                evaluator.EnteredPoint(mirror),
                evaluator.EnteredPoint(gradient),
                evaluator.NewName);
        return new(
            x.Value,
            evaluator.Arithmetic.Carry(next.Value, () =>
                [(Rational.One, mirror), (step, evaluator.Apply("*", -Rational.One, gradient))]));
    }

    private static StepOutputs BregmanProx(Evaluator evaluator, object?[] arguments)
    {
        (object step, object mirror) = (arguments[2]!, arguments[3]!);
        (Quantity x, Quantity next, Quantity gradient) = AsFunction(arguments[0]).BregmanProx(
            AsFunction(arguments[1]), evaluator.EnteredNumber(step), evaluator.EnteredPoint(mirror), evaluator.NewName);
        return new(
            x.Value,
            evaluator.Arithmetic.Carry(next.Value, () => [(Rational.One, mirror), (step, (-gradient).Value)]),
            gradient.Value);
    }
}
