using System.Text.RegularExpressions;
using PepLab.Modeling;
using PepLab.Testing.Instances;
using PepLab.Testing.Members;
using PepLab.Testing.Models;

namespace PepLab.Testing.Tracing;

/// <summary>
/// Writes the model of what the code does: a script between the given model's classes, assumptions and measures.
/// </summary>
internal sealed partial class TracedText
{
    private readonly TestedModel model;
    private readonly List<string> lines = [];
    private readonly Dictionary<int, string> names = [];
    private readonly HashSet<Oracle> declared = [];
    private readonly HashSet<string> taken;

    private TracedText(TestedModel model)
    {
        this.model = model;
        taken = [.. model.Oracles.Select(oracle => Identifier(oracle.Name))];
    }

    /// <summary>
    /// The text for code that is the model's method. Its own numbers are exact, where traced ones are rounded.
    /// </summary>
    public static string WriteSame(TestedModel model) =>
        "# Traced on unit vectors, the code has the coefficients of this model.\n"
        + PepModel.Parse(model.Origin.Text).Tuned(model.Origin.Parameters, new Dictionary<string, Rational>()).Text;

    public static string Write(TestedModel model, Script script, CodePrecision precision)
    {
        var text = new TracedText(model);
        string parameters = string.Join(", ", model.Origin.Parameters.Select(entry => $"{entry.Key} = {entry.Value}"));
        text.lines.Add(
            $"# What the code does, as traced on unit vectors{(parameters == "" ? "" : " for ")}{parameters}.");
        text.WriteUnknowns();
        text.lines.Add("");
        text.WriteScript(script, precision);
        text.lines.Add("");
        text.WriteConditions();
        return string.Join('\n', text.lines) + "\n";
    }

    /// <summary>The specimen of a traced model, under the keys of the model that it was traced for.</summary>
    public static Specimen Translate(Specimen specimen, TestedModel traced, TestedModel model)
    {
        Dictionary<string, Jets> oracles =
            model.Oracles.ToDictionary(oracle => oracle.Name, oracle => specimen.Oracles[Identifier(oracle.Name)]);
        Dictionary<string, double[]> points =
            model.All<SolutionVector>().ToDictionary(entry => entry.Vector.Key, _ => new double[specimen.Dimension]);
        IEnumerable<FreeVector> Kept(TestedModel of, Func<SolutionVector, bool> isKept) => of.All<InputVector>()
            .Select(entry => (FreeVector)entry.Vector)
            .Concat(of.All<SolutionVector>().Select(entry => entry.Vector).Where(isKept));
        foreach ((FreeVector to, FreeVector from) in Kept(model, solution => !IsWrittenAsZero(model, solution))
            .Zip(Kept(traced, _ => true)))
        {
            points[to.Key] = specimen.Points[from.Key];
        }
        foreach ((_, HiddenVector hidden) in model.All<HiddenVector>())
        {
            points[hidden.Key] = hidden.At is SolutionVector at
                ? oracles[hidden.Oracle.Name].Calls.MinBy(jet => jet.Point.Minus(points[at.Key]).Norm())!.Slope
                : specimen.Points[$"{Identifier(hidden.Oracle.Name)}.center"];
        }
        return new(specimen.Dimension, points, oracles);
    }

    /// <summary>
    /// A solution that must be 0 is written as that number, unless more than stationarity is known of it.
    /// </summary>
    private static bool IsWrittenAsZero(TestedModel model, SolutionVector vector) =>
        model.Pinned.Contains(vector.Key) && (vector.Solution.Of.IsMonotone || !vector.Solution.Of.IsFunction);

    /// <summary>
    /// The second x[0], which is called x[0]#2, is written x_2[0], and f.minimizer is written f_minimizer.
    /// </summary>
    private static string Identifier(string name) =>
        Copy().Replace(name, "${stem}_${copy}${indices}").Replace('.', '_');

    private static string Sum(IEnumerable<(Rational Weight, string Term)> parts)
    {
        string text = string.Concat(parts.Where(part => !part.Weight.IsZero).Select(part =>
        {
            Rational size = Rational.Abs(part.Weight);
            return (part.Weight.Sign < 0 ? " - " : " + ") + (size == 1 ? "" : $"{Weights.Write(size)} * ") + part.Term;
        }));
        return text == "" ? "0" : (text[1] == '-' ? "-" : "") + text[3..];
    }

