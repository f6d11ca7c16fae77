using static PepLab.Modeling.Language.Values;

namespace PepLab.Modeling.Language;

/// <summary>
/// A class of the language. IsExact says whether its conditions are sufficient for all arguments and calls.
/// </summary>
internal sealed record ClassEntry(
    string Keyword,
    Signature Signature,
    bool IsExact,
    string Summary,
    Func<object?[], OracleClass> Create)
{
    public string Name => Signature.Name;
}

/// <summary>The classes by their names in the language.</summary>
internal static class ClassCatalog
{
    public static IReadOnlyList<ClassEntry> All { get; } =
    [
        Function("convex", "", "Closed proper convex", _ => new Convex()),
        Function("strongly_convex", "mu", "Strongly convex, or weakly convex for mu < 0", p =>
            new StronglyConvex(Constant.Of(p[0]))),
        Function("smooth", "L", "Lipschitz gradient, convex or not", p => new Smooth(Constant.Of(p[0]))),
        Function("smooth_convex", "L", "Convex with a Lipschitz gradient", p => new SmoothConvex(Constant.Of(p[0]))),
        Function(
            "smooth_strongly_convex", "mu, L", "Strongly convex with a Lipschitz gradient, or hypoconvex for mu < 0",
            p => new SmoothStronglyConvex(Constant.Of(p[0]), Constant.Of(p[1]))),
        Function("lipschitz_convex", "M", "Convex with bounded subgradients",
            p => new LipschitzConvex(Constant.Of(p[0]))),
        Function("smooth_lipschitz_convex", "L, M", "Convex with a bounded Lipschitz gradient",
            p => new SmoothLipschitzConvex(Constant.Of(p[0]), Constant.Of(p[1]))),
        Function("indicator", "D?, R?, center?", "Indicator of a convex set, with a diameter or radius if given",
            p => new Indicator(Optional(p[0]), Optional(p[1]), p[2] is null ? null : AsPoint(p[2]))),
        Function("support", "M?", "Support function of a convex set", p => new Support(Optional(p[0]))),
        Function("quadratic", "mu, L", "Convex quadratic with curvature from mu to L", p => new Quadratic(
            Constant.Of(p[0]),
            Constant.Of(p[1]))),
        Function("differentiable_convex", "mu?", "Convex and differentiable, as a Bregman kernel is",
            p => new DifferentiableConvex(Optional(p[0]) ?? 0), isExact: false),
        Function("quadratic_growth", "L", "Convex, and below a quadratic around its minimizers",
            p => new QuadraticGrowth(Constant.Of(p[0])), isExact: false),
        Function("restricted_secant", "mu, L", "Restricted secant inequality and error bound",
            p => new RestrictedSecant(Constant.Of(p[0]), Constant.Of(p[1])), isExact: false),
        Function("lojasiewicz", "mu, L, alpha?, refined?", "Smooth with the quadratic Łojasiewicz inequality",
            p => new Lojasiewicz(Constant.Of(p[0]), Constant.Of(p[1]), Optional(p[2]), AsTruth(p[3] ?? false)),
            isExact: false),
        Function("block_smooth_convex", "P, L, refined?", "Convex, and smooth along each block of a partition",
            p => new BlockSmoothConvex(AsPartition(p[0]), AsList(p[1]).Select(Constant.Of), AsTruth(p[2] ?? false)),
            isExact: false),
        Function("gradient_dominated", "mu", "The quadratic Łojasiewicz inequality, without smoothness",
            p => new GradientDominated(Constant.Of(p[0])), isExact: false),
        Function(
            "smooth_convex_concave", "P, L", "Convex in one block and concave in the other, with a Lipschitz gradient",
            p => new SmoothConvexConcave(AsPartition(p[0]), Constant.Of(p[1])), isExact: false),
        Operator("monotone", "", "Maximally monotone", _ => new Monotone()),
        Operator("strongly_monotone", "mu", "Maximally strongly monotone, or hypomonotone for mu < 0",
            p => new StronglyMonotone(Constant.Of(p[0]))),
        Operator("cocoercive", "beta", "Cocoercive", p => new Cocoercive(Constant.Of(p[0]))),
        Operator("lipschitz", "L", "Lipschitz", p => new Lipschitz(Constant.Of(p[0]))),
        Operator("nonexpansive", "", "Nonexpansive, with or without a fixed point", _ => new Lipschitz(1)),
        Operator("negatively_comonotone", "rho", "Negatively comonotone", p => new NegativelyComonotone(
            Constant.Of(p[0]))),
        Operator("averaged", "alpha", "An average of the identity and a nonexpansive operator", p =>
            new Averaged(Constant.Of(p[0]))),
        Operator("pseudocontractive", "kappa", "Strictly pseudocontractive",
            p => new Pseudocontractive(Constant.Of(p[0]))),
        Operator(
            "weak_minty", "rho", "With a solution of the weak Minty inequality", p => new WeakMinty(Constant.Of(p[0]))),
        Operator("linear", "L", "Linear with a bounded norm", p => new Linear(Constant.Of(p[0]))),
        Operator("symmetric_linear", "mu, L", "Symmetric with eigenvalues from mu to L", p => new SymmetricLinear(
            Constant.Of(p[0]),
            Constant.Of(p[1]))),
        Operator("skew_linear", "L", "Skew-symmetric with a bounded norm", p => new SkewLinear(Constant.Of(p[0]))),
        Operator("cocoercive_strongly_monotone", "mu, beta, mixes?", "Cocoercive and strongly monotone",
            p => new CocoerciveStronglyMonotone(Constant.Of(p[0]), Constant.Of(p[1]), OptionalList(p[2])), isExact: false),
        Operator(
            "lipschitz_strongly_monotone",
            "mu, L, mixes?",
            "Lipschitz and strongly monotone, or monotone for mu = 0",
            p => new LipschitzStronglyMonotone(Constant.Of(p[0]), Constant.Of(p[1]), OptionalList(p[2])), isExact: false),
    ];

    public static OracleClass Create(
        string keyword,
        string name,
        IReadOnlyList<(string? Name, object Value)> arguments,
        Arithmetic? arithmetic = null)
    {
        ClassEntry entry = All.FirstOrDefault(entry => entry.Keyword == keyword && entry.Name == name)
            ?? throw new InputException(Advice.OnClass(keyword, name));
        object?[] bound = entry.Signature.Bind(arguments);
        return entry.Create(arithmetic?.EnterClass(entry.Signature, bound) ?? bound);
    }

    private static Constant? Optional(object? value) => value is null ? null : Constant.Of(value);

    private static IEnumerable<Rational>? OptionalList(object? value) =>
        value is null ? null : AsList(value).Select(AsNumber);

    private static ClassEntry Function(
        string name,
        string parameters,
        string summary,
        Func<object?[], OracleClass> create,
        bool isExact = true) => new("function", new(name, parameters), isExact, summary, create);

    private static ClassEntry Operator(
        string name,
        string parameters,
        string summary,
        Func<object?[], OracleClass> create,
        bool isExact = true) => new("operator", new(name, parameters), isExact, summary, create);
}
