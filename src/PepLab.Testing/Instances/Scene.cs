using PepLab.Modeling;
using PepLab.Testing.Members;
using PepLab.Testing.Models;

namespace PepLab.Testing.Instances;

/// <summary>One call of one declared oracle.</summary>
/// <param name="Number">Its place among the code's calls, from 1. The terms of a sum share theirs.</param>
/// <param name="Oracle">What is called.</param>
/// <param name="Kind">What is asked.</param>
/// <param name="Step">The step of an implicit call, and otherwise 0.</param>
/// <param name="At">The argument.</param>
internal sealed record Request(int Number, Oracle Oracle, CallKind Kind, double Step, double[] At)
{
    /// <summary>The call as the code names it.</summary>
    public string Verb => (Kind, Oracle.IsFunction) switch
    {
        (CallKind.Explicit, true) => "grad",
        (CallKind.Explicit, false) => "apply",
        (CallKind.Implicit, true) => "prox",
        (CallKind.Implicit, false) => "resolvent",
        (CallKind.Adjoint, _) => "adjoint",
        _ => "value",
    };
}

/// <summary>A specimen with its real members, set up for a model.</summary>
internal sealed class Scene(TestedModel model, Specimen specimen)
{
    private const int MaxFits = 4, MostCheckedCalls = 100;

    private readonly Dictionary<Oracle, Member> members =
        model.Oracles.ToDictionary(
            oracle => oracle, oracle => model.Classes[oracle].Extend(specimen.Oracles[oracle.Name]));

    private ModelRun? ownRun;
    private double? classRoom;
    private bool? isInClasses;

    public TestedModel Model => model;

    /// <summary>The model's own method on this instance.</summary>
    public ModelRun OwnRun => ownRun ??= new(this);

    public Specimen Specimen => specimen;

    /// <summary>The largest factor by which the instance may be scaled within its classes' bounds.</summary>
    public double ClassRoom => classRoom ??= model.Oracles
        .Select(oracle => model.Classes[oracle].Room(specimen.Oracles[oracle.Name], Center(oracle)))
        .Append(double.PositiveInfinity).Min();

    /// <summary>Whether each member meets its class's conditions at some seeded points.</summary>
    public bool IsInClasses => isInClasses ??= model.Oracles.All(oracle =>
        model.Classes[oracle].Holds(members[oracle], specimen.Oracles[oracle.Name], Center(oracle)));

    /// <summary>What the code is given, in the order of <see cref="TestedModel.InputNames"/>.</summary>
    public double[][] Inputs => [.. model.All<InputVector>().Select(input => specimen.Points[input.Vector.Key])];

    /// <summary>
    /// Scales a specimen to the edge of the model's assumptions. Null if no scale makes the model's own run meet them.
    /// </summary>
    /// <param name="model">The model.</param>
    /// <param name="specimen">The specimen.</param>
    /// <param name="mayGrow">False for a worst case, which only has its rounding to make up for.</param>
    public static Scene? Fit(TestedModel model, Specimen specimen, bool mayGrow)
    {
        double room = new Scene(model, specimen).OwnRun.Room();
        bool mustGrow = model.Opened.Assumptions.Any(assumption => assumption.IsEquality);
        double factor = double.IsFinite(room) && (room < 1 || mayGrow || mustGrow) ? room : 1;
        for (int pass = 0; pass < MaxFits; pass++)
        {
            var scene = new Scene(model, specimen.Scaled(factor));
            ModelRun run = scene.OwnRun;
            if (run.MeetsAssumptions())
            {
                return double.IsFinite(run.Measure().Value) ? scene : null;
            }
            // A bound on a small residual sees the run's rounding, which does not scale along. Twice the miss clears
            // it.
            double miss = Math.Min(run.Room(), 1);
            factor *= miss * miss;
            if (miss == 1)
            {
                break;
            }
        }
        return null;
    }

    /// <summary>The answer; a value is a vector of one entry.</summary>
    public double[] Answer(Request request) => Answer(request.Oracle, request.Kind, request.At, request.Step);

    public double[] Answer(Oracle oracle, CallKind kind, double[] at, double step = 0) => kind switch
    {
        CallKind.Explicit => members[oracle].Answer(at),
        CallKind.Implicit => members[oracle].Resolvent(step, at),
        CallKind.Adjoint => members[oracle].Adjoint(at),
        _ => [members[oracle].Value(at)],
    };

    /// <summary>Whether the answers of a run meet the classes' conditions, two by two.</summary>
    public bool IsInClassesOn(IEnumerable<(Request Request, double[] Answer)> calls) => calls
        .Where(call => call.Request.Kind != CallKind.Adjoint)
        .GroupBy(call => call.Request.Oracle, call => call.Request.Kind == CallKind.Implicit
            ? (call.Answer, call.Request.At.Minus(call.Answer).Times(1 / call.Request.Step))
            : (call.Request.At, call.Answer))
        .All(own => model.Classes[own.Key].HoldsOn(
            members[own.Key], specimen.Oracles[own.Key.Name], [.. own.Take(MostCheckedCalls)], Center(own.Key)));

    private double[] Center(Oracle oracle) => OwnRun.Locate((oracle.Center ?? Point.Zero).Coordinates);
}
