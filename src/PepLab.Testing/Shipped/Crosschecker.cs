using PepLab.Analysis;
using PepLab.Methods;
using PepLab.Modeling;
using PepLab.Testing.Instances;

namespace PepLab.Testing;

/// <summary>Runs the shipped methods against their certificates.</summary>
internal sealed class Crosschecker(int seed, Action<string> warn, CancellationToken cancellation)
{
    public const string WorstCase = Examination.WorstCase, Random = Examination.Random;
    public const int RandomInstances = Examination.RandomInstances;

    private readonly Dictionary<string, WorstCaseSearch> searches = [];

    public List<Comparison> Compare(Subject subject, int n)
    {
        PepProblem problem = subject.Build(subject.Model, n);
        (Rational? bound, IEnumerable<Observation> observations) =
            subject.Setting.OwnProblem is null ? ByOwnMeasure(subject, problem, n) : ByOutputs(subject, problem, n);
        return [.. observations.Concat(OnRotations(subject, problem, bound))
            .Select(observation => new Comparison(subject.Name, subject.Model, n, observation, bound))];
    }

    private static IEnumerable<Observation> OnRotations(Subject subject, PepProblem problem, Rational? bound)
    {
        int passes = Trial.PassesOf(problem.Origin!.Parameters);
        foreach (double damping in passes >= 2 ? subject.Setting.Dampings : [])
        {
            var trial = new Trial(
                subject, problem.Origin.Parameters, new RotationOracles(passes, damping, subject.Setting.IsSaddle));
            yield return new(
                damping == 0 ? "operator (29)" : "operator (36)", subject.Setting.OnRotation(trial).Value, bound);
        }
    }

    private static string Key(PepProblem problem) => string.Join(' ', problem.Origin!.Parameters) + problem.Origin.Text;

    private static Trial On(Instance instance, Subject subject, PepProblem problem) =>
        new(subject, problem.Origin!.Parameters, new InstanceOracles(instance));

    /// <summary>The whole cross-check, with tracing, as a user's iteration gets it.</summary>
    private (Rational? Bound, IEnumerable<Observation> Rows) ByOutputs(Subject subject, PepProblem problem, int n)
    {
        Method Start(Instance instance)
        {
            Trial trial = On(instance, subject, problem);
            return trial.Start(subject.Setting.OwnProblem!(trial));
        }

        CrosscheckResult result = Crosscheck.Run(problem, Start, seed, cancellation);
        foreach (string warning in result.SameAsModel == true ? result.Warnings : [.. result.Warnings, result.Trace!])
        {
            warn($"{subject.Name}, N = {n}: {warning}");
        }
        return (result.CertifiedBound, result.Observations);
    }

    /// <summary>
    /// For a method that reports the measure itself, as a residual, or that runs on a problem other than its model's.
    /// </summary>
    private (Rational? Bound, IEnumerable<Observation> Rows) ByOwnMeasure(Subject subject, PepProblem problem, int n)
    {
        (Instance, double)? found = FindWorstCase(subject, n);
        Rational? bound = (searches.GetValueOrDefault(Key(problem))?.Result
            ?? Certifier.Certify(problem, cancellation: cancellation)).CertifiedBound;
        var rows = new List<Observation>();
        if (found is (Instance worst, double value))
        {
            double observed = subject.Setting.OnModel(On(worst, subject, problem)).Value;
            rows.Add(new(WorstCase, observed, bound));
            if (observed < (1 - WorstCaseSearch.Shortfall) * value)
            {
                warn($"{subject.Name} reaches {observed:G6} on the worst case of {subject.Witness} "
                    + $"for N = {n}, not {value:G6}.");
            }
        }
        else
        {
            warn($"No worst case of {subject.Witness} was found for N = {n}.");
        }

        double largest = double.NegativeInfinity;
        PepProblem members = subject.Setting.RandomClass?.Build() ?? problem;
        foreach (Instance instance in Instance.Random(members, seed).Take(RandomInstances))
        {
            cancellation.ThrowIfCancellationRequested();
            largest = Math.Max(largest, subject.Setting.Observe(On(instance, subject, problem)).Value);
        }
        return (bound, [.. rows, new(Random, largest, bound)]);
    }

    private (Instance Instance, double Value)? FindWorstCase(Subject subject, int n)
    {
        foreach (string values in subject.LooserValues.Prepend(subject.ModelValues))
        {
            PepProblem witness = (subject with { ModelValues = values }).Build(subject.Witness, n);
            if (Search(witness) is { Result.WorstCase: WorstCase worst, Scene: Scene scene })
            {
                return (Instance.WithSolutions(scene), worst.Value);
            }
        }
        return null;
    }

    private WorstCaseSearch Search(PepProblem problem) =>
        searches.TryGetValue(Key(problem), out WorstCaseSearch? known)
            ? known
            : searches[Key(problem)] = WorstCaseSearch.Run(new(problem), cancellation);
}
