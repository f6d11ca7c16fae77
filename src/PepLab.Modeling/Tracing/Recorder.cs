using PepLab.Modeling.Language;

namespace PepLab.Modeling;

/// <summary>Why a call is on record.</summary>
internal enum CallOrigin
{
    /// <summary>Its answer was asked for, or stated.</summary>
    Answer,

    /// <summary>Only its value was asked for, so any answer at its point will do.</summary>
    Value,

    /// <summary>The answer of a linear operator's adjoint was stated.</summary>
    Adjoint,

    /// <summary>An implicit step made it.</summary>
    Implicit,

    /// <summary>A solution of a sum.</summary>
    Solution,

    /// <summary>A solution of this oracle alone.</summary>
    OwnSolution,
}

/// <summary>
/// The few things that statements and steps come down to. Each is added to the trace here, and kept by a subclass in
/// the form that its run needs: a problem for one N, a generic pass for all N, or hypotheses in Coq.
/// </summary>
/// <param name="problem">
/// Where oracles and partitions are declared, and classes state their conditions. A run in symbols has a problem of
/// formal vectors for that.
/// </param>
internal abstract class Recorder(PepProblem problem)
{
    public PepProblem Problem => problem;

    public Trace Trace { get; } = new();

    /// <summary>
    /// Whether calls are shared by the rules for all N, which docs/prove.md states. They never turn a stated answer
    /// into a condition.
    /// </summary>
    public virtual bool IsForAllN => false;

    public Quantity Origin => Meaning(Point.Zero);

    /// <summary>The run's value for a number, point or scalar expression of <see cref="Problem"/>.</summary>
    public abstract Quantity Meaning(Quantity formal);

    /// <summary>The inverse of <see cref="Meaning"/>, for the arguments and the rules of classes.</summary>
    public abstract Quantity Formal(Quantity value);

    /// <summary>A number in symbols as the argument of a class.</summary>
    public virtual object Argument(Quantity number) => Formal(number).Value;

    /// <summary>Such an argument times a point or scalar expression of <see cref="Problem"/>, as another.</summary>
    public virtual Quantity Multiple(Quantity argument, Quantity formal) => Formal(argument * Meaning(formal));

    /// <summary>Such an argument in the model's names.</summary>
    public virtual string Describe(Quantity argument) => $"{argument.Value}";

    public Quantity NewPoint(string name) => Made(Make(ValueKind.Point, name));

    public Quantity NewScalar(string name) => Made(Make(ValueKind.Scalar, name));

    /// <summary>An unknown for the answer of the oracle's next call, whose point may not be known yet.</summary>
    public abstract Quantity NewAnswer(Oracle oracle, Quantity? at, CallOrigin origin);

    public OracleSum Declare(OracleClass kind, string name)
    {
        Oracle oracle = Make(kind, name);
        Trace.Add(new OracleDeclared(oracle));
        return new(this, [(1, oracle)]);
    }

    public Quantity Ask(Oracle oracle, QueryKind kind, Quantity at)
    {
        Quantity result = Reply(oracle, kind, at);
        Trace.Add(new OracleQueried(oracle, kind, at, result));
        return result;
    }

    /// <summary>States an answer. Returns the one on record, which for an adjoint may be an earlier one.</summary>
    public Quantity State(Oracle oracle, CallOrigin origin, Quantity at, Quantity answer)
    {
        Quantity kept = Keep(oracle, origin, at, answer);
        Trace.Add(new AnswerStated(oracle, origin, at, answer));
        return kept;
    }

    /// <summary>Adds low ≤ high, or low = high, as the next condition of its family.</summary>
    public void Assume(string family, Quantity low, Quantity high, bool isEquality = false)
    {
        Keep(family, low, high, isEquality);
        Trace.Add(new RelationAssumed(low, high, isEquality));
    }

    /// <summary>Assumes that the matrix with these rows, or this lower triangle, is positive semidefinite.</summary>
    public void AssumeSemidefinite(Quantity[][] rows)
    {
        bool isSquare = rows.All(row => row.Length == rows.Length);
        if (rows.Length == 0 || !(isSquare || rows.Index().All(row => row.Item.Length == row.Index + 1)))
        {
            throw new InputException("A matrix must be square, or a lower triangle whose row i has i entries.");
        }
        KeepMatrix(rows);
        Trace.Add(new MatrixAssumed([.. rows.Select((row, i) => row[..(i + 1)])]));
    }

    public void Maximize(Quantity measure)
    {
        KeepMeasure(measure);
        Trace.Add(new MeasureTaken(measure));
    }

    public void Claim(object bound)
    {
        KeepClaim(bound);
        Trace.Add(new ClaimMade(bound));
    }

    /// <summary>What the unknowns are called that are made for this variable, which is spelt so.</summary>
    public virtual string NameFor(Address target, string spelling) => spelling;

    /// <summary>The value that one of the model's variables takes in an assignment. Coq gives it a name.</summary>
    public virtual object Define(Address address, object value) => value;

    /// <summary>The point at which an implicit step ends, before its calls are stated. Coq gives it a name.</summary>
    public virtual Quantity Name(Quantity point, string name) => point;

    /// <summary>The projection of a point on a block.</summary>
    public virtual Quantity Block(BlockPartition partition, int number, Quantity x) =>
        Meaning(partition.Block(number, Formal(x).Point));

    /// <summary>Refuses what a run for all N can only do before its loop.</summary>
    public virtual void RequirePrologue(string what)
    {
    }

    /// <summary>Whether the oracle has a call at this very point.</summary>
    public abstract bool HasCallAt(Oracle oracle, Quantity x);

    /// <summary>Whether the oracle's one answer at x is already decided.</summary>
    public virtual bool IsDecidedAt(Oracle oracle, Quantity x) => !oracle.IsSetValued && HasCallAt(oracle, x);

    protected abstract Quantity Make(ValueKind kind, string name);

    protected abstract Oracle Make(OracleClass kind, string name);

    protected abstract Quantity Reply(Oracle oracle, QueryKind kind, Quantity at);

    protected abstract Quantity Keep(Oracle oracle, CallOrigin origin, Quantity at, Quantity answer);

    protected abstract void Keep(string family, Quantity low, Quantity high, bool isEquality);

    protected abstract void KeepMatrix(Quantity[][] rows);

    protected abstract void KeepMeasure(Quantity measure);

    protected abstract void KeepClaim(object bound);

    private Quantity Made(Quantity unknown)
    {
        Trace.Add(new UnknownMade(unknown));
        return unknown;
    }
}
