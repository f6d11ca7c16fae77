using PepLab.Analysis.Algebra;
using PepLab.Modeling;
using PepLab.Proofs.Induction;
using PepLab.Sdp;
using Row = System.Collections.Generic.Dictionary<int, PepLab.Modeling.Rational>;

namespace PepLab.Analysis.Rates;

/// <summary>The form that a proof is looked for in.</summary>
/// <param name="Induction">The state.</param>
/// <param name="Degree">The degree of the potential's coefficients.</param>
/// <param name="IsRational">Whether multipliers may have denominators, or with a sequence its next term too.</param>
internal sealed record Shape(Induction Induction, Growth Degree, bool IsRational)
{
    /// <summary>The denominator of the potential's coefficients, inverted.</summary>
    public Formula Reciprocal { get; init; } = 1;

    /// <summary>
    /// Keeps a large search small: the potential has no answers of nonlinear oracles, and multipliers have only simple
    /// poles.
    /// </summary>
    public bool IsLean { get; init; }

    /// <summary>Whether the potential may depend on N although no pass does.</summary>
    public bool UsesHorizon { get; init; }
}

/// <summary>What is to be proved: Bound·Factor^steps. Without a bound, it is the best one with this factor.</summary>
internal sealed record Goal(Formula? Bound, Formula Factor)
{
    /// <inheritdoc cref="InductionProof.Final"/>
    public Cell? Final { get; init; }

    /// <summary>Whether the best bound is looked for among those of the form 1/(a + b·√N).</summary>
    public bool IsInRootOfN { get; init; }
}

/// <summary>
/// One search for a proof of one goal in one shape. Potential, scale and multipliers are the unknowns of a cone.
/// </summary>
internal sealed class Attempt
{
    /// <summary>The effort that may go into making a proof shorter.</summary>
    private const double TidyingEffort = 0.6;

    /// <summary>Where a coefficient's largest value leaves no proof, these shares of it are tried.</summary>
    private static readonly Rational[] Retreats = [new(97, 100), new(9, 10), new(1, 2), 0];

    /// <summary>
    /// A fraction p/q is taken for the true optimum if it is within this much over q² of the numerical one.
    /// </summary>
    private const double Coincidence = 0.003;

    private const double LeastCoefficient = 1e-4;

    /// <summary>The powers of the solver's error within which such a fraction is looked for.</summary>
    private static readonly double[] Closeness = [0.33, 0.5, 0.7];

    private readonly Shape shape;
    private readonly Goal goal;
    private readonly Cone cone;
    private readonly List<(int Unknown, Formula Monomial)[]> coefficients = [];

    /// <summary>
    /// Nonnegative unknowns, each with its part of the scale a and of the ceiling a·Bound. The first sets the size of
    /// all.
    /// </summary>
    private readonly List<(int Unknown, Formula Scale, Formula Ceiling)> sizes = [];
    private readonly int[] essential;
    private readonly Identity start, step, finish;
    private readonly Dictionary<long, Identity> small;

    public Attempt(Shape shape, Goal goal, Effort effort)
    {
        (this.shape, this.goal, cone) = (shape, goal, new(effort));
        List<Formula> monomials = Monomials();
        foreach (PotentialTerm feature in Induction.Features)
        {
            bool isLeftOut = shape.IsLean && Induction.HasAnswer(feature);
            coefficients.Add(isLeftOut ? [] : [.. monomials.Select(monomial => (cone.NewFree(), monomial))]);
        }
        AddSizes();
        essential = goal.Bound is null ? [sizes[0].Unknown, SumOfScale()] : [sizes[0].Unknown];
        (start, step, finish) = (RequireStart(), RequireStep(), RequireFinish());
        small = Induction.Small.ToDictionary(whole => whole.Key, whole => RequireSmall(whole.Key, whole.Value));
    }

    public bool HasDenominators => start.HasDenominators || step.HasDenominators || finish.HasDenominators;

    /// <summary>Whether the last solve failed for a reason that more digits might remove.</summary>
    public bool IsInDoubt { get; private set; }

