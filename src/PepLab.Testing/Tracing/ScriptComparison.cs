using System.Globalization;
using PepLab.Modeling;
using PepLab.Testing.Instances;
using PepLab.Testing.Models;

namespace PepLab.Testing.Tracing;

/// <summary>
/// Compares a traced script with the model's method. The order of the calls, and repeated or unused ones, do not
/// matter.
/// </summary>
internal sealed class ScriptComparison
{
    private readonly TestedModel model;
    private readonly double tolerance;
    private readonly List<Call> modelCalls = [];
    private readonly Dictionary<int, Expansion> basis = [];

    private ScriptComparison(TestedModel model, double tolerance)
    {
        (this.model, this.tolerance) = (model, tolerance);
        foreach ((int index, InputVector input) in model.All<InputVector>())
        {
            basis[index] = Expansion.Of(new(input.Name));
        }
        foreach (int index in model.Method.Where(index => model[index] is not InputVector))
        {
            basis[index] = model[index] switch
            {
                AnswerVector answer => Define(answer, model.Opened.BasisNames[index]),
                HiddenVector hidden => Expansion.Of(new(hidden.Key)),
                // A solution that the method reads is the origin.
                BasisVector other => Expand(other.Argument),
            };
        }
    }

    /// <summary>
    /// A sentence on the first call or output that is not the model's; null if the two are one method.
    /// </summary>
    public static string? FindDifference(TestedModel model, Script script, CodePrecision precision) =>
        new ScriptComparison(model, precision.Tolerance).Compare(script);

    private static bool IsLinear(Oracle oracle, CallKind kind) => oracle.Class.IsLinear && kind != CallKind.Implicit;

    private string Describe(Expansion found, Expansion wanted)
    {
        Term term = found.Differences(wanted, tolerance).MaxBy(term => Math.Abs(found[term] - wanted[term]))!;
        return $"the weight of {term} is {Versus(found[term], wanted[term])}";
    }

    private string Versus(double found, double wanted)
    {
        string format = tolerance > 0 ? "G6" : "G10";
        string Show(double weight) => weight.ToString(format, CultureInfo.InvariantCulture);
        return $"{Show(found)}, where the model has {Show(wanted)} (off by {Math.Abs(found - wanted):G3})";
    }

    private Expansion Expand(RationalVector combination)
    {
        Expansion vector = Expansion.Sum(
            model.Weights(combination).Select(entry => (entry.Weight, basis[entry.Index])));
        vector.SetScales();
        return vector;
    }

    private Expansion Define(AnswerVector answer, string name)
    {
        string answerName = $"the answer of the model's call {name}";
        Call call = Make(answer.Oracle, answer.Kind, answer.Step.ToDouble(), Expand(answer.Argument), answerName);
        call = modelCalls.Find(other => call.Matches(other, tolerance: 0)) ?? call;
        modelCalls.AddRange(modelCalls.Contains(call) ? [] : [call]);
        return call.Slope;
    }

    private static Call Make(Oracle oracle, CallKind kind, double step, Expansion at, string name)
    {
        var term = new Term(name);
        return new(oracle, kind, step, at, IsLinear(oracle, kind) ? at.Image(oracle, kind) : Expansion.Of(term), term);
    }

