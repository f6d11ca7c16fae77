using PepLab.Modeling.Language;

namespace PepLab.Modeling;

/// <summary>Builds the problem for one N, by the rules of docs/conditions.md.</summary>
internal sealed class ProblemRecorder(PepProblem problem) : Recorder(problem)
{
    public override Quantity Meaning(Quantity formal) => formal;

    public override Quantity Formal(Quantity value) => value;

    public override Quantity NewAnswer(Oracle oracle, Quantity? at, CallOrigin origin) =>
        oracle.NewAnswer(SampleOriginOf(origin));

    public override bool HasCallAt(Oracle oracle, Quantity x) => oracle.HasCallAt(x.Point);

    public override bool IsDecidedAt(Oracle oracle, Quantity x) =>
        base.IsDecidedAt(oracle, x) || (oracle.Class.IsLinear && x.Point.Coordinates.IsZero);

    protected override Quantity Make(ValueKind kind, string name) =>
        kind == ValueKind.Point ? Problem.NewBasisVector(name) : Problem.NewFreeValue(name);

    protected override Oracle Make(OracleClass kind, string name) => Problem.NewOracle(kind, name);

    protected override Quantity Reply(Oracle oracle, QueryKind kind, Quantity at) => kind switch
    {
        QueryKind.Answer => oracle.Answer(at.Point),
        QueryKind.Value => oracle.Value(at.Point),
        _ => oracle.Adjoint(at.Point),
    };

    protected override Quantity Keep(Oracle oracle, CallOrigin origin, Quantity at, Quantity answer)
    {
        if (origin == CallOrigin.Adjoint)
        {
            return oracle.Adjoint(at.Point, answer.Point);
        }
        // A stated answer makes no basis vector, so the limit on those does not bound it.
        Problem.CountConditions(origin == CallOrigin.Answer ? 1 : 0);
        return oracle.Record(at.Point, answer.Point, origin).G;
    }

    protected override void Keep(string family, Quantity low, Quantity high, bool isEquality) =>
        Problem.AddCondition(family, low.Scalar - high.Scalar, isEquality);

    protected override void KeepMatrix(Quantity[][] rows) =>
        Problem.AddMatrix([.. rows.Select(row => row.Select(entry => entry.Scalar).ToArray())]);

    protected override void KeepMeasure(Quantity measure) => Problem.AddMeasure(measure.Scalar);

    protected override void KeepClaim(object bound) => Problem.SetClaim(Values.AsNumber(bound));

    private static SampleOrigin SampleOriginOf(CallOrigin origin) =>
        origin is CallOrigin.Solution or CallOrigin.OwnSolution ? SampleOrigin.Solution : SampleOrigin.Call;
}