    private Induction Induction => shape.Induction;

    /// <summary>
    /// Where passes add constants, the potential carries the ceiling as a term, which cancels at the start.
    /// </summary>
    private bool CarriesCeiling =>
        Induction.HasConstants && goal.Factor.Is(1) && goal.Bound is not null && !goal.Bound.Has(Symbol.T);

    private bool HasHorizon => shape.UsesHorizon || Varies(Symbol.N) || Varies(Symbol.S);

    /// <summary>A point at which the identities hold, or null.</summary>
    public InnerPoint? Solve(SdpPrecision precision, double limit)
    {
        Cone copy = cone.Copy();
        InnerPoint? point = InnerPoint.Find(copy, essential, precision, limit);
        IsInDoubt = copy.IsGuessed;
        return point;
    }

    /// <summary>The degree that the scale has there.</summary>
    public int ScaleDegree(InnerPoint point) =>
        sizes.FindLastIndex(size => point.Face.Seats.ContainsKey(size.Unknown)) - 1;

    /// <summary>
    /// Makes the scale as large as it can, from its leading coefficient down, and fixes each at a simple fraction.
    /// </summary>
    public InnerPoint Improve(InnerPoint point, double limit)
    {
        foreach (int unknown in sizes.Skip(1).Select(size => size.Unknown).Reverse())
        {
            if (!point.Face.Seats.ContainsKey(unknown))
            {
                continue;
            }
            (Rational largest, double error) = point.Largest(unknown);
            double size = Math.Max(largest.ToDouble(), LeastCoefficient);
            double Distance(Rational near) =>
                Math.Pow((double)near.Denominator, 2) * Math.Abs((near - largest).ToDouble());
            Rational guess = Closeness
                .Select(power => Fractions.Near(largest, Math.Min(Math.Pow(error, power), 1e-3) * size))
                .MinBy(Distance);
            bool isSimple = Distance(guess) < Coincidence;
            IEnumerable<Rational> values =
                Retreats.Select(share => Fractions.Simplest(share * largest, (1 + share) / 2 * largest));
            values = isSimple ? values.Prepend(guess) : values;
            point = values.Select(value => point.With([Ratio(unknown, value)], limit))
                .FirstOrDefault(found => found?.Round() is not null) ?? point;
        }
        return point;
    }

    /// <summary>
    /// Drops conditions, then terms of the potential, then their higher powers, as long as a proof remains.
    /// </summary>
    public InnerPoint Tidy(InnerPoint point)
    {
        double limit = cone.Effort.Spent + TidyingEffort;
        IEnumerable<int[]> groups =
        [
            step.Slack,
            .. step.Multipliers,
            .. Enumerable.Reverse(coefficients).Select(terms => terms.Select(term => term.Unknown).ToArray()),
            .. finish.Multipliers,
            .. start.Multipliers,
            .. small.Values.SelectMany(identity => identity.Multipliers),
            .. coefficients.SelectMany(terms => Enumerable.Reverse(terms).Select(term => new[] { term.Unknown })),
        ];
        foreach (int[] group in groups.TakeWhile(_ => cone.Effort.Spent < limit))
        {
            Row[] equations =
                [.. group.Select(unknown => point.Face.Reduce(new() { [unknown] = 1 })).Where(row => row.Count > 0)];
            point = (equations.Length > 0 ? point.With(equations, limit) : null) ?? point;
        }
        return point;
    }

