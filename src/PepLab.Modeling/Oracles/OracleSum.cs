namespace PepLab.Modeling;

/// <summary>A positive combination of declared functions, or of declared operators, and the calls of it.</summary>
internal sealed record OracleSum(Recorder Run, IReadOnlyList<(Rational Weight, Oracle Oracle)> Parts)
{
    /// <summary>False for operators, in which a function stands for its subdifferential.</summary>
    public bool IsFunction { get; init; } = Parts[0].Oracle.IsFunction;

    /// <summary>The weights of a model's sum with their errors, where some are inexact.</summary>
    public IReadOnlyList<object>? InexactWeights { get; init; }

    public PepProblem Problem => Run.Problem;

    public bool IsMonotone => Parts.All(part => part.Oracle.Class.IsMonotone);

    /// <summary>
    /// The term that one more of this oracle is merged into. Where values are not convex, each has its own answer.
    /// </summary>
    public int? MergingTerm(Oracle oracle) => oracle.Class.HasConvexValues
        ? Parts.Index().Where(part => part.Item.Oracle == oracle).Select(part => (int?)part.Index).FirstOrDefault()
        : null;

    public OracleSum Plus(OracleSum other)
    {
        Ownership.Shared(Problem, other.Problem);
        List<(Rational Weight, Oracle Oracle)> parts = [.. Parts];
        foreach ((Rational weight, Oracle oracle) in other.Parts)
        {
            if (MergingTerm(oracle) is int twin)
            {
                parts[twin] = (parts[twin].Weight + weight, oracle);
                continue;
            }
            Problem.HasRepeatedTerm |= Parts.Any(part => part.Oracle == oracle);
            parts.Add((weight, oracle));
        }
        return this with { Parts = parts, InexactWeights = null };
    }

    public OracleSum Times(Rational factor) =>
        factor > 0
            ? this with
            {
                Parts = [.. Parts.Select(part => (factor * part.Weight, part.Oracle))],
                InexactWeights = null,
            }
            : throw new InputException(
                $"A function or operator can only be multiplied by a positive number, and this one is {factor}.");

    public Quantity Answer(Quantity x) => Combine(Answers(x));

    public Quantity Adjoint(Quantity y) => Combine(Adjoints(y));

    public Quantity Value(Quantity x) => Combine(Values(x));

    /// <summary>The answer of each term, before it is weighted.</summary>
    public Quantity[] Answers(Quantity x)
    {
        // Only where two domains end can a sum have a subgradient that its terms do not add up to.
        if (Parts.Count(part => !part.Oracle.Class.HasFullDomain) > 1)
        {
            NoteSumRule();
        }
        return [.. Parts.Select(part => Run.Ask(part.Oracle, QueryKind.Answer, x))];
    }

    public Quantity[] Adjoints(Quantity y) =>
        Parts.All(part => part.Oracle.Class.IsLinear)
            ? [.. Parts.Select(part => Adjoint(part.Oracle, y))]
            : throw new InputException("Only a linear operator has an adjoint.");

    public Quantity[] Values(Quantity x) => [.. Parts.Select(part => Run.Ask(part.Oracle, QueryKind.Value, x))];

    public Quantity Combine(Quantity[] terms) =>
        terms.Zip(Parts, (term, part) => part.Weight * term).Aggregate((sum, term) => sum + term);

    /// <summary>
    /// States that this is an answer at x. One term, a set-valued one if possible, takes what the others leave.
    /// </summary>
    public void Include(Quantity x, Quantity answer)
    {
        int taker = Enumerable.Range(0, Parts.Count).Where(k => !Run.IsDecidedAt(Parts[k].Oracle, x))
            .OrderBy(k => Parts[k].Oracle.IsSetValued).LastOrDefault(Run.IsForAllN ? Parts.Count - 1 : -1);
        foreach ((Rational weight, Oracle oracle) in Parts.Where((_, k) => k != taker))
        {
            answer -= weight * Run.Ask(oracle, QueryKind.Answer, x);
        }
        if (taker < 0)
        {
            AssumeZero(answer);
            return;
        }
        Run.State(Parts[taker].Oracle, CallOrigin.Answer, x, answer / Parts[taker].Weight);
        NoteSumRule();
    }

    /// <summary>States that this is the adjoint's answer at y.</summary>
    public void IncludeAdjoint(Quantity y, Quantity answer)
    {
        switch (Parts)
        {
            case [(_, { Class.AdjointSign: int sign })]:
                Include(y, sign * answer);
                break;
            case [(Rational weight, { Class.IsLinear: true } only)]:
                Run.Trace.AddStep(() =>
                {
                    AssumeZero(weight * Run.State(only, CallOrigin.Adjoint, y, answer / weight) - answer);
                    return new("adjoint", this, [y], answer, []);
                });
                break;
            default:
                AssumeZero(Adjoint(y) - answer);
                break;
        }
    }

    public void RequireConvex(string what)
    {
        if (Parts.FirstOrDefault(part => !part.Oracle.Class.IsMonotone).Oracle is Oracle unfit)
        {
            throw NotConvex(what, unfit);
        }
    }

    public void NoteSumRule()
    {
        if (Parts.Count > 1)
        {
            Problem.NoteImplicitAssumption("an answer of a sum is a sum of its terms' answers");
        }
    }

    public static InputException NotConvex(string what, Oracle unfit) =>
        new($"{what} needs a convex function or a monotone operator, and {unfit.Name} is {unfit.Class.Text}.");

    private void AssumeZero(Quantity difference) => Run.Assume("same_answer", difference.SquaredNorm, 0);

    private Quantity Adjoint(Oracle oracle, Quantity y) => oracle.Class.AdjointSign is int sign
        ? sign * Run.Ask(oracle, QueryKind.Answer, y)
        : Run.Ask(oracle, QueryKind.Adjoint, y);
}
