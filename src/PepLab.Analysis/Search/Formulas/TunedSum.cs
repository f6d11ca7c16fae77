using System.Text;
using PepLab.Modeling.Language;

namespace PepLab.Analysis.Search.Formulas;

/// <summary>A place in a loop over i that adds up a term with the weight h[i, k], over k up to i or to i − 1.</summary>
/// <param name="Outer">The loop over i.</param>
/// <param name="Place">The text that the sum takes up.</param>
/// <param name="Inner">The range of k.</param>
/// <param name="Term">The term, which may begin with a sign.</param>
/// <param name="Frame">The text that takes the sum's place, from an expression for the sum.</param>
internal sealed record TunedSum(Loop Outer, Place Place, Domain Inner, Token[] Term, Func<string, string> Frame)
{
    /// <summary>The tokens of h [ i , k ].</summary>
    private const int WeightLength = 6;

    public bool HasDiagonal => Inner.To is Variable { Indices: [] } end && end.Name == Outer.Domain.Counter;

    /// <summary>Inner loops of the form x = x + term, and calls of sum, that hold this family's weight.</summary>
    public static IEnumerable<TunedSum> Find(ModelEditor editor, string family) =>
        from outer in editor.Statements.OfType<Loop>()
        from statement in ModelEditor.Within(outer.Body)
        from sum in statement switch
        {
            Loop inner => FromLoop(editor, outer, inner, family),
            Assignment { Keyword: "" } assignment => FromCalls(editor, outer, assignment.Value),
            _ => [],
        }
        where Enumerable.Range(0, sum.Term.Length).Any(at => sum.IsWeightAt(at, family))
        select sum;

    /// <summary>The term with its sign, for this weight and this value of k.</summary>
    public string TermWith(ModelEditor editor, string family, string weight, string column)
    {
        var text = new StringBuilder(Term[0].Text is "+" or "-" ? "" : "+ ");
        for (int at = 0; at < Term.Length; at++)
        {
            text.Append(at == 0 ? "" : editor.TextOf(new(Term[at - 1].Place.End, Term[at].Place.Start)));
            if (IsWeightAt(at, family))
            {
                text.Append(weight.All(char.IsLetterOrDigit) ? weight : $"({weight})");
                at += WeightLength - 1;
            }
            else
            {
                text.Append(Term[at].Text == Inner.Counter ? column : editor.TextOf(Term[at].Place));
            }
        }
        return text.ToString();
    }

    private static IEnumerable<TunedSum> FromLoop(ModelEditor editor, Loop outer, Loop inner, string family)
    {
        Statement[] work = [.. inner.Body.Where(statement => statement is not Tune tune || tune.Target.Name != family)];
        if (work is not [Assignment { Keyword: "" } step])
        {
            yield break;
        }
        Token[] target = editor.TokensIn(step.Target.Place), value = editor.TokensIn(step.Place)[(target.Length + 1)..];
        bool addsToItself = ModelEditor.Spell(value.Take(target.Length)) == ModelEditor.Spell(target)
            && value[target.Length..] is [{ Text: "+" or "-" }, ..];
        if (addsToItself)
        {
            string name = editor.TextOf(step.Target.Place);
            Token[] term = value[target.Length..];
            yield return new(outer, editor.Extent(inner), inner.Domain, term, sum => $"{name} = {name} + {sum}");
        }
    }

    private static IEnumerable<TunedSum> FromCalls(ModelEditor editor, Loop outer, Expression expression)
    {
        if (expression is Call { Target.Name: "sum", Arguments: [(_, ListOf { Clauses: [{ Filter: null } clause] })] })
        {
            Token[] term = [.. editor.TokensIn(expression.Place).Skip(2).TakeWhile(token => token.Text != "for")];
            return [new(outer, expression.Place, clause.Domain, term, sum => $"({sum})")];
        }
        IEnumerable<Expression> parts = expression switch
        {
            Chain chain => chain.Rest.Select(link => link.Operand).Prepend(chain.First),
            Call call => call.Arguments.Select(argument => argument.Value),
            _ => [],
        };
        return parts.SelectMany(part => FromCalls(editor, outer, part));
    }

    private bool IsWeightAt(int at, string family) =>
        ModelEditor.Spell(Term.Skip(at).Take(WeightLength)) == $"{family} [ {Outer.Domain.Counter} , {Inner.Counter} ]";
}
