using PepLab.Analysis;
using PepLab.Modeling;
using PepLab.Testing.Instances;
using PepLab.Testing.Models;
using PepLab.Testing.Tracing;

namespace PepLab.Testing;

/// <summary>Turns the runs and the trace of a cross-check into its rows and its verdict.</summary>
internal sealed class Judgement
{
    private const int LongestShownVector = 8;

    /// <summary>The share by which a certified bound may lie above the worst case.</summary>
    private static readonly double CertifiedTolerance = new CertifyOptions().Tolerance;

    private readonly TestedModel model;
    private readonly CertifyResult certified;
    private readonly CodePrecision precision;
    private readonly IReadOnlyList<RealRun> runs;
    private readonly CrosscheckResult result;
    private readonly List<(Observation Row, RealRun Run)> failures = [];

    public Judgement(
        TestedModel model,
        CertifyResult certified,
        CodePrecision precision,
        IReadOnlyList<RealRun> runs,
        IEnumerable<string> doubts)
    {
        (this.model, this.certified, this.precision, this.runs) = (model, certified, precision, runs);
        result = new()
        {
            CertifiedBound = certified.CertifiedBound,
            N = model.Parameters.TryGetValue("N", out double n) ? (int)n : null,
        };
        result.Doubts.AddRange(doubts);
        foreach (IGrouping<string, RealRun> kind in
            runs.GroupBy(run => run.Instance).OrderBy(kind => kind.Key != Examination.WorstCase))
        {
            Observe(kind);
        }
    }

    public CrosscheckResult OfReplay()
    {
        result.Trace = precision.Note;
        return result.Rows.Count > 0
            ? Conclude(bound => $"Passed on the saved instance: the run is within the certified bound {Show(bound)}.")
            : throw new InputException("The run on the saved instance does not meet the assumptions of its model.");
    }

    /// <param name="trace">What was left of the trace after it was tested.</param>
    /// <param name="other">The traced method, if it is not the model's.</param>
    public CrosscheckResult OfCheck(TraceResult trace, TracedMethod? other)
    {
        if (trace is not Traced traced)
        {
            Explain($"The code cannot be traced, since {((Untraced)trace).Cause}. So only its runs speak for it.");
            return Conclude(bound =>
                $"Runs only: none exceeds the certified bound {Show(bound)}, but the code was not traced, "
                + "so its worst case is unknown.");
        }
        result.SameAsModel = other is null;
        result.TracedModel = other?.Text ?? TracedText.WriteSame(model);
        result.TracedBound = other?.Result.CertifiedBound;
        Explain(
            other is null
                ? "The code's traced coefficients are the model's."
                : $"The code is not the model's method. {traced.Difference}",
            other?.Finding,
            traced.HasStoppingTest
                ? "The code has a stopping test. The trace is that of a run that goes to the end."
                : null);
        return other is not null && failures.Count == 0 && result.CertifiedBound is Rational bound
            ? JudgeByEvidence(traced, other, bound)
            : Conclude(Passed);
    }

    private static string Show(Rational bound) => RationalText.ToDecimal(bound, Observation.Digits, up: true);

    private static string Passed(Rational bound) => $"Passed: every run is within the certified bound {Show(bound)}.";

    private static Rational Share(double share, Rational bound) =>
        Rational.FromDouble(share) * (bound.IsZero ? 1 : Rational.Abs(bound));

    private void Explain(params string?[] sentences) =>
        result.Trace = string.Join('\n', sentences.Append(precision.Note).OfType<string>());

    /// <summary>Adds a row for the worst of the runs on one kind of instance.</summary>
    private void Observe(IGrouping<string, RealRun> kind)
    {
        var rows = new List<(Observation Row, RealRun Run)>();
        foreach (RealRun run in kind)
        {
            var measured = new ModelRun(run.Scene, run.Recording.Outputs, precision.Tolerance);
            // An assumption may be about an output, so the code's run has to meet it too.
            if (measured.MeetsAssumptions())
            {
                Reading measure = measured.Measure();
                double noise = measure.Noise + OwnExcess(run.Scene);
                rows.Add((new(kind.Key, measure.Value, result.CertifiedBound, noise), run));
            }
        }
        // No failure rests on answers that a member of the class could not have given.
        int unfounded =
            rows.RemoveAll(entry => entry.Row.Exceeds && !entry.Run.Scene.IsInClassesOn(entry.Run.Recording.Calls));
        if (unfounded > 0)
        {
            result.Doubts.Add(
                $"A run above the bound on '{kind.Key}' does not count, since its answers miss their class.");
        }
        if (rows.Count == 0)
        {
            result.Doubts.Add($"No run on an instance of the kind '{kind.Key}' meets the model's assumptions.");
            return;
        }
        (Observation Row, RealRun Run) worst = rows.MaxBy(entry => (entry.Row.Exceeds, entry.Row.Observed));
        result.Rows.Add(worst.Row);
        failures.AddRange(worst.Row.Exceeds ? [worst] : []);
    }

