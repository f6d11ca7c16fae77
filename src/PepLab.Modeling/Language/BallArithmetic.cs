using System.Collections.Immutable;
using PepLab.Modeling.Numbers;
using static PepLab.Modeling.Language.Values;

namespace PepLab.Modeling.Language;

/// <summary>
/// The rules of <see cref="Semantics.Format2"/>, which docs/numbers.md states. An inexact value has an exact stand-in,
/// from which the problem is built, and balls around its true coefficients, which decide conditions and bound the
/// error.
/// </summary>
internal sealed class BallArithmetic : RationalArithmetic
{
    /// <summary>An inexact default is listed with this many bits, and a 1 after them.</summary>
    private const int ListedBits = 100;

    private readonly Precision precision;
    private readonly Reals reals;
    private readonly ErrorLedger ledger;
    private readonly Feedback feedback;

    public BallArithmetic(PepProblem problem, Precision precision)
        : base(problem)
    {
        this.precision = precision;
        (reals, ledger, feedback) = (
            new(precision, Budget),
            new(problem, precision.BallBits),
            new(precision.StandInBits));
    }

    public override Semantics Semantics => Semantics.Format2;

    public Precision Precision => precision;

    /// <summary>Whether the run made any inexact number, even one that only decided a condition.</summary>
    public bool HasRounded => reals.HasRounded;

    public override object Apply(string symbol, object left, object right)
    {
        if (symbol != "^" && !(Reals.IsNumber(left) && Reals.IsNumber(right)))
        {
            return ApplyToForms(symbol, left, right);
        }
        object result = symbol == "^" ? reals.Power(left, Exponent(right)) : reals.Apply(symbol, left, right);
        feedback.NoteResult(result, isProduct: symbol is "*" or "/");
        return result;
    }

    public override void RequireFormat2() => Problem.NeedsFormat2 = true;

    public override object Pi()
    {
        RequireFormat2();
        return reals.Pi();
    }

    public override object Evaluate(Elementary function, object number) => reals.Evaluate(function, number);

    public override int Compare(object left, object right) =>
        left is Inexact || right is Inexact ? reals.Compare(left, right, "this comparison") : base.Compare(left, right);

    public override object Floor(object number) =>
        number is Inexact inexact ? reals.Floor(inexact, "this whole part") : base.Floor(number);

    public override object Ceiling(object number) =>
        number is Inexact ? -(Rational)Floor(Opposite(number)) : base.Ceiling(number);

    public override object Abs(object number) =>
        number is Inexact ? Extreme(number, Opposite(number), 1) : base.Abs(number);

    public override object Extreme(object first, object second, int direction) =>
        first is Inexact || second is Inexact
            ? reals.Extreme(first, second, direction)
            : base.Extreme(first, second, direction);

    public override object Whole(object value)
    {
        const string What = "whether this number is whole";
        if (value is not Inexact number)
        {
            return value;
        }
        Rational floor = reals.Floor(number, What);
        return reals.Compare(number, floor, What) == 0 ? floor : value;
    }

    public override object Enter(object value)
    {
        switch (value)
        {
            case Rational exact:
                ledger.NoteSize(exact);
                return value;
            case Inexact number:
                return EnterParameter(number);
            case InexactForm form:
                reals.Charge(2L * form.Truth.Count);
                return ledger.Enter(form);
            case Point point:
                ledger.KeepApart(point, truth: null);
                return value;
            case ImmutableList<object> list when reals.HasRounded:
                Budget.Spend(list.Count);
                return list.ConvertAll(entry => entry is ImmutableList<object> ? entry : Enter(entry));
            default:
                return value;
        }
    }

