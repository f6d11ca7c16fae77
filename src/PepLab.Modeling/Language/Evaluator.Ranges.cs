using System.Collections.Immutable;
using static PepLab.Modeling.Language.Values;

namespace PepLab.Modeling.Language;

/// <summary>Runs loops and list rules.</summary>
internal sealed partial class Evaluator
{
    /// <summary>Runs the body with the counter at each value of the loop's domain.</summary>
    public void Repeat(Loop loop, Action body)
    {
        object members = Members(loop.Domain, isOfList: false);
        Repeat(loop.Place, members as IEnumerable<object> ?? throw ((Unknown)members).Refusal, value =>
        {
            Scope.Write(new(loop.Domain.Counter, []), value);
            body();
        });
    }

    private void Repeat(Place place, IEnumerable<object> members, Action<object> pass)
    {
        int number = 0;
        arithmetic.Loop(members, value =>
        {
            number++;
            Watcher?.Note(new PassBegun(place, number));
            pass(value);
        });
        Watcher?.Note(new PassBegun(place, Number: null));
    }

    /// <summary>The values that a counter takes, or unknown if their number is not fixed.</summary>
    private object Members(Domain domain, bool isOfList)
    {
        if (domain.To is null)
        {
            object items = Evaluate(domain.From);
            Budget.Enter((items as ImmutableList<object>)?.Count ?? 0);
            return items is ImmutableList<object> or Unknown
                ? items
                : throw source.Error(domain.From.Place, "Expected a list, or a range such as 1..N.");
        }
        object[] ends =
            [Index(domain.From), Index(domain.To), domain is StridedDomain strided ? Index(strided.Stride) : Rational.One];
        if (ends.Select(ConstantOf).ToArray() is not [Rational from, Rational to, Rational stride])
        {
            return arithmetic.OpenRange(isOfList);
        }
        if (stride.IsZero)
        {
            throw new InputException("The stride of a range must not be 0.");
        }
        long count = Math.Max(0, long.CreateSaturating(((to - from) / stride).Floor() + 1));
        Budget.Enter(count);
        IdleRanges.Note(domain, count);
        return Enumerable.Range(0, (int)count).Select(k => (object)(from + k * stride));
    }

    /// <summary>Unlike that of a loop, a counter here is seen only inside the brackets.</summary>
    private object Collect(ListOf list)
    {
        ImmutableList<object>.Builder items = ImmutableList.CreateBuilder<object>();
        Unknown? unknown = null;
        Visit(0);
        return unknown ?? (object)items.ToImmutable();

        void Visit(int depth)
        {
            if (depth == list.Clauses.Count)
            {
                items.Add(Budget.Keep(Evaluate(list.Items[0])));
                return;
            }
            (Domain domain, Expression? filter) = list.Clauses[depth];
            object members = Members(domain, isOfList: true);
            unknown ??= members as Unknown;
            IEnumerable<object> known = (members as IEnumerable<object> ?? []).TakeWhile(_ => unknown is null);
            Repeat(list.Place, known, value => Scope.WithCounter(domain.Counter, value, () =>
            {
                object isTaken = filter is null ? true : Truth(filter);
                unknown ??= isTaken as Unknown;
                if (isTaken is true)
                {
                    Visit(depth + 1);
                }
            }));
        }
    }
}
