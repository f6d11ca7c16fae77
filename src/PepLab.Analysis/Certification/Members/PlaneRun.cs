using PepLab.Analysis.Algebra;
using PepLab.Analysis.Formulation;
using PepLab.Modeling;
using PepLab.Numerics;

namespace PepLab.Analysis.Members;

/// <summary>What a run in floating point gave.</summary>
/// <param name="Measure">The least measure, or −∞ where no scale meets the assumptions.</param>
/// <param name="Scale">The factor on all inner products and values that the assumptions allow.</param>
/// <param name="IsCapped">Whether some assumption forbids a larger factor.</param>
internal sealed record RunOutcome(double Measure, double Scale, bool IsCapped);

/// <summary>Runs a model in the plane, in floating point, on one simple member for each oracle.</summary>
internal sealed class PlaneRun
{
    /// <summary>
    /// The share of a single condition's size that counts as rounding, and the same for a pair's, whose arguments are
    /// sums.
    /// </summary>
    private const double SingleRounding = 1e-12, PairRounding = 1e-11;

    /// <summary>The share of its terms that cancellation may have added to a measure.</summary>
    private const double Cancellation = 1e-15;

    private readonly RunPlan plan;
    private readonly Dictionary<RationalVector, PlaneVector> vectors = new(ReferenceEqualityComparer.Instance);
    private readonly Call?[] definers;
    private readonly List<Call> valued;
    private readonly List<Form> measures, limits;
    private readonly SimpleMember<double>[] flattest;
    private readonly double[] real, imaginary, values;
    private bool isReal;

    public PlaneRun(RunPlan plan)
    {
        this.plan = plan;
        GramProblem gramProblem = plan.GramProblem;
        (real, imaginary, values) = (
            new double[gramProblem.Order],
            new double[gramProblem.Order],
            new double[gramProblem.ValueCount]);
        definers = [.. plan.Definers.Select(call => call is null ? null : Approximate(call))];
        valued = [.. plan.Valued.Select(Approximate)];
        measures = [.. gramProblem.Measures.Select(measure => Approximate(measure, isEquality: false))];
        // An equality without a constant holds at every scale or at none, and a linear class has very many.
        limits =
        [
            .. gramProblem
                .Conditions.Singles.Where(single => !single.IsEquality || !single.Excess.Constant.IsZero)
                .Select(Approximate),
        ];
        flattest =
        [
            .. plan.Ranges.Select(range => new SimpleMember<double>(
                MemberKind.Flattest,
                0,
                range.Least.ToDouble(),
                range.Compliance.ToDouble(),
                1)),
        ];
    }

    /// <summary>Runs these members. The conditions of the classes are taken on trust.</summary>
    public RunOutcome Run(MemberChoice choice)
    {
        Place(choice);
        (double lowest, double highest) = (0, double.PositiveInfinity);
        foreach (Form limit in limits)
        {
            double part = VaryingPart(limit, out _), edge = -limit.Constant / part;
            highest = edge > 0 && (part > 0 || limit.IsEquality) ? Math.Min(highest, edge) : highest;
            lowest = edge > 0 && part < 0 ? Math.Max(lowest, edge) : lowest;
        }
        bool isCapped = double.IsFinite(highest);
        return At(isCapped ? highest : Math.Max(1, lowest), isCapped);
    }

    /// <summary>
    /// Runs these members and tests the scalar conditions of the classes too, which may lower the scale.
    /// </summary>
    public RunOutcome Confirm(MemberChoice choice, IReadOnlyList<PairScanner> scanners)
    {
        (_, double scale, bool isCapped) = Run(choice);
        Matrix coordinates = Dense.Transposed(new Matrix(2, real.Length, [.. real, .. imaginary]));
        foreach (PairScanner scanner in scanners)
        {
            KernelCancellation.Check();
            double largest = 0, worst = 0;
            scanner.Scan(new PlacedInstance(coordinates, values), (_, _, excess, size) =>
                (largest, worst) = (Math.Max(largest, size), Math.Max(worst, excess)));
            bool caps = scanner.Constant < 0 && worst > 0;
            bool holds = scanner.Constant < 0 || (scanner.Constant == 0 && worst <= PairRounding * largest);
            scale = !holds ? double.NaN : caps ? Math.Min(scale, -scanner.Constant / worst) : scale;
            isCapped |= caps;
        }
        bool equalitiesHold = plan
            .GramProblem.Conditions.Singles.Where(single => single.IsEquality)
            .All(single => Holds(Approximate(single), scale));
        return At(equalitiesHold ? scale : double.NaN, isCapped);
    }

