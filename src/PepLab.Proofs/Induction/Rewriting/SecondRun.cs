using PepLab.Modeling.Language;
using Line = PepLab.Modeling.Language.Statement;

namespace PepLab.Proofs.Induction;

/// <summary>
/// A second loop over the same range that shares nothing with the first, so that their passes may alternate.
/// </summary>
/// <param name="Position">Its place among the model's statements.</param>
/// <param name="Loop">The loop.</param>
/// <param name="SetUp">The statements between the two, which share nothing with the first either.</param>
internal sealed record SecondRun(int Position, Loop Loop, List<Line> SetUp)
{
    /// <summary>The second run after the loop at this position, or null.</summary>
    public static SecondRun? After(ModelText text, int position)
    {
        var first = (Loop)text.Statements[position];
        List<Line> setUp = [.. text.Statements.Skip(position + 1).TakeWhile(line => line is Assignment or Assumption)];
        int next = position + 1 + setUp.Count;
        if (text.Statements.ElementAtOrDefault(next) is not Loop { Domain.To: not null } second
            || ModelText.OnlyHints(second)
            || !Written(first).SequenceEqual(Written(second)))
        {
            return null;
        }
        bool boundsVary =
            ModelText.AssignedIn([first]).Overlaps(text.Reads(first).OfType<Variable>().Select(read => read.Name));
        bool areIndependent =
            !boundsVary
            && !Shared(text, [first], setUp).Any()
            && Shared(text, [first], [second])
                .All(name => IsScratch(text, first, name) && IsScratch(text, second, name));
        return areIndependent ? new(next, second, setUp) : null;

        IEnumerable<string> Written(Loop loop) => ModelText.Ends(loop.Domain).Select(end => text.Source.At(end.Place));
    }

    /// <summary>The names that one side assigns and the other mentions.</summary>
    private static IEnumerable<string> Shared(ModelText text, List<Line> left, List<Line> right) =>
        ModelText.AssignedIn(left).Intersect(Mentioned(text, right))
            .Union(ModelText.AssignedIn(right).Intersect(Mentioned(text, left)));

    private static IEnumerable<string> Mentioned(ModelText text, List<Line> lines) =>
        Reads(text, lines).Select(read => read.Name).Concat(ModelText.AssignedIn(lines));

    private static IEnumerable<Variable> Reads(ModelText text, IEnumerable<Line> lines) =>
        ModelText.Within(lines).SelectMany(text.Reads).OfType<Variable>();

    /// <summary>Whether the name has no indices, and every pass sets it before it reads it.</summary>
    private static bool IsScratch(ModelText text, Loop loop, string name)
    {
        IEnumerable<Variable> uses = Reads(text, [loop]).Concat(ModelText.Within([loop]).SelectMany(ModelText.Targets));
        bool isSetFirst = loop.Body.Find(line => Mentioned(text, [line]).Contains(name)) is Line first
            && ModelText.Targets(first).Exists(target => target.Name == name)
            && !Reads(text, [first]).Any(read => read.Name == name);
        return (name == loop.Domain.Counter || isSetFirst)
            && !uses.Any(use => use.Name == name && use.Indices.Count > 0)
            && !text.Reads(loop).Any(read => read is Variable bound && bound.Name == name);
    }
}
