namespace PepLab.Modeling.Language;

/// <summary>Parses statements. No word is reserved: a keyword before '=', '[' or ',' is a name.</summary>
internal sealed partial class Parser(Source source) : ExpressionParser(source)
{
    private static readonly string[] Format2Keywords = ["def", "return", "print", "class"];

    /// <summary>The words that start a statement.</summary>
    public static readonly string[] Keywords =
        ["param", "tune", "function", "operator", "for", "if", "require", "assume", "maximize", "claim", "hint",
            .. Format2Keywords];

    public List<Statement> ParseModel() => ParseStatements(closer: "");

    private List<Statement> ParseStatements(string closer)
    {
        var statements = new List<Statement>();
        while (Next.Text != closer)
        {
            if (Next.Kind == TokenKind.End)
            {
                throw Error(Next, "a loop, an if or a def is missing its '}'.");
            }
            if (!Accept("\n"))
            {
                statements.Add(Nested(ParseStatement));
                if (Next.Text != closer && Next.Kind != TokenKind.End && !Accept("\n"))
                {
                    throw Error(Next, "expected an operator or the end of the line.");
                }
            }
        }
        return statements;
    }

    private Statement ParseStatement()
    {
        Token first = Next;
        string keyword = IsAtKeyword() ? Take().Text : "";
        int start = Next.Place.Start;
        CheckAllowed(first, keyword);
        NeedsFormat2 |= Format2Keywords.Contains(keyword);
        switch (keyword)
        {
            case "def":
                return ParseDefinition(first.Place.Start);
            case "class":
                return ParseClass(start);
            case "return":
                return ParseReturn(start);
            case "print":
                List<Expression> shown = ParseItems();
                return new Print(Since(start), shown);
            case "for":
                Domain domain = ParseDomain();
                return new Loop(Since(start), domain, ParseBlock());
            case "if":
                return ParseBranch();
            case "require":
                Expression required = ParseCondition();
                return new Requirement(Since(start), required);
            case "assume":
                Expression assumed = ParseAssumption();
                return new Assumption(Since(start), assumed);
            case "maximize":
                return new Measure(ParseSum());
            case "claim":
                return new Claim(ParseSum());
            case "hint":
                string condition = ParseName();
                List<Expression?> labels = ParseList("(", ")", () => Accept("*") ? null : ParseSum());
                return new Hint(Since(start), condition, labels, After("="));
            case "param" when Nesting > 1:
                throw Error(first, "a parameter cannot be declared in a loop or an if.");
            default:
                return ParseAssignment(keyword);
        }
    }

    private bool IsAtKeyword() => Keywords.Contains(Next.Text) && Peek(1).Text switch
    {
        "=" or "," => false,
        "[" => Next.Text is "return" or "print" && !IsAssignment(),
        _ => true,
    };

    private Statement ParseAssignment(string keyword)
    {
        Token first = Next;
        int start = first.Place.Start;
        List<Variable> targets = [ParseVariable()];
        while (keyword == "" && Accept(","))
        {
            targets.Add(ParseVariable());
        }
        if (Next.Text is "+" or "-" or "*" or "/" && Peek(1).Text == "=")
        {
            throw Error(Next, $"there is no '{Next.Text}='; write {first.Text} = {first.Text} {Next.Text} (…).");
        }
        if (keyword == "" && Next.Text != "=")
        {
            throw Error(
                first,
                "expected a keyword, or a name followed by '='." + Spelling.Suggest(first.Text, Keywords));
        }
        Expression value = keyword is "function" or "operator" ? ParseClasses() : After("=");
        return targets.Count > 1 ? new Unpacking(Since(start), targets, value)
            : keyword == "tune" ? ParseBounds(start, targets[0], value)
            : new Assignment(Since(start), keyword, targets[0], value);
    }

    private Expression ParseClasses()
    {
        Expect(":");
        Expression classes = ParseChain(["and"], ParseSum);
        NeedsFormat2 |= classes is Chain { Rest: [("and", _), ..] };
        return classes;
    }

    /// <summary>An optional "in a..b", of which either end may be left out.</summary>
    private Tune ParseBounds(int start, Variable target, Expression value)
    {
        int valueEnd = Since(start).End;
        Expression? lower = null, upper = null;
        if (Accept("in"))
        {
            lower = Next.Text == ".." ? null : ParseSum();
            Expect("..");
            upper = Next.Text is "\n" or "}" or "" ? null : ParseSum();
        }
        return new(Since(start), target, value, valueEnd, lower, upper);
    }

    private List<Statement> ParseBlock()
    {
        Accept("\n");
        Expect("{");
        List<Statement> body = ParseStatements("}");
        Expect("}");
        return body;
    }

    private Branch ParseBranch()
    {
        Expression condition = ParseCondition();
        List<Statement> then = ParseBlock(), otherwise = [];
        int gap = 0;
        while (Peek(gap).Text == "\n")
        {
            gap++;
        }
        if (Peek(gap).Text == "else" && Peek(gap + 1).Text is "{" or "if" or "\n")
        {
            for (; gap >= 0; gap--)
            {
                Take();
            }
            otherwise = Accept("if") ? [Nested(ParseBranch)] : ParseBlock();
        }
        return new(condition, then, otherwise);
    }

    /// <summary>A chain of &lt;=, &gt;= and ==, a membership, or psd(rows).</summary>
    private Expression ParseAssumption()
    {
        int start = Next.Place.Start;
        Expression left = ParseSum();
        if (Accept("in"))
        {
            Token first = Next;
            Call call = ParseSum() as Call ?? throw Error(first, "expected grad(f, x), M(x) or adjoint(B, y).");
            return new Comparison(Since(start), left, [("in", call)]);
        }
        List<(string, Expression)> rest = ParseLinks(["<=", ">=", "=="], ParseSum);
        return rest.Count > 0 ? new Comparison(Since(start), left, rest)
            : left is Call { Target: { Name: "psd", Indices: [] } } ? left
            : throw Error(Next, "expected <=, >= or ==.");
    }
}
