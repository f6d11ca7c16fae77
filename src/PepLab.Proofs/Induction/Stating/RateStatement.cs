using PepLab.Modeling.Language;

namespace PepLab.Proofs.Induction;

/// <summary>
/// What a certificate for all N proves, in words. A reader relies on it as much as on the checker. A name in the bound
/// has its value at the end of the model, unless it is marked.
/// </summary>
internal sealed class RateStatement
{
    private const string BeforeFinish = "@before";

    private readonly RateTheorem theorem;
    private readonly RatePremises premises;

    public RateStatement(RateTheorem theorem)
    {
        (this.theorem, premises) = (theorem, new(theorem));
        Term = Proof.Bound.Has(Symbol.T) ? FinalTerm.Of(theorem) : null;
    }

    /// <summary>The variable that the bound has in the place of t, if it has a t.</summary>
    public FinalTerm? Term { get; }

    /// <summary>Whether no name of the bound needs a mark.</summary>
    public bool IsInFinalValues => !Legend().Any();

    /// <summary>The bound with nothing but numbers, names and + - * / ^.</summary>
    public string Bound => WriteBound(Model.Symbols(hasSqrt: false));

    /// <summary>The bound as a person would write it.</summary>
    public string ReadableBound => WriteBound(Model.Symbols(hasSqrt: true));

    /// <summary>The range of each free parameter.</summary>
    public IEnumerable<string> Conditions => Model.Symbols(hasSqrt: true).Conditions;

    /// <summary>The measure as written, or the least of them.</summary>
    public string Measure => Statement.Measure(premises.Premises) + (premises.IsMeasuredInLoop ? " over the passes" : "");

    /// <summary>The values that the theorem is for, such as "every N >= 1 and every h from 0 to 1".</summary>
    public string Range
    {
        get
        {
            bool hasRequirement = ModelText.Within(Model.Text.Statements)
                .SelectMany(line => line switch
                {
                    Definition function => ModelText.Within(function.Body),
                    ClassDefinition own => ModelText.Within(own.Rules.SelectMany(rule => rule.Body)),
                    _ => [line],
                })
                .Any(line => line is Requirement);
            string allowed = hasRequirement ? " that the require lines allow" : "";
            string free = Model.Free.Single is FreeParameter range
                ? $" and every {Model.Spell(range.Name)} from {range.Low} to {range.High}"
                : string.Concat(
                    Conditions.Select((condition, k) => $"{(k == Model.Free.Count - 1 ? " and" : ",")} {condition}"));
            return $"every {Model.Spell("N")} >= 1{free}{allowed}";
        }
    }

    /// <summary>What the model relies on without saying so.</summary>
    public IEnumerable<string> Notes => premises.Premises.Implicit;

    private InductionProof Proof => theorem.Proof;

    private SymbolicModel Model => theorem.Start.Run.Model;

    private Formula LastState => Formula.N + theorem.Start.Run.Loop.Extra - Proof.Invariant.Stages.LastPasses;

    public IEnumerable<string> Theorem()
    {
        string[] claim = !theorem.HasClaim ? []
            : theorem.ProvesClaim ? ["This proves the model's claim."]
            : ["This does not prove the model's claim."];
        return
        [
            Letters.Reveal($"For {Range},"),
            .. Statement.Setting(premises.Premises, quantifier: "  for every"),
            .. OtherClasses(),
            $"  then {Measure} <= {Letters.Reveal(ReadableBound)}.",
            "A name that is assigned again has its last value, unless it has a mark or is a loop's counter.",
            .. Legend().Select(Letters.Reveal),
            .. Statement.Explanations(premises.Premises),
            .. claim,
        ];
    }

    /// <summary>A formula of the potential, as the model would write it after k passes.</summary>
    public string WriteInPass(Formula formula) =>
        Model.Symbols(hasSqrt: false).Write(formula, TermAt(Formula.K), isFactor: true);

