using PepLab.Modeling.Language;
using Line = PepLab.Modeling.Language.Statement;

namespace PepLab.Proofs.Induction;

/// <summary>
/// A loop, sum or minimum of the epilogue over the iterates. The rewritten model takes one of its items after each pass.
/// </summary>
/// <param name="Place">That of the loop, or of the list.</param>
/// <param name="Counter">The name of its counter.</param>
/// <param name="First">The counter's first value.</param>
/// <param name="Shift">Item k + Shift is taken after k passes, so that the last item goes with the last pass.</param>
internal abstract record Review(Place Place, string Counter, long First, long Shift)
{
    /// <summary>What the prologue does for it: the items that are due before the first pass.</summary>
    public virtual IEnumerable<Line> BeforePasses()
    {
        for (long counter = First; counter <= Shift; counter++)
        {
            Work.Spend(1);
            yield return new ReviewItem(this, counter);
        }
    }

    /// <summary>Takes one item, in a scope that has its counter.</summary>
    public abstract void Take(SymbolicRun run);
}

/// <summary>A loop of assume and maximize statements, and of assignments to plain names.</summary>
internal sealed record ReviewLoop(Loop Loop, long First, long Shift) : Review(Loop.Place, Loop.Domain.Counter, First, Shift)
{
    public override void Take(SymbolicRun run) => run.Execute(Loop.Body);
}

/// <summary>A sum or a mean. Its total so far is a variable whose name no model can write.</summary>
internal sealed record ReviewSum(ListOf List, long First, long Shift, string Total)
    : Review(List.Place, List.Clauses[0].Domain.Counter, First, Shift)
{
    public override IEnumerable<Line> BeforePasses() => base.BeforePasses().Prepend(new SetNumber(Place, Total, 0));

    public override void Take(SymbolicRun run)
    {
        object total = run.Memory.Read(new(Total, []))
            ?? throw new NotCoveredException("the total of this sum is not known in every pass.");
        run.Memory.Set(new(Total, []), run.Evaluator.Apply("+", total, run.Evaluator.Evaluate(List.Items[0])));
    }
}

/// <summary>Takes the item of this counter, or without one the item that is due after the running pass.</summary>
internal sealed record ReviewItem(Review Review, long? Counter) : Rewritten(Review.Place)
{
    public override void Perform(SymbolicRun run)
    {
        Formula done = Counter is null ? run.PassesDone + 1 : 0;
        Formula counter = Counter ?? done + Review.Shift;
        if (run.Region.IsNonnegative(counter - Review.First))
        {
            run.OutOfOrder(
                cell => run.Rewritten.IsFinal(cell, done, run.Region), [(Review.Counter, counter)], () => Review.Take(run));
        }
        else if (!run.Region.IsPositive(Review.First - counter))
        {
            throw new NotCoveredException("this range leaves out more than the first few iterates.");
        }
    }
}