    /// <summary>The proof near the point, if rounding finds one. It is not checked yet.</summary>
    public InductionProof? Proof(InnerPoint near)
    {
        if (near.Round() is not Rational[] point)
        {
            return null;
        }
        Formula Sum(IEnumerable<(int Unknown, Formula Basis)> terms) =>
            terms.Aggregate(Formula.Zero, (sum, term) => sum + point[term.Unknown] * term.Basis);

        Formula scale = Sum(sizes.Select(size => (size.Unknown, size.Scale))),
            ceiling = Sum(sizes.Select(size => (size.Unknown, size.Ceiling)));
        IEnumerable<PotentialTerm> potential = Induction.Features.Zip(coefficients, (feature, terms) => feature with
        {
            Coefficient = Sum(terms) + (CarriesCeiling && feature.Left.Terms.ContainsKey(Term.One) ? ceiling : 0),
        });
        return new()
        {
            Roots = [.. Induction.Model.Roots.Squares],
            Radicand = Induction.Invariant.HasSequence && Induction.Model.Roots.Radicand is Polynomial radicand
                ? (Formula)radicand
                : null,
            Shift = Induction.Model.Roots.Shift,
            Final = goal.Final,
            Invariant = Induction.Invariant,
            Potential = [.. potential.Where(term => !term.Coefficient.IsZero)],
            Bound = goal.Bound ?? ceiling / scale,
            Factor = goal.Factor,
            Scale = scale,
            AtStart = Induction.AtStart,
            AfterStep = Induction.AfterStep,
            Start = start.At(point, 1),
            Step = step.At(point, 1),
            Finish = finish.At(point, 1),
            Small = small.ToDictionary(entry => entry.Key,
                entry => entry.Value.At(point, goal.Bound is null ? 1 / Induction.Model.Roots.At(scale, entry.Key) : 1)),
        };
    }

    private Row Ratio(int unknown, Rational value) =>
        value.IsZero ? new() { [unknown] = 1 } : new() { [unknown] = 1, [sizes[0].Unknown] = -value };

    /// <summary>Whether a pass, or the factor, depends on the symbol.</summary>
    private bool Varies(Symbol symbol) =>
        goal.Factor.Has(symbol) || Induction.Values.SelectMany(value => new[] { value.First, value.After })
            .Concat(Induction.Step.Conditions.Concat(Induction.Start.Conditions)
                .SelectMany(condition => condition.Entries.Values))
            .Any(form => form.Terms.Values.Any(coefficient => coefficient.Has(symbol)));

    private List<Formula> Monomials()
    {
        Formula[] counter = Induction.Invariant.HasSequence ? [Formula.T] : [Formula.K];
        List<Formula> monomials = Axes.Monomials(
            HasHorizon ? [.. counter, Formula.N] : counter,
            shape.Degree.Main);
        bool Matters(Symbol symbol) => Varies(symbol) || goal.Bound?.Has(symbol) == true;

        IEnumerable<List<Formula>> factors = Induction.Model.Roots.Symbols.Append(Symbol.S).Where(Matters)
            .Select(root => new List<Formula> { 1, Formula.Of(root) })
            .Append(Axes.Monomials(Coordinates.AllSymbols.Where(Matters).Select(Formula.Of), shape.Degree.Free));
        foreach (List<Formula> powers in factors)
        {
            monomials = [.. from monomial in monomials from power in powers select monomial * power];
        }
        return [.. monomials.Select(monomial => shape.Reciprocal * monomial)];
    }

    private void AddSizes()
    {
        Formula[] counter = [Formula.N - Induction.Stages.LeastN];
        int degree = shape.Degree.Main + Growth.Of(shape.Reciprocal).Main;
        if (goal.Bound is not Formula bound)
        {
            Add(0, 1);
            // Both start at 1, so that a scale such as N − 3 is within reach where N ≥ 4.
            Formula growing = goal.IsInRootOfN ? Formula.Of(Symbol.S)
                : Induction.Invariant.HasSequence ? Formula.T
                : Formula.N - Induction.LeastAllowed + 1;
            Axes.Monomials([growing], degree).ForEach(power => Add(power, 0));
        }
        else if (CarriesCeiling)
        {
            Sizes(counter, degree).ForEach(size => Add(size, size * bound));
        }
        else
        {
            // Only a potential that depends on N can use a ceiling that does.
            int room = HasHorizon ? Math.Max(0, degree + Growth.Of(bound).Main) : 0;
            Formula zeros = ClaimGoal.Zeros(bound, Induction.FinishRun.Region);
            Sizes(counter, room).ForEach(size => Add(size * zeros / bound, size * zeros));
        }

        void Add(Formula scale, Formula ceiling) => sizes.Add((cone.NewNonnegative(), scale, ceiling));
    }