    /// <summary>This bound times the power of the factor, in the form in which it reads best.</summary>
    public (Formula Constant, Formula Base, Formula Exponent) AsPower(Formula bound)
    {
        // Where the factor does not depend on N and does not vanish, the offset is better taken into the constant.
        bool isPlain = !Proof.Factor.Has(Symbol.N) && !Proof.Factor.Has(Symbol.S)
            && (theorem.Finish.Run.Region.IsNonzero(Proof.Factor) || theorem.Offset >= 0 || IsMultipleOfPower(bound));
        if (!isPlain)
        {
            return (bound, Proof.Factor, Formula.N + theorem.Offset);
        }
        Formula constant = Model.Roots.Reduce(bound * Proof.Factor.Pow(theorem.Offset));
        return RootOfFactor() is Formula root ? (constant, root, 2 * Formula.N) : (constant, Proof.Factor, Formula.N);
    }

    public IEnumerable<string> ModelLines() => Statement.ModelLines(premises.Premises);

    private IEnumerable<string> Legend()
    {
        foreach (string name in Model.Free.Names.Prepend("N").Where(name => Model.Spell(name) != name))
        {
            yield return $"{Model.Spell(name)} stands for the value of {name} on its param line.";
        }
        if (Proof.Bound.Has(Symbol.T) && Term is null)
        {
            string moment = Proof.Invariant.Stages.LastPasses == 1 ? "before" : "right after";
            yield return $"{TermAt(LastState)}{BeforeFinish} stands for its value {moment} the last pass.";
        }
    }

    /// <summary>A class's argument may depend on N, and be another formula for the N that have proofs of their own.</summary>
    private IEnumerable<string> OtherClasses()
    {
        static string Classes(Inequality part) =>
            string.Join(", ", part.Run.Ledger.Problem.Declarations.Concat(part.Run.Ledger.Problem.ClassRules));

        return theorem.Small.Where(small => Classes(small.Value) != Classes(theorem.Start)).Select(small =>
            Letters.Reveal($"  where for {Model.Spell("N")} = {small.Key} the classes are instead {Classes(small.Value)},"));
    }

    private string WriteBound(ModelSymbols symbols)
    {
        string term = Term is null ? TermAt(LastState) + BeforeFinish : Spell(Term.Cell);
        Formula? restated = Term?.Restate(Proof.Bound);
        if (Term is not null && restated is null)
        {
            term = symbols.Root(symbols.Write(Term.Value, term));
        }
        Formula bound = restated ?? Proof.Bound;
        if (Proof.Factor.Is(1))
        {
            return symbols.Write(bound, term);
        }
        (Formula constant, Formula factor, Formula steps) = AsPower(bound);
        string exponent = steps.Is(Formula.N) ? symbols.Write(steps) : $"({symbols.Write(steps)})";
        return FormulaText.Multiple(symbols.Write(constant, term, isFactor: true), $"({symbols.Write(factor)})^{exponent}");
    }

    /// <summary>Papers write (1 − q)^(2N). Null if the factor is a number, or no square of a rational function.</summary>
    private Formula? RootOfFactor()
    {
        bool isInParameters = Coordinates.AllSymbols.Any(Proof.Factor.Has);
        if (!isInParameters || Factoring.SquareRoot(Proof.Factor.Numerator) is not Polynomial top
            || Factoring.SquareRoot(Proof.Factor.Denominator) is not Polynomial bottom)
        {
            return null;
        }
        Formula root = (Formula)top / bottom;
        return theorem.Finish.Run.Region.IsNonnegative(-root) ? -root : root;
    }

    /// <summary>Whether the bound over the factor's power has a value everywhere, and the factor is not always 0.</summary>
    private bool IsMultipleOfPower(Formula bound) =>
        !Proof.Factor.IsZero && theorem.Finish.Run.Region.Admits(bound * Proof.Factor.Pow(theorem.Offset));

    private string TermAt(Formula done) =>
        Proof.Invariant.SequenceCell is Cell cell ? Spell(cell.Map(index => index.Substitute(Symbol.K, done))) : "t";

    private string Spell(Cell cell) => cell.Write(Model.Symbols(hasSqrt: false).Restate(0).Names);
}