    [GeneratedRegex(@"^(?<stem>[^\[#]+)(?<indices>[^#]*)#(?<copy>\d+)$")]
    private static partial Regex Copy();

    /// <summary>Assigns a value to a name like this one that nothing has yet.</summary>
    private string Assign(string wanted, string value)
    {
        string name = Identifier(wanted);
        while (taken.Contains(name))
        {
            name = name.Insert(
                name.IndexOf('[', StringComparison.Ordinal) is >= 0 and int bracket ? bracket : name.Length, "_");
        }
        taken.Add(name);
        lines.Add($"{name} = {value}");
        return name;
    }

    private void WriteUnknowns()
    {
        foreach (Oracle oracle in model.Oracles.Where(oracle => oracle.Center is null))
        {
            Name(oracle);
        }
        foreach ((int index, InputVector input) in model.All<InputVector>())
        {
            names[index] = Assign(input.Name, "point()");
        }
        foreach ((int index, SolutionVector vector) in model.All<SolutionVector>())
        {
            names[index] = WriteSolution(vector);
        }
        Array.ForEach(model.Oracles, oracle => Name(oracle));
    }

    private string WriteSolution(SolutionVector vector)
    {
        const string Reason = "# The model's method reads this solution, and the code takes it to be 0.";
        OracleSum sum = vector.Solution.Of;
        string Term(Oracle oracle) =>
            oracle.IsFunction && !sum.IsFunction ? $"subdifferential({Name(oracle)})" : Name(oracle);
        string whole = Sum(sum.Parts.Select(part => (part.Weight, Term(part.Oracle))));
        if (IsWrittenAsZero(model, vector))
        {
            string zero = Assign(vector.Key, $"0  {Reason}");
            lines.Add(
                $"assume 0 in {(sum.IsFunction ? $"grad({whole}, {zero})" : $"{Assign("whole", whole)}({zero})")}");
            return zero;
        }
        string name = Assign(vector.Key, $"{vector.Solution.BuiltIn}({whole})");
        lines.AddRange(model.Pinned.Contains(vector.Key) ? [$"assume sqnorm({name}) <= 0  {Reason}"] : []);
        return name;
    }

    private void WriteScript(Script script, CodePrecision precision)
    {
        List<string> vectors = [.. model.All<InputVector>().Select(input => names[input.Index])];
        string Combine(double[] weights) => Sum(Weights.Exact(weights, script, precision).Zip(vectors)
            .GroupBy(part => part.Second, part => part.First)
            .Select(same => (same.Aggregate((sum, weight) => sum + weight), same.Key)));
        var made = new Dictionary<string, string>();
        foreach ((Request request, bool isLive) in script.Calls.Zip(script.LiveCalls()))
        {
            string call = isLive
                ? Call(request.Oracle, request.Kind, Weights.Exact(request.Step, precision), Combine(request.At))
                : "";
            if (isLive && !made.ContainsKey(call))
            {
                made[call] = Assign($"answer[{request.Number}]", call);
            }
            vectors.Add(isLive ? made[call] : "0");
        }
        foreach ((int index, OutputVector output) in model.All<OutputVector>())
        {
            names[index] = Assign(output.Name, Combine(script.Outputs[output.Name]));
        }
    }

    private void WriteConditions()
    {
        foreach ((Oracle oracle, CallKind kind, Sample sample)
            in model.Stated.Where(stated => stated.Sample.Origin != SampleOrigin.Solution))
        {
            lines.Add($"assume {Of(sample.G.Coordinates)} in {Call(oracle, kind, 0, Of(sample.X.Coordinates))}");
        }
        foreach ((Oracle set, Point at) in model.Memberships)
        {
            Assign($"in_{set.Name}", $"{Name(set)}({Of(at.Coordinates)})");
        }
        foreach (Condition assumption in model.Opened.Assumptions)
        {
            string limit = Weights.Write(-assumption.Excess.Constant);
            lines.Add($"assume {Of(assumption.Excess)} {(assumption.IsEquality ? "==" : "<=")} {limit}");
        }
        foreach (Scalar measure in model.Opened.Measures)
        {
            lines.Add($"maximize {Of(measure)}{(measure.Constant.IsZero ? "" : $" + ({measure.Constant})")}");
        }
    }

