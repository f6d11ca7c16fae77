namespace PepLab.Modeling;

/// <summary>
/// The trace of a run for one N as .pep statements that build the same problem. Basis vector k is v[k], and value
/// variable k is w[k].
/// </summary>
internal sealed class Transcript(Trace trace)
{
    private readonly Dictionary<Oracle, string> names = [];
    private readonly Dictionary<UserClass, string> classNames = [];

    public string Text => string.Concat(Lines(trace.Events).Select(line => line + "\n"));

    public int Count => trace.Count;

    public string Name(UserClass own) => classNames[own];

    /// <summary>Whether the two build the same conditions and measures, whatever they claim.</summary>
    public bool BuildsSameAs(Transcript other) => WithoutClaim().SequenceEqual(other.WithoutClaim());

    public static string Of(Point point) => Of(point.Coordinates);

    private static string Of(Scalar scalar) =>
        string.Join(
            " + ",
            scalar
                .Terms.Select(term => $"({term.Coefficient}) * dot({Of(term.Left)}, {Of(term.Right)})")
                .Concat(scalar.Values.Entries().Select(entry => $"({entry.Value}) * w[{entry.Index}]"))
                .Append($"({scalar.Constant})"));

    private static string Of(RationalVector vector) =>
        vector.IsZero
            ? "0"
            : "(" + string.Join(" + ", vector.Entries().Select(entry => $"({entry.Value}) * v[{entry.Index}]")) + ")";

    private static string Of(Quantity value) => value.Value switch
    {
        Point point => Of(point),
        Scalar scalar => Of(scalar),
        object number => $"{number}",
    };

    /// <summary>The variable that holds the value if it is one unknown, and otherwise one that nothing reads.</summary>
    private static string Target(Quantity value) => value.Value switch
    {
        Point { Coordinates: { Count: 1 } vector } when vector[vector.Indices[0]] == 1 => $"v[{vector.Indices[0]}]",
        Scalar { Values.IsZero: false } scalar => $"w[{scalar.Values.Indices[0]}]",
        _ => "unused",
    };

    private IEnumerable<string> WithoutClaim() => Lines(trace.Events.Where(happening => happening is not ClaimMade));

    private IEnumerable<string> Lines(IEnumerable<TraceEvent> events) =>
        events.Where(happening => !happening.IsInStep).Select(Line);

    private string Line(TraceEvent happening) => happening switch
    {
        OracleDeclared(Oracle oracle) => Declaration(oracle),
        PartitionDeclared(BlockPartition partition) => $"{partition.Code} = partition({partition.Count})",
        UnknownMade(Quantity value) => $"{Target(value)} = {(value.Value is Point ? "point" : "scalar")}()",
        BlockMade block => $"{Target(block.Piece)} = block({block.Partition.Code}, {block.Number}, v[{block.Index}])",
        OracleQueried query => $"{Target(query.Result)} = {Call(query.Oracle, query.Kind, Of(query.At))}",
        AnswerStated stated => $"assume {Of(stated.Answer)} in {Call(stated.Oracle, QueryKind.Answer, Of(stated.At))}",
        RelationAssumed(Quantity low, Quantity high, bool isEquality) =>
            $"assume {Of(low.Scalar - high.Scalar)} {(isEquality ? "==" : "<=")} 0",
        MatrixAssumed(Quantity[][] rows) =>
            $"assume psd([{string.Join(", ", rows.Select(row => $"[{string.Join(", ", row.Select(Of))}]"))}])",
        MeasureTaken(Quantity measure) => $"maximize {Of(measure)}",
        ClaimMade(object bound) => $"claim {bound}",
        _ => Step((StepTaken)happening),
    };

    private string Declaration(Oracle oracle)
    {
        string definitions = "";
        foreach (UserClass own in oracle.Class.UserClasses)
        {
            classNames.TryAdd(own, $"own{classNames.Count + 1}");
            definitions += own.Definition(classNames[own]) + "\n";
        }
        names.TryAdd(oracle, $"{(oracle.IsFunction ? "f" : "M")}{names.Count + 1}");
        string keyword = oracle.IsFunction ? "function" : "operator";
        return $"{definitions}{keyword} {names[oracle]} : {oracle.Class.Code(this)}";
    }

    private string Step(StepTaken step)
    {
        string call = $"{step.BuiltIn}({string.Join(", ", step.Arguments.Select(Of).Prepend(Sum(step.Oracle)))})";
        (string target, int terms) = (Target(step.Result), step.Answers.Length);
        return step.BuiltIn switch
        {
            "adjoint" => $"assume {Of(step.Result)} in {call}",
            "line_search" => $"x, rest = {call}\n{target} = x" + Split(step, terms),
            "prox" or "resolvent" =>
                $"x = {call}\nrest = ({Of(step.Arguments[1])} - x) / ({Of(step.Arguments[0])})" + Split(step, terms),
            _ when terms == 0 => $"{target} = {call}",
            _ => $"x = {call}\n{target} = x\nrest = {(step.BuiltIn == "fixed_point" ? "x" : "0 * x")}"
                + Split(step, terms - 1),
        };
    }

    private string Sum(OracleSum sum) =>
        string.Join(" + ", sum.Parts.Select(part => part.Oracle.IsFunction && !sum.IsFunction
            ? $"{part.Weight} * subdifferential({names[part.Oracle]})"
            : $"{part.Weight} * {names[part.Oracle]}"));

    private string Call(Oracle oracle, QueryKind kind, string x) => kind switch
    {
        QueryKind.Adjoint => $"adjoint({names[oracle]}, {x})",
        QueryKind.Answer when oracle.IsFunction => $"grad({names[oracle]}, {x})",
        _ => $"{names[oracle]}({x})",
    };

    /// <summary>
    /// Names the first answers of a sum. Set-valued ones can only ever be seen added up, so one of them stands for all
    /// and the others for 0.
    /// </summary>
    private string Split(StepTaken step, int count)
    {
        string text = "";
        foreach ((int k, (Rational weight, Oracle oracle)) in
            step.Oracle.Parts.Index().OrderBy(part => part.Item.Oracle.IsSetValued))
        {
            string answer = oracle.IsSetValued ? $"rest / ({weight})" : Call(oracle, QueryKind.Answer, "x");
            string target = k < count ? Target(step.Answers[k]) : "unused";
            text += $"\n{target} = {answer}\nrest = rest - ({weight}) * {target}";
        }
        return text;
    }
}