    /// <summary>A class checks and subtracts its parameters, so their stand-ins must be in their true order.</summary>
    public override object?[] EnterClass(Signature signature, object?[] arguments)
    {
        object?[] given = [.. arguments];
        if (reals.HasRounded)
        {
            if (Named("mu") is object modulus && (Named("L") ?? Reciprocal(Named("beta"))) is object bound)
            {
                given[signature.Position("mu")] = Beside(modulus, bound);
                if (Named("alpha") is object alpha)
                {
                    object largest = Apply("/", Twice(modulus), Apply("+", Twice(bound), modulus));
                    given[signature.Position("alpha")] = Beside(alpha, largest);
                }
            }
            if (Named("mixes") is ImmutableList<object> mixes)
            {
                given[signature.Position("mixes")] = mixes.ConvertAll(share => Beside(share, Rational.One));
            }
        }
        return [.. given.Select(argument => argument is null ? null : Enter(argument))];

        object? Named(string name) => arguments.ElementAtOrDefault(signature.Position(name));

        object Twice(object number) => Apply("*", (Rational)2, number);

        object? Reciprocal(object? number) =>
            number is null or Rational { IsZero: true } ? null : Apply("/", Rational.One, number);
    }

    public override object EnterClaim(object number) =>
        number is Inexact claim ? ledger.EnterClaim(claim) : AsNumber(Enter(number));

    /// <summary>The difference is what enters, since the two sides may cancel.</summary>
    public override (object Left, object Right) EnterRelation(object left, object right)
    {
        if (!IsInexact(left) && !IsInexact(right))
        {
            return (Enter(left), Enter(right));
        }
        AsScalar(InexactForm.Bare(left));
        AsScalar(InexactForm.Bare(right));
        return (Enter(Apply("-", left, right)), Rational.Zero);
    }

    public override object Carry(object result, Func<(object Factor, object Form)[]> terms)
    {
        (object Factor, object Form)[] inexact =
            reals.HasRounded ? [.. terms().Where(term => IsInexact(term.Factor) || IsInexact(term.Form))] : [];
        if (inexact.Length == 0)
        {
            return result;
        }
        Dictionary<object, Ball> truth = Coefficients(result);
        foreach ((object factor, object form) in inexact)
        {
            InexactForm.Add(truth, reals.Ball(factor), Coefficients(form));
            InexactForm.Add(truth, -reals.Ball(Enter(factor)), Coefficients(Enter(form)));
        }
        return new InexactForm(result, truth);
    }

    /// <summary>
    /// What comes of a root is rounded anyway, so rounding it once more breaks no identity, and keeps later products
    /// short.
    /// </summary>
    public override object Assigned(Func<object> evaluate)
    {
        long roots = reals.RootCount;
        object value = evaluate();
        return reals.RootCount > roots && value is Inexact && feedback.IsLong(value) ? reals.Shorten(value) : value;
    }

    public override object Read(object stored) => feedback.MustShorten(stored) ? reals.Shorten(stored) : stored;

    /// <summary>The same at every precision, and with a last bit that no one sets by chance.</summary>
    public override Rational Listed(object number)
    {
        if (number is not Inexact inexact)
        {
            return AsNumber(number);
        }
        if (reals.Compare(inexact, Rational.Zero, "the sign of this parameter") == 0)
        {
            return 0;
        }
        ErrorLedger.RequireSharp(inexact.Truth.Ball);
        Rational midpoint = inexact.Truth.Ball.Midpoint;
        Rational rounded = Dyadic.Round(midpoint, Dyadic.Log(midpoint) - ListedBits);
        return rounded + Dyadic.Scale(1, Dyadic.Log(rounded) - ListedBits - 1);
    }

    public override void Loop(IEnumerable<object> values, Action<object> pass)
    {
        feedback.BeginLoop();
        try
        {
            foreach (object value in values)
            {
                feedback.BeginPass();
                pass(value);
            }
        }
        finally
        {
            feedback.EndLoop();
        }
    }

    public override void Finish()
    {
        ledger.CheckVanishing();
        Problem.IsRounded |= Problem.HasRoundingError;
    }

    public override bool CallsForMoreBits(Exception error) => precision.After(error) is not null;

    private static bool IsInexact(object value) => value is Inexact or InexactForm;

    private static bool HasInexactWeight(object value) => value is Inexact or OracleSum { InexactWeights: not null };

    private static List<object> Weights(OracleSum sum) =>
        [.. sum.InexactWeights ?? sum.Parts.Select(part => (object)part.Weight)];

