using PepLab.Modeling.Language;

namespace PepLab.Proofs.Induction;

/// <summary>
/// What a certificate for all N proves, in words. A reader relies on it as much as on the checker. A name in the bound
/// has its value at the end of the model, unless it is marked.
/// </summary>
internal sealed class RateStatement
{
    private const string FirstValue = "@1", BeforeFinish = "@before";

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

    /// <summary>The symbols as the model would write them after k passes.</summary>
    public IReadOnlyList<string> Names => NamesAt(Formula.K);

    public string Bound
    {
        get
        {
            (Formula bound, string[] names) = InFinalValues();
            if (Proof.Factor.Is(1))
            {
                return FormulaText.Write(bound, names);
            }
            // With a fixed factor, the offset is better taken into the constant.
            bool isPlain = Proof.Factor.Constant is { IsZero: false };
            Formula steps = Formula.N + (isPlain ? 0 : theorem.Offset);
            string exponent = FormulaText.Write(steps, names);
            string power = $"({FormulaText.Write(Proof.Factor, names)})^{(steps.Is(Formula.N) ? exponent : $"({exponent})")}";
            return FormulaText.Combination([(isPlain ? bound * Proof.Factor.Pow(theorem.Offset) : bound, power)], names);
        }
    }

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
            string free = Model.Free is FreeParameter range
                ? $" and every {Parameter(range.Name)} from {range.Low} to {range.High}"
                : "";
            return $"every {Parameter("N")} >= 1{free}{allowed}";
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
            $"  then {Measure} <= {Letters.Reveal(Bound)}.",
            "A name that is assigned again has its last value, unless it has a mark or is a loop's counter.",
            .. Legend().Select(Letters.Reveal),
            .. Statement.Explanations(premises.Premises),
            .. claim,
        ];
    }

    public IEnumerable<string> ModelLines() => Statement.ModelLines(premises.Premises);

    private IEnumerable<string> Legend()
    {
        foreach (string name in new[] { "N", Model.Free?.Name }.OfType<string>().Where(premises.IsAssignedAgain))
        {
            yield return $"{name}{FirstValue} stands for the value of {name} on its param line.";
        }
        if (Proof.Bound.Has(Symbol.T) && Term is null)
        {
            string moment = Proof.Invariant.Stages.LastPasses == 1 ? "before" : "right after";
            yield return $"{NamesAt(LastState)[(int)Symbol.T]}{BeforeFinish} stands for its value {moment} the last pass.";
        }
    }

    private string Parameter(string name) => premises.IsAssignedAgain(name) ? name + FirstValue : name;

    private (Formula Bound, string[] Names) InFinalValues()
    {
        string[] names = NamesAt(LastState);
        names[(int)Symbol.T] = Term?.Cell.Write(names) ?? names[(int)Symbol.T] + BeforeFinish;
        if (Term?.Restate(Proof.Bound) is Formula restated)
        {
            return (restated, names);
        }
        names[(int)Symbol.T] = Term is null ? names[(int)Symbol.T] : $"(({FormulaText.Write(Term.Value, names)})^(1/2))";
        return (Proof.Bound, names);
    }

    private string[] NamesAt(Formula done)
    {
        string[] names = [.. FormulaText.StandardNames];
        names[(int)Symbol.N] = Parameter("N");
        names[(int)Symbol.Free] = Model.Free is FreeParameter free ? Parameter(free.Name) : "p";
        foreach (Symbol root in Model.Roots.Symbols)
        {
            names[(int)root] = $"(({Model.Roots.Squares[root - Symbol.Root1]})^(1/2))";
        }
        names[(int)Symbol.T] =
            Proof.Invariant.SequenceCell?.Map(index => index.Substitute(Symbol.K, done)).Write(names) ?? "t";
        return names;
    }
}
