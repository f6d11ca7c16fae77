namespace PepLab.Analysis;

/// <summary>
/// The steps and remedies of certify. docs/method.md says what each does, and a test shows that each can run.
/// </summary>
internal enum StepName
{
    Formulate,

    // Presolves, and the remedy for one that leaves the matter open.
    OperatorElimination,
    PolynomialBasis,
    SummedCalls,
    ShortNumbers,
    LazyTriples,
    WithoutPresolve,

    // Before the first solve.
    SimpleMembers,
    Scale,
    SimpleRay,
    Hints,

    // The numerical solution.
    Solve,
    PairPool,
    RowPool,
    WithoutPool,
    ConstraintGeneration,
    Rescale,
    MixBasis,

    // Exact multipliers.
    Round,
    ZeroMultipliers,
    FacialReduction,
    Margin,
    SparseMargin,
    Sharpen,

    // Where the bound is missing, loose or not exact.
    Contradiction,
    Curve,
    Stretch,
    DoubleDouble,
    ExactProof,
    NewtonRefinement,

    // An exact instance.
    Instance,
    SharpenInstance,
    HiddenEqualities,
    LowRank,
    ShortPoints,
}
