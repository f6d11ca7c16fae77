using PepLab.Analysis.Algebra;
using PepLab.Analysis.Formulation;
using PepLab.Analysis.Reduction;
using PepLab.Analysis.Rounding;
using PepLab.Analysis.Scaling;
using PepLab.Analysis.Solving;
using PepLab.Modeling;
using PepLab.Proofs;

namespace PepLab.Analysis.Writing;

/// <summary>
/// Looks for a certificate that reads better than the solver's: few multipliers, and short fractions. It must pass the
/// checker, with a bound that is no larger.
/// </summary>
internal sealed class ShortProof
{
    /// <summary>Each multiplier costs one solve, so larger proofs are left as they are.</summary>
    private const int MaxOrder = 25, MaxMultipliers = 120;

    /// <summary>A condition is dropped if the optimum rises by less than this share without it.</summary>
    private const double SameOptimum = 2e-8;

    /// <summary>The optimum is taken for the shortest fraction within this share of it.</summary>
    private const double NearOptimum = 1e-7;

    private readonly PepProblem problem;
    private readonly Certificate given;
    private readonly ConditionSet conditions;
    private readonly SolveContext context;

    private ShortProof(PepProblem problem, Certificate given, CertifyOptions options, CancellationToken cancellation)
    {
        (this.problem, this.given, conditions) = (problem, given, problem.BuildConditions());
        var runner = new SolverRunner(
            new() { Tolerance = options.Tolerance, TimeLimit = options.TimeLimit },
            cancellation);
        context = new(runner, Passes);
    }

    /// <summary>The shortest certificate found, which may be the given one.</summary>
    public static Certificate Find(
        PepProblem problem, Certificate given, CertifyOptions options, CancellationToken cancellation) =>
        problem.BasisNames.Count > MaxOrder || given.Multipliers.Count > MaxMultipliers
            ? given
            : new ShortProof(problem, given, options, cancellation).Search();

    private static int Length(Certificate certificate) =>
        certificate.Multipliers.Values.Concat(certificate.MeasureWeights).Append(certificate.Bound)
            .Concat(certificate.MatrixMultipliers.Values.SelectMany(rows => rows.SelectMany(row => row)))
            .Sum(number => number.ToString().Length);

    private Certificate Search()
    {
        string[] all = [.. given.Multipliers.OrderBy(entry => Rational.Abs(entry.Value)).Select(entry => entry.Key)];
        if (Solve(all) is not ScaledSolution full)
        {
            return given;
        }
        (string[] kept, ScaledSolution sparse) = (all, full);
        foreach (string name in all.TakeWhile(_ => context.Runner.HasTime()))
        {
            string[] fewer = [.. kept.Where(other => other != name)];
            if (Solve(fewer) is ScaledSolution solved && solved.Upper <= full.Upper + SameOptimum * full.Magnitude)
            {
                (kept, sparse) = (fewer, solved);
            }
        }
        Proof?[] found = [Exact(sparse) ?? Exact(full), BoundRounder.Prove(context, sparse, known: null).Proof];
        return found.OfType<Proof>().Where(proof => proof.Bound <= given.Bound && Passes(proof))
            .Select(CertificateOf).Prepend(given).MinBy(Length)!;
    }

    private Proof? Exact(ScaledSolution solved)
    {
        Rational guess = Fractions.Convergent(solved.Upper, NearOptimum * solved.Magnitude);
        Rational target = given.Bound == problem.ClaimedBound ? given.Bound : Rational.Min(guess, given.Bound);
        return problem.RoundingError.IsZero ? new ExactClaim(context, solved, target).FromShortFractions() : null;
    }

    /// <summary>The optimum under these conditions and the matrix conditions; null if the solver finds none.</summary>
    private ScaledSolution? Solve(string[] names)
    {
        var chosen = new ConditionSet([.. names.Select(name => conditions.Find(name)!)], [], conditions.Matrices);
        GramProblem gramProblem = GramProblem.Of(problem, chosen);
        ExactProgram program = context.Runner.FirstProgram(gramProblem, ConstraintChoice.All);
        gramProblem.NullCandidates = NullDirections.Of(program);
        var scaling = new ProgramScaling(gramProblem, UnitGuess.BasisSizes(program));
        ScaledSolution? solved = WorkingSetSolver.Solve(context, program, scaling, mayGrow: false).Solved;
        return solved is { IsRay: false, IsNearOptimum: true } ? solved : null;
    }

    private bool Passes(Proof proof)
    {
        try
        {
            return CertificateChecker.FindFlaw(problem, conditions, CertificateOf(proof), context.Runner.Cancellation)
                is null;
        }
        catch (LimitException)
        {
            return false;
        }
    }

    private Certificate CertificateOf(Proof proof) => given with
    {
        Bound = proof.Bound,
        MeasureWeights = proof.MeasureWeights,
        Multipliers = proof.Combination.Multipliers,
        MatrixMultipliers = proof.Combination.MatrixMultipliers,
        Kernel = proof.Combination.Kernel,
        Lemmas = [],
    };
}