    private object Opposite(object number) => Apply("*", -Rational.One, number);

    private Rational Exponent(object exponent)
    {
        object exact = Whole(exponent);
        return exact is not Inexact
            ? AsNumber(exact)
            : throw new LimitException(
                $"An exponent must be an exact fraction, within the limit of degree {Powers.MaxRootDegree} in a root. "
                + "For another power of a, write exp(b * log(a)).");
    }

    /// <summary>Steps and classes check the sign of a number, and some whether it is 1.</summary>
    private Rational EnterParameter(Inexact number)
    {
        if (reals.Compare(number, Rational.Zero, "the sign of this number") == 0)
        {
            return 0;
        }
        if (number.StandIn == 1 && reals.Compare(number, Rational.One, "whether this number is 1") != 0)
        {
            throw RoundingException.TooCoarse(Shortage.StandIns);
        }
        ledger.NoteSize(number.StandIn);
        return ledger.Enter(number);
    }

    /// <summary>
    /// The bound if the value equals it. Otherwise the value, whose distance from the bound then counts as entered.
    /// </summary>
    private object Beside(object value, object bound)
    {
        if (value is not Inexact && bound is not Inexact)
        {
            return value;
        }
        if (reals.Compare(value, bound, "the order of this class's parameters") == 0)
        {
            return bound;
        }
        Enter(Apply("-", bound, value));
        return value;
    }

    /// <summary>Arithmetic in which an operand is not a number.</summary>
    private object ApplyToForms(string symbol, object left, object right)
    {
        if (left is OracleSum || right is OracleSum)
        {
            return ApplyToOracles(symbol, left, right);
        }
        object number = Reals.IsNumber(left) ? left : right;
        if (number is Rational or Inexact { Truth.Ball.HoldsZero: false })
        {
            ledger.NoteSize(Reals.StandIn(number));
        }
        if (!IsInexact(left) && !IsInexact(right))
        {
            return Budget.Apply(symbol, left, right);
        }
        if (symbol == "/" && Reals.IsNumber(right))
        {
            reals.CheckDivisor(right);
        }
        object standIn = Budget.Apply(symbol, InexactForm.Bare(left), InexactForm.Bare(right));
        Ball one = reals.Ball(Rational.One);
        (Ball factor, object form) = symbol switch
        {
            "+" => (one, right),
            "-" => (-one, right),
            "/" => (one / reals.Ball(right), left),
            _ => Reals.IsNumber(left) ? (reals.Ball(left), right) : (reals.Ball(right), left),
        };
        Dictionary<object, Ball> truth = symbol is "+" or "-" ? Coefficients(left) : [];
        InexactForm.Add(truth, factor, Coefficients(form));
        return new InexactForm(standIn, truth);
    }

    private OracleSum ApplyToOracles(string symbol, object left, object right)
    {
        var result = (OracleSum)Budget.Apply(symbol, Enter(left), Enter(right));
        if (!HasInexactWeight(left) && !HasInexactWeight(right))
        {
            return result;
        }
        if (symbol != "+")
        {
            (OracleSum sum, object factor) = left is OracleSum first ? (first, right) : ((OracleSum)right, left);
            return result with
            {
                InexactWeights = Weights(sum).ConvertAll(weight => reals.Apply(symbol, weight, factor)),
            };
        }
        (OracleSum start, OracleSum addend) = ((OracleSum)left, (OracleSum)right);
        List<object> weights = Weights(start);
        foreach ((object weight, (_, Oracle oracle)) in Weights(addend).Zip(addend.Parts))
        {
            if (start.MergingTerm(oracle) is int twin)
            {
                weights[twin] = reals.Apply("+", weights[twin], weight);
            }
            else
            {
                weights.Add(weight);
            }
        }
        return result with { InexactWeights = weights };
    }

    private Dictionary<object, Ball> Coefficients(object value)
    {
        Dictionary<object, Ball> balls = InexactForm.Coefficients(value, precision.BallBits);
        reals.Charge(balls.Count);
        return balls;
    }
}
