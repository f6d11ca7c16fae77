using PepLab.Analysis.Formulation;
using PepLab.Analysis.Reduction;
using PepLab.Analysis.Rounding;
using PepLab.Analysis.Scaling;
using PepLab.Analysis.Solving;
using PepLab.Modeling;
using PepLab.Numerics;
using PepLab.Proofs;
using PepLab.Sdp;

namespace PepLab.Analysis.Instances;

/// <summary>
/// Finds what several conditions force together, as |x| ≤ 1, |y| ≤ 1 and ⟨x, y⟩ ≥ 1 force x = y. No instance is then
/// strictly feasible, so none survives rounding until that is stated. It is a guess in floating point, and serves
/// only to find instances, which the checker tests against the problem as it was.
/// </summary>
/// <remarks>
/// Where the deepest point has depth 0, its multipliers add the conditions up to ⟨S, G⟩ + Σ y·slack = 0. So each row
/// with a multiplier is tight, and each point in the range of S is 0.
/// </remarks>
internal sealed class HiddenEqualities(Study study, Question original)
{
    /// <summary>Every pair takes part, so there may be only this many.</summary>
    private const int MaxPairs = 1500;

    private const int MaxRounds = 4;

    /// <summary>The cap on the point's mean eigenvalue, which must not be what limits its depth.</summary>
    private const double Size = 100;

    /// <summary>A depth below this is 0.</summary>
    private const double NoDepth = 1e-10;

    /// <summary>A multiplier or an eigenvalue of S counts as positive above this share of the largest.</summary>
    private const double LeastShare = 1e-3;

    private readonly List<Condition> zeros = [];
    private readonly HashSet<string> tight = [];
    private readonly List<Pair> tightPairs = [];

    /// <summary>The program on all pairs with the hidden equalities stated; null if none was found.</summary>
    /// <param name="study">How to solve.</param>
    /// <param name="original">The problem's own question, in its own basis.</param>
    public static ExactProgram? State(Study study, Question original)
    {
        var found = new HiddenEqualities(study, original);
        for (int round = 0; round < MaxRounds && original.PairCount <= MaxPairs && study.Runner.HasTime(); round++)
        {
            ExactProgram program = found.Restate();
            bool hasLearned = found.Learn(program);
            if (!hasLearned)
            {
                return round > 0 ? program : null;
            }
        }
        return null;
    }

    private ExactProgram Restate()
    {
        ConditionSet conditions = original.Conditions;
        IEnumerable<Condition> pairs = tightPairs
            .Select(pair => conditions.Families[pair.Family].At(pair.First, pair.Second))
            .Select(pair => new Condition($"tight {pair.Name}", pair.Excess, IsEquality: true));
        IEnumerable<Condition> singles = conditions.Singles.Select(single =>
            tight.Contains(single.Name) ? single with { IsEquality = true } : single);
        Question stated = original with
        {
            Conditions = new([.. zeros, .. singles, .. pairs], conditions.Families, conditions.Matrices),
        };
        Question reduced = Coincidences.Reduce(stated, study.Runner.Cancellation).Question;
        var program = new ExactProgram(reduced with { SettledPairs = [.. reduced.SettledPairs, .. tightPairs] });
        WorkingSet.AddAll(program, study.Runner.Cancellation);
        return program;
    }

    /// <summary>Says whether the program has no interior, and something new was found to explain that.</summary>
    private bool Learn(ExactProgram program)
    {
        program = program.For(program.Question with { Measures = [1] });
        var frame = new Frame(program.Question, UnitGuess.BasisSizes(program)) { ObjectiveSize = 1 };
        var scaled = new ScaledProgram(Face.Structural(program, frame.PivotSizes), frame);
        var settings = new SdpOptions
        {
            GapTolerance = study.SharpestTolerance,
            FeasibilityTolerance = study.SharpestTolerance,
        };
        SdpSolution deepest = study.Solve(
            InteriorProblem.OfPoints(scaled, level: 0, Size),
            settings,
            "Looking for hidden equalities");
        if (deepest.Status is not (SdpStatus.Optimal or SdpStatus.Inaccurate)
            || Math.Abs(deepest.DualObjective) > NoDepth)
        {
            return false;
        }
        double[] y = deepest.Multipliers[..^1];
        var spectrum = new SymmetricEigen(scaled.Blocks[0].Dimension);
        scaled.Slacks(y)[0].Data.CopyTo(spectrum.Matrix.Data, 0);
        int[] inequalities =
        [
            .. Enumerable.Range(0, y.Length).Where(r => program.Rows[r] is { IsEquality: false, Name: not null }),
        ];
        if (!spectrum.TryDecompose())
        {
            return false;
        }
        double floor = LeastShare * spectrum.Values.Concat(inequalities.Select(r => y[r])).DefaultIfEmpty().Max();
        int known = zeros.Count + tight.Count;
        MarkTight(program, [.. inequalities.Where(r => y[r] > floor).Select(r => program.Rows[r].Name!)]);
        MarkZero(
            scaled,
            [
                .. Enumerable
                    .Range(0, spectrum.Values.Length)
                    .Where(k => spectrum.Values[k] > floor)
                    .Select(k => spectrum.Vectors.Row(k).ToArray()),
            ]);
        return zeros.Count + tight.Count > known;
    }

    private void MarkTight(ExactProgram program, HashSet<string> names)
    {
        tight.UnionWith(names);
        tightPairs.AddRange(
            program.Pairs.Where(pair =>
                names.Contains(original.Conditions.Families[pair.Family].At(pair.First, pair.Second).Name)));
    }

    /// <summary>States that the points are 0 which the frame maps to the span of these vectors.</summary>
    private void MarkZero(ScaledProgram scaled, double[][] range)
    {
        (BlockFrame block, Face face) = (scaled.Blocks[0], scaled.Face);
        var inProblem = new RationalMatrix(face.Program.Question.Definitions);
        foreach (Rational[] entries in FaceFinder.ShortBasis(range, [.. block.Sizes.Select(size => 1 / size)]) ?? [])
        {
            // The coordinates that the face leaves out are those that make the point vanish on its kernel.
            RationalVector point = RationalVector.From(block.Coordinates.Zip(entries));
            foreach ((RationalVector direction, int pivot) in face.Kernels[0].Zip(face.Pivots[0]).Reverse())
            {
                point = point.AddScaled(-point.Dot(direction), RationalVector.Unit(pivot));
            }
            zeros.Add(
                new(
                    $"hidden zero {zeros.Count + 1}",
                    new Point(null, inProblem.Combine(point)).SquaredNorm,
                    IsEquality: false));
        }
    }
}