    /// <summary>The length of a point in the last run, before scaling.</summary>
    public double LengthOf(RationalVector point)
    {
        (double x, double y) = Locate(VectorOf(point));
        return double.Hypot(x, y);
    }

    private RunOutcome At(double scale, bool isCapped)
    {
        double least = double.PositiveInfinity;
        foreach (Form measure in measures)
        {
            double part = VaryingPart(measure, out double size);
            least = Math.Min(least, measure.Constant + scale * (part - Cancellation * size));
        }
        bool isFeasible = double.IsFinite(least) && limits.TrueForAll(limit => Holds(limit, scale));
        return new(isFeasible ? least : double.NegativeInfinity, scale, isCapped);
    }

    private void Place(MemberChoice choice)
    {
        SimpleMember<double>[] members =
        [
            .. choice.Members.Select((pick, oracle) => flattest[oracle] with { Kind = pick.Kind, Size = pick.Size }),
        ];
        isReal = !Array.Exists(choice.Members, pick => pick.Kind == MemberKind.Rotation);
        Array.Clear(real);
        Array.Clear(imaginary);
        for (int start = 0; start < choice.Starts.Length; start++)
        {
            real[plan.Starts[start]] = choice.Starts[start];
        }
        for (int k = 0; k < definers.Length; k++)
        {
            if (definers[k] is Call call)
            {
                KernelCancellation.Check();
                (Plane<double> x, Plane<double> known) = (Locate(call.X), Locate(call.G));
                Plane<double> answer = members[call.Oracle]
                    .Answer(new(x.Real + call.Step * known.Real, x.Imaginary + call.Step * known.Imaginary), call.Step);
                (real[k], imaginary[k]) = (
                    (answer.Real - known.Real) / call.Weight,
                    (answer.Imaginary - known.Imaginary) / call.Weight);
            }
        }
        foreach (Call call in valued)
        {
            values[call.Value] = members[call.Oracle].Value(Locate(call.X));
        }
    }

    private Plane<double> Locate(PlaneVector vector) => vector.Locate(real, isReal ? null : imaginary);

    private double VaryingPart(Form form, out double size)
    {
        double sum = form.Values.Dot(values);
        size = Math.Abs(sum);
        foreach (Term term in form.Terms)
        {
            (Plane<double> left, Plane<double> right) = (Locate(term.Left), Locate(term.Right));
            double product = term.Coefficient * (left.Real * right.Real + left.Imaginary * right.Imaginary);
            (sum, size) = (sum + product, size + Math.Abs(product));
        }
        return sum;
    }

    private bool Holds(Form form, double scale)
    {
        double excess = form.Constant + scale * VaryingPart(form, out double size);
        return (form.IsEquality ? Math.Abs(excess) : excess)
            <= SingleRounding * (scale * size + Math.Abs(form.Constant));
    }

    private PlaneVector VectorOf(RationalVector vector) =>
        vectors.TryGetValue(vector, out PlaneVector? known)
            ? known
            : vectors[vector] = new(vector, plan.GramProblem.Approximate(vector));

    private Call Approximate(PlannedCall call) => new(
        call.Oracle,
        VectorOf(call.Sample.X.Coordinates),
        VectorOf(call.Sample.G.Coordinates),
        call.Weight.ToDouble(),
        call.Step.ToDouble(),
        call.Sample.F.Values.Indices is [int value] ? value : -1);

    private Form Approximate(Condition condition) => Approximate(condition.Excess, condition.IsEquality);

    private Form Approximate(Scalar scalar, bool isEquality) =>
        new(
            [
                .. scalar.Terms.Select(term => new Term(
                    term.Coefficient.ToDouble(),
                    VectorOf(term.Left),
                    VectorOf(term.Right))),
            ],
            SparseVector.From(scalar.Values),
            scalar.Constant.ToDouble(),
            isEquality);

    private sealed record Call(int Oracle, PlaneVector X, PlaneVector G, double Weight, double Step, int Value);

    private sealed record Term(double Coefficient, PlaneVector Left, PlaneVector Right);

    private sealed record Form(Term[] Terms, SparseVector Values, double Constant, bool IsEquality);
}
