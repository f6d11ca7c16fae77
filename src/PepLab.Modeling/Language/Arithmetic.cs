using PepLab.Modeling.Numbers;

namespace PepLab.Modeling.Language;

/// <summary>
/// What a run does with numbers, points and scalar expressions. The interpreter knows nothing else of them, so they may
/// be rationals, rationals with balls, or formulas in symbols. Where a method has a body, it is that for exact values.
/// </summary>
internal abstract class Arithmetic(Budget budget)
{
    public Budget Budget => budget;

    public virtual Semantics Semantics => Semantics.Format2;

    /// <summary>One of + − * / ^, on any values.</summary>
    public abstract object Apply(string symbol, object left, object right);

    /// <summary>The inner product of two points that have entered the problem.</summary>
    public abstract object Dot(object left, object right);

    /// <summary>A value that has entered, as one of this kind. A number is a scalar too, and 0 is the origin.</summary>
    public abstract Quantity As(ValueKind kind, object? value);

    /// <summary>Whether the comparison of two numbers holds: true, false or <see cref="Unknown"/>.</summary>
    public abstract object Holds(string symbol, object left, object right);

    /// <summary>The whole part as a <see cref="Rational"/>, or <see cref="Unknown"/>.</summary>
    public virtual object Floor(object number) =>
        Values.ConstantOf(number) is Rational constant
            ? (Rational)constant.Floor()
            : Undecided("floor, ceil, round and mod are covered only for fixed rational numbers.");

    public virtual object Ceiling(object number) =>
        Floor(Apply("*", -Rational.One, number)) is var floor && floor is Rational whole ? -whole : floor;

    public virtual object Abs(object number) => Extreme(number, Apply("*", -Rational.One, number), direction: 1);

    /// <summary>The larger number for the direction 1, and the smaller for −1.</summary>
    public virtual object Extreme(object first, object second, int direction)
    {
        string symbol = direction > 0 ? ">=" : "<=";
        return Holds(symbol, first, second) is true ? first
            : Holds(symbol, second, first) is true ? second
            : Undecided("which of these numbers is the larger may depend on the pass, N or the free parameter.");
    }

    public virtual object Pi() => Undecided("pi is no root of a polynomial.");

    public virtual object Evaluate(Elementary function, object number) =>
        Undecided("exp, log, sin and cos give no algebraic numbers.");

    /// <summary>A value that this run cannot work out, for the reason given.</summary>
    public abstract Unknown Undecided(string reason);

    /// <summary>The members of the range of a list rule or a loop, where their number is not fixed.</summary>
    public virtual Unknown OpenRange(bool isOfList) => Undecided("the length of this range must be a fixed number.");

    /// <summary>The number as an index or the end of a range, or null if it may not be whole.</summary>
    public abstract object? Index(object number);

    /// <summary>A variable as the names of oracles and unknowns spell it.</summary>
    public virtual string Spell(Address address) => address.ToString();

    /// <summary>Notes that the model uses something which release 0.2.0 cannot read.</summary>
    public virtual void RequireFormat2()
    {
    }

    /// <summary>A number that is truly whole as that exact number, and any other value as it is.</summary>
    public virtual object Whole(object value) => value;

    /// <summary>
    /// The exact number, point or scalar expression that takes a value's place in the problem. Lists are entered entry
    /// by entry.
    /// </summary>
    public virtual object Enter(object value) => value;

    /// <summary>The arguments of a class, in the order of its signature, as they enter the problem.</summary>
    public virtual object?[] EnterClass(Signature signature, object?[] arguments) => arguments;

    public virtual object EnterClaim(object number) => number;

    /// <summary>The two sides of an assumed relation, as they enter the problem.</summary>
    public virtual (object Left, object Right) EnterRelation(object left, object right) => (left, right);

    /// <summary>A point or scalar expression, with the errors of the terms factor·form that it was made of.</summary>
    public virtual object Carry(object result, Func<(object Factor, object Form)[]> terms) => result;

    /// <summary>The weighted sum of the answers of an oracle's terms.</summary>
    public object Weigh(OracleSum sum, Quantity[] terms)
    {
        object total = sum.Combine(terms).Value;
        return sum.InexactWeights is null
            ? total
            : Carry(total, () => [.. sum.InexactWeights.Zip(terms.Select(term => term.Value))]);
    }

    /// <summary>The value that an assignment stores, of the one that its right side gives.</summary>
    public virtual object Assigned(Func<object> evaluate) => evaluate();

    /// <summary>The value that a name or a list's entry has when it is read.</summary>
    public virtual object Read(object stored) => stored;

    /// <summary>Runs the pass for each of the values.</summary>
    public virtual void Loop(IEnumerable<object> values, Action<object> pass)
    {
        foreach (object value in values)
        {
            pass(value);
        }
    }
}
