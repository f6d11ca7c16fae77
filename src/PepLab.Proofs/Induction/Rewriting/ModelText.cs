using PepLab.Modeling.Language;
using Line = PepLab.Modeling.Language.Statement;

namespace PepLab.Proofs.Induction;

/// <summary>A parsed model, and what its text alone tells: which names each statement may read and assign.</summary>
internal sealed class ModelText
{
    /// <summary>The names that may hold a def.</summary>
    private readonly HashSet<string> functionHolders = [];

    /// <exception cref="InputException">The text is not a model.</exception>
    public ModelText(Source source)
    {
        (Source, Statements) = (source, Without(new Parser(source).ParseModel(), line => line is Print));
        Assigned = AssignedIn(Statements);
        Line[] all = [.. Within(Statements)];
        foreach (Definition function in all.OfType<Definition>())
        {
            IEnumerable<Variable> uses = Within(function.Body)
                .SelectMany(line => Reads(line).OfType<Variable>().Concat(Targets(line).Where(use => use.Indices is not [])));
            // A parameter that holds no list leaves the model's entries of its name in sight.
            ReadByFunctions.AddRange(uses.Where(use => use.Indices is not [] || !function.Parameters.Contains(use.Name)));
        }
        string[] listCounters =
            [.. all.SelectMany(Reads).OfType<ListOf>().SelectMany(list => list.Clauses).Select(each => each.Domain.Counter)];
        IEnumerable<Line> others = all.Where(line => line is not Assignment { Keyword: "function" or "operator" });
        functionHolders.UnionWith(others.SelectMany(Assigns).Concat(listCounters));
    }

    public Source Source { get; }

    /// <summary>All but the print statements, which are no part of the problem.</summary>
    public List<Line> Statements { get; }

    /// <summary>Every name that some statement assigns.</summary>
    public HashSet<string> Assigned { get; }

    /// <summary>The uses of names in any def that may mean the model's own.</summary>
    public List<Variable> ReadByFunctions { get; } = [];

    /// <summary>The statements, and all those inside their loops and branches.</summary>
    public static IEnumerable<Line> Within(IEnumerable<Line> statements) => statements.SelectMany(statement =>
    {
        Work.Spend(1);
        return Within(statement switch
        {
            Loop loop => loop.Body,
            Branch branch => branch.Then.Concat(branch.Otherwise),
            _ => [],
        }).Prepend(statement);
    });

    /// <summary>The statements, with some left out at every depth of their loops and branches.</summary>
    public static List<Line> Without(List<Line> statements, Func<Line, bool> isLeftOut) =>
    [
        .. statements.Where(statement => !isLeftOut(statement)).Select(statement => statement switch
        {
            Loop loop => loop with { Body = Without(loop.Body, isLeftOut) },
            Branch branch =>
                branch with { Then = Without(branch.Then, isLeftOut), Otherwise = Without(branch.Otherwise, isLeftOut) },
            _ => statement,
        }),
    ];

    public static HashSet<string> AssignedIn(IEnumerable<Line> statements) => [.. Within(statements).SelectMany(Assigns)];

    /// <summary>The names that the statement itself assigns.</summary>
    public static IEnumerable<string> Assigns(Line statement) => statement switch
    {
        Loop loop => [loop.Domain.Counter],
        Definition function => [function.Name],
        _ => Targets(statement).Select(target => target.Name),
    };

    public static List<Variable> Targets(Line statement) => statement switch
    {
        Assignment assignment => [assignment.Target],
        Unpacking unpacking => unpacking.Targets,
        _ => [],
    };

    /// <summary>The list, or the ends and any stride of the range.</summary>
    public static Expression[] Ends(Domain domain) =>
        [.. new[] { domain.From, domain.To, (domain as StridedDomain)?.Stride }.OfType<Expression>()];

    /// <summary>
    /// Whether nothing but hints, and the loops and branches around them, is here. Hints do not change the problem.
    /// </summary>
    public static bool OnlyHints(Line statement) => Within([statement]).All(inner => inner is Hint or Loop or Branch);

    public bool MayCallFunction(Call call) => functionHolders.Contains(call.Target.Name);

    /// <summary>
    /// An operator's first zero may be a special one. A run in symbols passes over what it cannot work out, so it knows
    /// which zero is the first only if there is just one, on a line that runs once.
    /// </summary>
    public void CheckZeroIsTakenOnce()
    {
        Token[] mentions = [.. Lexer.Split(Source).Where(token => token.Text == "zero")];
        bool hasOwnLine = Statements.Exists(line => line is Assignment { Keyword: "", Value: Call { Target.Name: "zero" } });
        if (mentions.Length > (hasOwnLine ? 1 : 0))
        {
            throw Refuse(
                mentions[^1].Place, "with a weak Minty operator, take just one zero, on a line such as xs = zero(M).");
        }
    }

    public ModelException Refuse(Place place, string reason) => Source.Error(place, new NotCoveredException(reason));

    /// <summary>
    /// The expressions of one statement, without its targets and the statements inside it, and all their parts.
    /// </summary>
    public IEnumerable<Expression> Reads(Line statement) => Parts(statement switch
    {
        Assignment assignment => [assignment.Value, .. assignment.Target.Indices],
        Unpacking unpacking => [unpacking.Value, .. unpacking.Targets.SelectMany(target => target.Indices)],
        Loop loop => Ends(loop.Domain),
        Branch branch => [branch.Condition],
        Requirement requirement => [requirement.Condition],
        Assumption assumption => [assumption.Value],
        Measure measure => [measure.Value],
        Claim claim => [claim.Value],
        Return result => [result.Value],
        _ => [],
    });

    /// <summary>
    /// The expressions and all their parts. A call that may be of a def counts as reading an entry of every name that
    /// any def reads, which no rule of the rewriting takes for a harmless use.
    /// </summary>
    public IEnumerable<Expression> Parts(IEnumerable<Expression?> expressions) =>
        expressions.OfType<Expression>().SelectMany(expression => Parts(expression switch
        {
            Variable variable => variable.Indices,
            Call call => [call.Target, .. call.Arguments.Select(argument => argument.Value), .. HiddenReads(call)],
            Chain chain => [chain.First, .. chain.Rest.Select(link => link.Operand)],
            Comparison chain => [chain.First, .. chain.Rest.Select(link => link.Operand)],
            ListOf list => list.Clauses.SelectMany(clause => Ends(clause.Domain).Append(clause.Filter)).Concat(list.Items),
            _ => [],
        }).Prepend(expression));

    private IEnumerable<Variable> HiddenReads(Call call) =>
        MayCallFunction(call)
            ? ReadByFunctions.Select(use => use.Name).Distinct()
                .Select(name => new Variable(call.Place, name, [new Literal(call.Place, 0)]))
            : [];
}