    private string? Compare(Script script)
    {
        List<Expansion> vectors = [.. model.All<InputVector>().Select(input => basis[input.Index])];
        Expansion Combine(double[] weights) =>
            Expansion.Sum(weights.Zip(vectors).Where(part => part.First != 0), tolerance);
        Dictionary<string, Expansion> wanted = model.All<OutputVector>()
            .ToDictionary(output => output.Vector.Name, output => Expand(output.Vector.Argument));

        HashSet<Call> matched = [], used = [];
        var strays = new List<(Request Request, Call Call, Call? Expected)>();
        foreach ((Request request, bool isLive) in script.Calls.Zip(script.LiveCalls()))
        {
            Call call = Make(
                request.Oracle,
                request.Kind,
                request.Step,
                Combine(request.At),
                $"the answer of call {request.Number}");
            Call? twin = modelCalls.Find(other => call.Matches(other, tolerance));
            Call? through = twin is null ? modelCalls.Find(other => call.AsksSlopeOf(other, tolerance)) : null;
            used.UnionWith(isLive && twin is not null ? [twin] : []);
            vectors.Add(twin?.Answer ?? through?.Slope ?? call.Answer);
            if (twin is not null && !matched.Contains(twin))
            {
                matched.Add(twin);
                twin.Term.Name = call.Term.Name;
            }
            else if (twin is null && through is null && isLive)
            {
                strays.Add((request, call, modelCalls.Find(other => call.IsLike(other) && !matched.Contains(other))));
            }
        }

        Dictionary<string, Expansion> found =
            script.Outputs.ToDictionary(output => output.Key, output => Combine(output.Value));
        if (wanted.Keys.FirstOrDefault(name => !found[name].Matches(wanted[name], tolerance)) is not string wrong)
        {
            return null;
        }
        if (CountSteps(matched, used, [.. strays.Select(stray => stray.Call)]) is string steps)
        {
            return steps;
        }
        // Code that splits its products by a linear operator differs from the model at each of them, and harmlessly.
        bool IsSplit(Call call) => IsLinear(call.Oracle, call.Kind)
            && strays.Count(stray => call.IsLike(stray.Call))
                != modelCalls.Count(other => call.IsLike(other) && !matched.Contains(other));
        string weight = Describe(found[wrong], wanted[wrong]);
        return strays.Where(stray => !IsSplit(stray.Call))
            .Select(stray => Describe(stray.Request, stray.Call, stray.Expected)).FirstOrDefault()
            ?? (strays.Count == 0 && matched.Count == modelCalls.Count
                ? $"It makes the model's calls, but its output {wrong} is another point than the model's, "
                    + $"such as the extrapolated one or an average: {weight}."
                : $"The output {wrong} differs: {weight}.");
    }

    /// <summary>A sentence, if the code follows the model and then goes on or ends early by whole steps.</summary>
    /// <param name="matched">The model's calls that the code makes.</param>
    /// <param name="used">Those of them whose answers reach its outputs.</param>
    /// <param name="extra">Its other calls that do.</param>
    private string? CountSteps(HashSet<Call> matched, HashSet<Call> used, Call[] extra)
    {
        double n = model.Parameters.GetValueOrDefault("N");
        int perStep = n >= 1 ? (int)Math.Round(modelCalls.Count / n) : 0, missing = modelCalls.Count - used.Count;
        string? Steps(int calls) => calls == 0 || perStep == 0 || calls % perStep != 0 ? null
            : calls == perStep ? "one step"
            : $"{calls / perStep} steps";
        // A further step has the calls of the last one.
        bool IsFurther(Call call, int k) => call.IsLike(modelCalls[modelCalls.Count - perStep + k % perStep]);

        if (matched.Count == modelCalls.Count && Steps(extra.Length) is string more
            && extra.Index().All(entry => IsFurther(entry.Item, entry.Index)))
        {
            return $"It makes {more} more than the model.";
        }
        if (extra.Length == 0 && Steps(missing) is string fewer && modelCalls.Take(used.Count).All(used.Contains))
        {
            return matched.Count == modelCalls.Count
                ? "It returns another point than the model's: it makes the model's calls, "
                    + $"but its output is that of {fewer} fewer."
                : $"It makes {fewer} fewer than the model.";
        }
        return null;
    }

    private string Describe(Request request, Call call, Call? expected)
    {
        string cause = expected is null ? "the model makes no such call"
            : !Expansion.IsSame(call.Step, expected.Step, tolerance) ? $"its step is {Versus(call.Step, expected.Step)}"
            : $"in its argument, {Describe(call.At, expected.At)}";
        return $"Call {request.Number}, {request.Verb} of {request.Oracle.Name}, is the first that differs: {cause}.";
    }

    /// <summary>A call, and the term that stands for its answer unless the oracle is linear.</summary>
    private sealed record Call(Oracle Oracle, CallKind Kind, double Step, Expansion At, Expansion Answer, Term Term)
    {
        /// <summary>The gradient or image that the call finds.</summary>
        public Expansion Slope =>
            Kind == CallKind.Implicit ? Expansion.Sum([(1 / Step, At), (-1 / Step, Answer)]) : Answer;

        public bool IsLike(Call other) => Oracle == other.Oracle && Kind == other.Kind;

        public bool Matches(Call other, double tolerance) =>
            IsLike(other) && Expansion.IsSame(Step, other.Step, tolerance) && At.Matches(other.At, tolerance);

        /// <summary>Whether this asks a single-valued oracle at the point that an implicit step has led to.</summary>
        public bool AsksSlopeOf(Call other, double tolerance) =>
            Oracle == other.Oracle
            && !Oracle.IsSetValued
            && (Kind, other.Kind) is (CallKind.Explicit, CallKind.Implicit)
            && At.Matches(other.Answer, tolerance);
    }
}
