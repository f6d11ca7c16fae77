using PepLab.Analysis;
using PepLab.Modeling;
using PepLab.Testing.Instances;
using PepLab.Testing.Models;
using PepLab.Testing.Tracing;

namespace PepLab.Testing;

/// <summary>The stages of one cross-check: run, certify, trace, and run on the traced method's worst case.</summary>
internal sealed class Examination
{
    public const string WorstCase = "worst case", Random = "random", TracedWorstCase = "traced worst case";
    public const int RandomInstances = 20;

    private readonly TestedModel model;
    private readonly TestedCode code;
    private readonly CancellationToken cancellation;
    private readonly List<RealRun> runs = [];
    private readonly List<string> doubts = [];

    public Examination(
        TestedModel model, Func<Instance, IReadOnlyDictionary<string, double[]>> method, CancellationToken cancellation)
    {
        if (model.OutputNames.Length == 0)
        {
            throw new InputException(
                "The model's measure reads only starting points and solutions, so no code could change it. "
                + "Assign the method's result to a name, and use that name after 'maximize'.");
        }
        (this.model, this.cancellation, code) = (model, cancellation, new(model, method, cancellation));
    }

    private Recording[] Recordings => [.. runs.Select(run => run.Recording)];

    public CrosscheckResult Run(int seed)
    {
        // The random instances need no solver, so code that does not run at all is found before the long work.
        RunRandom(seed);
        (CertifyResult certified, Scene? worst) = WorstCaseSearch.Run(model, cancellation);
        RunWorstCase(certified, worst);

        var tracer = new Tracer(model, code);
        CodePrecision precision = CodePrecision.OfNumbers(Recordings);
        TraceResult trace = tracer.Trace(Recordings, precision);
        TracedMethod? other = null;
        if (trace is Traced traced)
        {
            // A run on a real instance counts even if the trace that suggested the instance is not confirmed.
            other = traced.Difference is null ? null : RunTracedWorstCase(traced, certified);
            (precision, trace) = (traced.Precision, tracer.Confirm(traced, Recordings, seed));
        }
        return new Judgement(model, certified, precision, runs, doubts).OfCheck(trace, other);
    }

    public CrosscheckResult Replay(string name, Scene scene)
    {
        RunOn(name, scene);
        CertifyResult certified = Certifier.Certify(model.Problem, cancellation: cancellation);
        return new Judgement(model, certified, CodePrecision.OfNumbers(Recordings), runs, doubts).OfReplay();
    }

    private void RunOn(string name, Scene scene) => runs.Add(new(name, scene, code.Run(scene)));

    private void RunRandom(int seed)
    {
        foreach (Scene scene in RandomScenes.Draw(model, seed, isCentred: false).Take(RandomInstances))
        {
            RunOn(Random, scene);
        }
        if (runs.Count == 0)
        {
            doubts.Add("No random instance was found that meets the model's assumptions.");
        }
    }

    private void RunWorstCase(CertifyResult certified, Scene? scene)
    {
        if (certified.WorstCase is not WorstCase worst || scene is null)
        {
            doubts.Add("No real worst case of the model was found.");
            return;
        }
        Reading own = scene.OwnRun.Measure();
        if (own.Value + own.Noise < worst.Value - WorstCaseSearch.Shortfall * Math.Abs(worst.Value))
        {
            doubts.Add($"The extended worst case gives the model's own method {own.Value:G6}, not {worst.Value:G6}.");
        }
        RunOn(WorstCase, scene);
    }

    private TracedMethod RunTracedWorstCase(Traced traced, CertifyResult certified)
    {
        string text = TracedText.Write(model, traced.Script, traced.Precision);
        var method = new TracedMethod(model, text, certified.Elapsed, cancellation);
        if (method.FindWorstCase(above: certified.CertifiedBound ?? 0) is Scene scene)
        {
            RunOn(TracedWorstCase, scene);
        }
        else
        {
            doubts.Add("No real worst case of the traced method was found.");
        }
        return method;
    }
}

/// <summary>A run of the code on real members of the model's classes.</summary>
/// <param name="Instance">The kind of instance, as its row names it.</param>
/// <param name="Scene">The instance.</param>
/// <param name="Recording">What the code did.</param>
internal sealed record RealRun(string Instance, Scene Scene, Recording Recording);
