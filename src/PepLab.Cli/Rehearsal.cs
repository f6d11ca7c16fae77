using System.Runtime.CompilerServices;
using PepLab.Analysis;
using PepLab.Analysis.Writing;
using PepLab.Modeling;
using PepLab.Proofs;
using PepLab.Sdp;

namespace PepLab.Cli;

/// <summary>
/// A short run spends most of its time loading code. While the first core reads the arguments and the user's file, a
/// second one does the rest of the command on a tiny problem, and throws the result away.
/// </summary>
internal static class Rehearsal
{
    private const string TinyModel = """
        function f : smooth_convex(1)
        xs = minimizer(f)
        x = point()
        assume sqnorm(x - xs) <= 1
        maximize f(x) - f(xs)
        """;

    public static void StartFor(string[] arguments)
    {
        ThreadStart? work = arguments switch
        {
            ["certify", _, ..] => () => Certify(),
            ["verify", _, ..] => () => Verify(),
            ["sdp", _, ..] => () => Solve(),
            _ => null,
        };
        // A native build has no code to load.
        if (work is not null && RuntimeFeature.IsDynamicCodeSupported && Environment.ProcessorCount > 1)
        {
            new Thread(work + OpenConsole) { IsBackground = true }.Start();
        }
    }

    /// <summary>One proximal step. It is built without a text, since the first core loads the language.</summary>
    public static CertifyResult Certify()
    {
        var problem = new PepProblem();
        PepOperator monotone = problem.Declare(new Monotone());
        Point zero = monotone.Zero(), start = problem.NewPoint();
        problem.Assume((start - zero).SquaredNorm <= 1);
        problem.Maximize((monotone.Resolvent(1, start) - start).SquaredNorm);
        problem.Origin = new("", new Dictionary<string, Rational>(), problem.Transcript.Count);

        CertifyResult result = Certifier.Certify(problem);
        result.Evidence?.ToJson();
        ResultFields.Json(result).ToJsonString();
        return result;
    }

    /// <summary>A bound on a smooth function's value at the start.</summary>
    public static Verification Verify() => CertificateChecker.Verify(new Certificate
    {
        Model = TinyModel,
        Parameters = new Dictionary<string, Rational>(),
        Bound = new(1, 2),
        MeasureWeights = [1],
        Multipliers = new Dictionary<string, Rational> { ["f(*,1)"] = 1, ["assume(1)"] = new(1, 2) },
    });

    /// <summary>The largest eigenvalue of a matrix of ones, which is its order.</summary>
    public static SdpResult Solve()
    {
        var program = new SemidefiniteProgram();
        MatrixVariable x = program.AddMatrix(2);
        program.RequireEqual(x.Trace, 1);
        program.Maximize(x.Trace + 2 * x[0, 1]);
        return program.Solve();
    }

    private static void OpenConsole() => _ = Console.Out;
}
