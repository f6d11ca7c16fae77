using System.Diagnostics;
using PepLab.Modeling.Numbers;
using static PepLab.Modeling.Language.Values;

namespace PepLab.Modeling.Language;

/// <summary>
/// The numbers of a run for one N. These are the rules of <see cref="Semantics.Format1"/>: an irrational power is
/// rounded and from then on taken for exact. <see cref="BallArithmetic"/> has those of format 2.
/// </summary>
internal class RationalArithmetic(PepProblem problem) : Arithmetic(new())
{
    private const int IndexBits = 59;

    public PepProblem Problem => problem;

    public override Semantics Semantics => Semantics.Format1;

    public override object Apply(string symbol, object left, object right)
    {
        if (symbol != "^")
        {
            return Budget.Apply(symbol, left, right);
        }
        Rational power = Powers.Raise(AsNumber(left), AsNumber(right), Budget, out bool isRounded);
        Budget.Admit(power);
        problem.IsRounded |= isRounded;
        return power;
    }

    public override object Dot(object left, object right) => AsPoint(left).Dot(AsPoint(right));

    public override Quantity As(ValueKind kind, object? value) => kind switch
    {
        ValueKind.Point => AsPoint(value),
        ValueKind.Scalar => AsScalar(value),
        _ => (Quantity)AsNumber(value),
    };

    public override object Holds(string symbol, object left, object right) => Satisfies(symbol, Compare(left, right));

    public override void RequireFormat2() => throw NotInFormat1();

    public override object Pi() => throw NotInFormat1();

    public override object Evaluate(Elementary function, object number) => throw NotInFormat1();

    public override Unknown Undecided(string reason) => throw new UnreachableException(reason);

    public override object? Index(object number) => Whole(number) switch
    {
        Rational { IsInteger: true } whole when whole.Numerator.GetBitLength() > IndexBits =>
            throw new LimitException($"An index or loop bound is over the limit of 2^{IndexBits}."),
        Rational { IsInteger: true } whole => whole,
        _ => null,
    };

    /// <summary>The sign of left − right.</summary>
    public virtual int Compare(object left, object right)
    {
        CountProduct(AsNumber(left), AsNumber(right));
        return Math.Sign(AsNumber(left).CompareTo(AsNumber(right)));
    }

    public override object Floor(object number)
    {
        CountProduct(AsNumber(number), AsNumber(number));
        return (Rational)AsNumber(number).Floor();
    }

    public override object Ceiling(object number) => -(Rational)Floor(-AsNumber(number));

    public override object Abs(object number) => Rational.Abs(AsNumber(number));

    public override object Extreme(object first, object second, int direction) =>
        Compare(second, first) == direction ? second : first;

    public override object EnterClaim(object number) => AsNumber(number);

    /// <summary>The rational that stands for a parameter's value in a certificate.</summary>
    public virtual Rational Listed(object number) => AsNumber(number);

    /// <summary>Ends the run.</summary>
    public virtual void Finish()
    {
    }

    /// <summary>
    /// Whether the run failed with this error only for want of a precision that the next run can have.
    /// </summary>
    public virtual bool CallsForMoreBits(Exception error) => false;

    private static InputException NotInFormat1() => new("This is not part of the language of certificate format 1.");

    private void CountProduct(Rational left, Rational right) =>
        Budget.CountProducts(20 + (Size.Length(left) / 64 + 1) * (Size.Length(right) / 64 + 1));
}
