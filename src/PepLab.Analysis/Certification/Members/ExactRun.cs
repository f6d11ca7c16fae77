using PepLab.Analysis.Algebra;
using PepLab.Analysis.Formulation;
using PepLab.Modeling;
using PepLab.Proofs;
using PepLab.Proofs.Instances;

namespace PepLab.Analysis.Members;

/// <summary>
/// Runs a model on simple members in exact arithmetic, which gives the checker an instance of dimension 1 or 2.
/// </summary>
internal sealed class ExactRun
{
    /// <summary>The most work that checking every pair may take, in products of 64-bit words.</summary>
    private const double MaxWork = 4e9;

    private readonly GramProblem gramProblem;
    private readonly RunPlan plan;
    private readonly SimpleMember<Rational>[] members;
    private readonly Dictionary<Sample, Plane<Rational>> arguments = new(ReferenceEqualityComparer.Instance);
    private RationalVector real, imaginary = RationalVector.Zero;

    private ExactRun(SimpleRun run, GramProblem gramProblem, double loss)
    {
        (plan, this.gramProblem) = (new(gramProblem, run.Plan.Ranges), gramProblem);
        Rational[] sizes = ShortSizes(run, loss);
        members =
        [
            .. plan.Ranges.Select(
                (range, oracle) =>
                    new SimpleMember<Rational>(
                        run.Choice.Members[oracle].Kind,
                        sizes[oracle],
                        range.Least,
                        range.Compliance,
                        1)),
        ];
        real = RationalVector.From(
            plan.Starts.Select((index, start) => (index, Rational.FromDouble(run.Choice.Starts[start]))));
    }

    /// <summary>
    /// The instance, in the problem's basis and not yet checked; null where its numbers get too long, or a step has no
    /// answer. The Gram problem is the run's own, or one that it stands in for.
    /// </summary>
    public static Instance? Of(SimpleRun run, GramProblem gramProblem, double loss, CancellationToken cancellation)
    {
        var exact = new ExactRun(run, gramProblem, loss);
        try
        {
            return exact.TryPlaceAnswers(cancellation) ? exact.Scaled(run.Outcome) : null;
        }
        catch (DivideByZeroException)
        {
            return null;
        }
    }

    /// <summary>For each oracle in turn, the shortest fraction that does about as badly as its size.</summary>
    private static Rational[] ShortSizes(SimpleRun run, double loss)
    {
        MemberChoice choice = run.Choice;
        double measure = run.Runner.Run(choice).Measure, enough = measure - loss * Math.Abs(measure);
        var sizes = new Rational[choice.Members.Length];
        for (int oracle = 0; oracle < sizes.Length; oracle++)
        {
            Pick pick = choice.Members[oracle];
            bool isEnough = false;
            for (double slip = 1e-2; !isEnough && slip > 1e-17; slip /= 3)
            {
                sizes[oracle] = Fractions.Convergent(pick.Size, slip * pick.Size);
                choice = choice.With(oracle, pick with { Size = sizes[oracle].ToDouble() });
                isEnough = run.Runner.Run(choice).Measure >= enough;
            }
        }
        return sizes;
    }

    private bool TryPlaceAnswers(CancellationToken cancellation)
    {
        for (int k = 0; k < gramProblem.Order; k++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (plan.Definers[k] is not PlannedCall call)
            {
                continue;
            }
            Plane<Rational> known = Locate(call.Sample.G);
            Plane<Rational> input = Locate(call.Sample.X + call.Step * call.Sample.G);
            Plane<Rational> answer = members[call.Oracle].Answer(input, call.Step);
            arguments[call.Sample] =
                new(input.Real - call.Step * answer.Real, input.Imaginary - call.Step * answer.Imaginary);
            real = real.AddScaled((answer.Real - known.Real) / call.Weight, RationalVector.Unit(k));
            imaginary = imaginary.AddScaled((answer.Imaginary - known.Imaginary) / call.Weight, RationalVector.Unit(k));
            double words = real.Denominator.GetBitLength() / 64.0;
            if (words * words * (gramProblem.PairCount + (double)gramProblem.Order * gramProblem.Order) > MaxWork)
            {
                return false;
            }
        }
        return true;
    }

    private Instance Scaled(RunOutcome outcome)
    {
        var values = new Rational[gramProblem.ValueCount];
        foreach (PlannedCall call in plan.Valued)
        {
            Plane<Rational> argument =
                arguments.TryGetValue(call.Sample, out Plane<Rational> known) ? known : Locate(call.Sample.X);
            values[call.Sample.F.Values.Indices[0]] = members[call.Oracle].Value(argument);
        }
        RationalVector[] places =
        [
            .. Enumerable.Range(0, gramProblem.Order)
                .Select(k => RationalVector.From([(0, real[k]), (1, imaginary[k])])),
        ];
        // Rounding must not take a scale that nothing caps below what the assumptions ask for.
        Rational scale = Cap(new(new Instance(places, Metric(1), values)))
            ?? (outcome.Scale == 1 ? 1 : Rational.FromDouble(2 * outcome.Scale));
        var working = new RationalMatrix(places);
        return new(
            [.. gramProblem.Placement.Select(working.Combine)],
            Metric(scale),
            [.. values.Select(value => scale * value)]);
    }

    /// <summary>
    /// The largest factor on all inner products and values that the conditions with a constant allow, if there is one.
    /// </summary>
    private Rational? Cap(Evaluation unscaled)
    {
        IEnumerable<Condition> pairs = gramProblem
            .Conditions.Families.Where(family => !new PairForm(family).Constant.IsZero)
            .SelectMany(family => family.Pairs().Select(pair => family.At(pair.First, pair.Second)));
        Rational? cap = null;
        IEnumerable<Condition> all = gramProblem.Conditions.Singles.Concat(pairs);
        foreach (Condition limit in all.Where(limit => !limit.Excess.Constant.IsZero))
        {
            Rational constant = limit.Excess.Constant, part = unscaled.Of(limit.Excess) - constant;
            if (part.Sign == -constant.Sign && (part.Sign > 0 || limit.IsEquality))
            {
                cap = Rational.Min(cap ?? -constant / part, -constant / part);
            }
        }
        return cap;
    }

    private Rational[][] Metric(Rational scale) => imaginary.IsZero ? [[scale]] : [[scale], [0, scale]];

    private Plane<Rational> Locate(Point point) => new(point.Coordinates.Dot(real), point.Coordinates.Dot(imaginary));
}