    /// <summary>
    /// Nonnegative polynomials, of which the first is 1. Those in a coordinate are Bernstein's for its range.
    /// </summary>
    private List<Formula> Sizes(Formula[] counter, int degree)
    {
        List<Formula> products = [1];
        int top = shape.Degree.Free;
        foreach ((Symbol symbol, Interval range) in Induction.Model.Free.Varying())
        {
            Formula share = (Formula.Of(symbol) - range.Low) / (range.High - range.Low ?? 1);
            Formula rest = range.High is null ? 1 : 1 - share;
            Formula[] basis = [.. Enumerable.Range(0, top + 1).Select(power => share.Pow(power) * rest.Pow(top - power))];
            products = [.. from product in products from member in basis select product * member];
        }
        List<Formula> shares = [1, .. products.Where(product => !product.Is(1))];
        return [.. from power in Axes.Monomials(counter, degree) from share in shares select power * share];
    }

    /// <summary>
    /// An unknown that equals the sum of the scale's coefficients, and so is positive just when the scale is.
    /// </summary>
    private int SumOfScale()
    {
        int sum = cone.NewNonnegative();
        cone.Require(new(sizes.Skip(1).ToDictionary(size => size.Unknown, _ => Rational.One)) { [sum] = -1 });
        return sum;
    }

    private Identity RequireStart() =>
        Require(Induction.Start,
            Potential(Induction.First, -1, value => value.First).Concat(CarriesCeiling ? [] : Ceiling()));

    private Identity RequireStep()
    {
        IEnumerable<GoalPart> before = Potential(Induction.Before, goal.Factor, value => value.Before);
        IEnumerable<GoalPart> after = Potential(Induction.After, -1, value => value.After);
        return Require(Induction.Step, before.Concat(after), Induction.AfterStep.Sequence);
    }

    private Identity RequireFinish()
    {
        Moment end = Induction.Last.Naming(goal.Final);
        IEnumerable<GoalPart> parts =
        [
            .. Potential(Induction.Last, 1, value => value.Last),
            .. sizes.Select(size => new GoalPart(size.Unknown, -end.Of(size.Scale), Form.Of(Ledger.Least))),
            .. CarriesCeiling ? Ceiling() : [],
        ];
        return Require(Induction.Finish, parts, goal.Final is null ? null : end.Of(Formula.T));
    }

    private Identity RequireSmall(long n, Obligation whole)
    {
        GoalPart Margin(int unknown, Formula bound, Formula scale)
        {
            Formula value = RateChecker.BoundAt(bound, goal.Factor, Induction.Offset, n, whole.Run.Region);
            return new(unknown, 1, Form.Constant(value) - Induction.Model.Roots.At(scale, n) * Form.Of(Ledger.Least));
        }

        return Require(whole, goal.Bound is Formula given
            ? [Margin(sizes[0].Unknown, given, 1)]
            : sizes.Select(size => Margin(size.Unknown, size.Ceiling, size.Scale)));
    }

    private IEnumerable<GoalPart> Ceiling() =>
        sizes.Select(size => new GoalPart(size.Unknown, size.Ceiling, Form.Constant(1)));

    private IEnumerable<GoalPart> Potential(Moment moment, Formula factor, Func<FeatureValues, Form> pick)
    {
        Formula[] monomials =
            [.. (coefficients.MaxBy(terms => terms.Length) ?? []).Select(term => factor * moment.Of(term.Monomial))];
        return coefficients
            .Zip(Induction.Values)
            .SelectMany(feature =>
                feature.First.Zip(monomials, (term, monomial) =>
                    new GoalPart(term.Unknown, monomial, pick(feature.Second))));
    }

    private Identity Require(Obligation obligation, IEnumerable<GoalPart> parts, Formula? nextTerm = null) =>
        new(cone, obligation, [.. parts], shape, shape.IsRational && nextTerm is { IsLocal: true } ? [nextTerm] : []);
}