    /// <summary>
    /// How far the instance's own rounding lifts the model's method above its bound. That is no fault of the code.
    /// </summary>
    private double OwnExcess(Scene scene)
    {
        if (result.CertifiedBound is not Rational bound || !scene.OwnRun.MeetsAssumptions())
        {
            return 0;
        }
        Reading measure = scene.OwnRun.Measure();
        double excess = Math.Max(measure.Value - bound.ToDouble(), 0);
        return excess <= measure.Noise + Share(CertifiedTolerance, bound).ToDouble()
            ? excess
            : throw new InvalidOperationException(
                $"On a real instance, the model's own method gives {measure.Value:G9}, above its bound {Show(bound)}.");
    }

    /// <summary>Where no run shows an excess, exact evidence on the traced method decides.</summary>
    private CrosscheckResult JudgeByEvidence(Traced traced, TracedMethod other, Rational bound)
    {
        Rational allowed = bound + Share(CertifiedTolerance + precision.Tolerance, bound);
        ClaimVerdict? claim = result.TracedBound <= allowed ? ClaimVerdict.Proved : other.Judge(allowed);
        // Code that stops before the harm is done, or whose trace is mostly rounding, may be better than its trace.
        bool mayBeBetter = precision.IsTooCoarse || (traced.HasStoppingTest && runs.All(run =>
            run.Instance != Examination.TracedWorstCase || run.Recording.Calls.Count < traced.Script.Calls.Length));
        return claim switch
        {
            ClaimVerdict.Proved or ClaimVerdict.WithinTolerance => Conclude(Passed),
            ClaimVerdict.Refuted when !mayBeBetter => End(
                Verdict.Failed,
                $"FAILED: an exact instance puts the traced method above the certified bound {Show(bound)}."),
            _ => End(
                Verdict.Undecided,
                $"Undecided: no run exceeds the bound {Show(bound)}, but it is not proved for the traced method."),
        };
    }

    private CrosscheckResult Conclude(Func<Rational, string> pass)
    {
        if (result.CertifiedBound is not Rational bound)
        {
            return End(Verdict.Undecided, $"Undecided: the model has no certified bound. {certified.Reason}");
        }
        if (failures.Count > 0)
        {
            (Observation row, RealRun run) = failures.MaxBy(failure => failure.Row.Observed);
            result.FailedInstance = SavedInstance.Write(row.Instance, run.Scene);
            return End(
                Verdict.Failed,
                $"FAILED: observed {row.ObservedText}, above the certified bound {Show(bound)}, on {Describe(run)}."
                + Remark(row, run));
        }
        return result.Rows.Count == 0
            ? End(Verdict.Undecided, "Undecided: no instance was found that meets the model's assumptions.")
            : precision.IsTooCoarse
                ? End(
                    Verdict.Undecided,
                    "Undecided: no run exceeds the bound, but a wrong method could hide in so much rounding.")
                : End(Verdict.Passed, pass(bound));
    }

    private string Describe(RealRun run)
    {
        int dimension = run.Scene.Specimen.Dimension;
        IEnumerable<string> starts = model.InputNames.Zip(run.Scene.Inputs, (name, point) =>
            $", {name} = ({string.Join(", ", point.Select(entry => $"{entry + 0:G4}"))})");
        string shown = dimension <= LongestShownVector ? string.Concat(starts) : "";
        return $"the instance '{run.Instance}' (dimension {dimension}{shown})";
    }

    /// <summary>What explains a failure, if anything does.</summary>
    private string Remark(Observation row, RealRun run)
    {
        int calls = run.Recording.Calls.Count;
        return double.IsPositiveInfinity(row.Observed) ? " An output lies outside the domain of a function."
            : calls < model.MethodCalls && result.SameAsModel != false
                ? $" The code stopped there after {calls} of the model's {model.MethodCalls} calls, "
                    + "so its tolerance may be too loose."
                : "";
    }

    private CrosscheckResult End(Verdict verdict, string summary)
    {
        (result.Verdict, result.Summary) = (verdict, summary);
        return result;
    }
}