    /// <summary>
    /// An oracle's name. It is declared at its first use, since its center may be a point that comes after others.
    /// </summary>
    private string Name(Oracle oracle)
    {
        string name = Identifier(oracle.Name);
        bool isNew = declared.Add(oracle);
        if (isNew)
        {
            string text = oracle.Class.Text.Contains("center = ", StringComparison.Ordinal)
                ? $"{oracle.Class.Text.Split("center = ")[0]}center = {Of(oracle.Center!.Coordinates)})"
                : oracle.Class.Text;
            text = string.Join(" and ", text.Split(" and ").Select(DefinedPart(oracle)).ToArray());
            lines.Add($"{(oracle.IsFunction ? "function" : "operator")} {name} : {text}");
        }
        return name;
    }

    /// <summary>
    /// Writes the definitions of an oracle's own classes, and gives each part of its class as it is then called.
    /// </summary>
    private Func<string, string> DefinedPart(Oracle oracle)
    {
        var names = new Queue<string>();
        foreach (UserClass own in oracle.Class.UserClasses)
        {
            string name = $"own_class{lines.Count}";
            lines.Add(own.Definition(name).TrimEnd());
            names.Enqueue(name);
        }
        return part => oracle.Class.UserClasses.Any(own => own.Text == part) ? $"{names.Dequeue()}()" : part;
    }

    private string Call(Oracle oracle, CallKind kind, Rational step, string at) =>
        kind switch
        {
            CallKind.Implicit =>
                $"{(oracle.IsFunction ? "prox" : "resolvent")}({Name(oracle)}, {Weights.Write(step)}, {at})",
            CallKind.Adjoint => $"adjoint({Name(oracle)}, {at})",
            _ => oracle.IsFunction ? $"grad({Name(oracle)}, {at})" : $"{Name(oracle)}({at})",
        };

    /// <summary>A scalar expression without its constant.</summary>
    private string Of(Scalar scalar) => Sum(
    [
        .. scalar.Terms.Select(term => (term.Coefficient, term.Left.Equals(term.Right)
            ? $"sqnorm({Of(term.Left)})"
            : $"dot({Of(term.Left)}, {Of(term.Right)})")),
        .. scalar.Values.Entries().OrderByDescending(entry => entry.Value.Sign).Select(entry =>
            (entry.Value, $"{Name(model.Values[entry.Index].Oracle)}({Of(model.Values[entry.Index].At.Coordinates)})")),
    ]);

    private string Of(RationalVector combination) => Sum([.. combination.Entries()
        .OrderByDescending(entry => entry.Value.Sign).Select(entry => (entry.Value, Of(entry.Index)))]);

    /// <summary>
    /// A basis vector's name. A call that only the assumptions or measures make is written when they first need it.
    /// </summary>
    private string Of(int index)
    {
        if (!names.TryGetValue(index, out string? name))
        {
            string value = model[index] is AnswerVector answer ? Slope(answer) : Slope((HiddenVector)model[index]);
            name = names[index] = Assign($"slope[{index}]", value);
        }
        return name;
    }

    private string Slope(AnswerVector answer)
    {
        string at = Of(answer.Argument), call = Call(answer.Oracle, answer.Kind, answer.Step, at);
        return answer.Kind == CallKind.Implicit ? $"({at} - {call}) / ({answer.Step})" : call;
    }

    /// <summary>
    /// Set-valued terms of a sum can only be seen added up, so the first of them stands for all, and the others for 0.
    /// </summary>
    private string Slope(HiddenVector hidden)
    {
        Solution solution = hidden.At!.Solution;
        string point = Of(solution.Point.Coordinates);
        string Answer(Oracle oracle) => Call(oracle, CallKind.Explicit, 0, point);
        if (!hidden.Oracle.IsSetValued)
        {
            return Answer(hidden.Oracle);
        }
        (Rational share, Oracle first) = solution.Of.Parts.First(part => part.Oracle.IsSetValued);
        IEnumerable<(Rational, string)> rest = solution.Of.Parts.Where(part => !part.Oracle.IsSetValued)
            .Select(part => (-part.Weight / share, Answer(part.Oracle)))
            .Append((solution.BuiltIn == "fixed_point" ? 1 / share : 0, point));
        return first == hidden.Oracle ? Sum(rest) : "0";
    }
}
