using PepLab.Modeling;
using PepLab.Modeling.Language;
using Line = PepLab.Modeling.Language.Statement;

namespace PepLab.Proofs.Induction;

/// <summary>
/// A stretch of the run of a model with one loop, for many values of k and N at once. Every real stretch is an instance
/// of it, since the interpreter refuses whatever it cannot show to be the same for all of them.
/// </summary>
internal sealed class SymbolicRun
{
    private readonly SymbolicArithmetic arithmetic;
    private readonly Interpreter interpreter;
    private OneLoopModel? rewritten;
    private int passes;

    /// <summary>A run that has done nothing yet.</summary>
    /// <param name="model">The model.</param>
    /// <param name="leastN">The run stands for every N from this one on that the horizon allows.</param>
    /// <param name="horizon">N: its symbol, or that least value.</param>
    /// <param name="memory">An empty memory.</param>
    /// <param name="numbers">The arithmetic, where it is not the checker's.</param>
    public SymbolicRun(
        SymbolicModel model, long leastN, Formula horizon, Memory? memory = null, SymbolicArithmetic? numbers = null)
    {
        (Model, Memory, arithmetic) = (model, memory ?? new(), numbers ?? new(model.From(leastN), model.Cancellation));
        (Ledger, Memory.Run) = (new(arithmetic, model), this);
        interpreter = new(model.Text.Source, model.Settings(horizon), arithmetic, Ledger, Memory)
        {
            RunDirective = directive => ((Rewritten)directive).Perform(this),
        };
    }

    public SymbolicModel Model { get; }

    public Ledger Ledger { get; }

    public Memory Memory { get; }

    public Evaluator Evaluator => interpreter.Evaluator;

    public Region Region => arithmetic.Region;

    public OneLoopModel Rewritten => rewritten!;

    public MainLoop Loop => Rewritten.Loop;

    /// <summary>The number of passes before the one that is running.</summary>
    public Formula PassesDone { get; private set; } = 0;

    /// <inheritdoc cref="Ledger.ClaimedBound"/>
    public object? Claim => Ledger.ClaimedBound;

    /// <summary>
    /// Runs the prologue for all N from the least on. Every part of a proof starts so, and thus has the same unknowns.
    /// </summary>
    public static SymbolicRun Begin(SymbolicModel model, long leastN, Memory? memory = null)
    {
        var run = new SymbolicRun(model, leastN, Formula.N, memory) { rewritten = model.WithOneLoop(leastN) };
        run.Execute(run.Rewritten.Prologue);
        if (run.Ledger.Oracles.Exists(oracle => oracle.Class is { HasMinimizer: true, IsFunction: false }))
        {
            model.Text.CheckZeroIsTakenOnce();
        }
        return run;
    }

    /// <summary>
    /// Runs the whole model of a run that has begun, for one N and in its own order. Returns null if a require line
    /// rules that N out.
    /// </summary>
    public static SymbolicRun? Whole(SymbolicRun begun, SymbolicModel model, long n) =>
        new SymbolicRun(model, n, n).RunWhole(begun.Rewritten);

    /// <inheritdoc cref="Whole"/>
    public SymbolicRun? RunWhole(OneLoopModel model)
    {
        rewritten = model;
        try
        {
            Execute(model.Whole);
            return this;
        }
        catch (ModelException error) when (RequirementException.IsCauseOf(error))
        {
            return null;
        }
    }

    public void Execute(IEnumerable<Line> statements) => interpreter.Execute(statements);

    /// <summary>
    /// Stands for the moment after any number of passes: nothing is known of the names that they assign.
    /// </summary>
    public void SkipPasses(Region region)
    {
        (arithmetic.Region, Ledger.Phase) = (region, Ledger.Invariant);
        foreach (string name in Loop.Assigned)
        {
            Memory.Forget(name);
        }
    }

    /// <summary>Runs the pass that follows this many.</summary>
    public void RunPass(Formula done)
    {
        passes++;
        (Ledger.Phase, PassesDone) = (passes, done);
        Execute(Rewritten.Pass);
    }

    public void RunEpilogue()
    {
        Ledger.Phase = Ledger.Epilogue;
        Execute(Rewritten.Epilogue);
    }

    /// <summary>
    /// Makes the assumptions of the epilogue that these first passes already settle, such as one on x[1] − x[0].
    /// </summary>
    public void AnticipateAssumptions(int done)
    {
        Ledger.Phase = Ledger.Epilogue;
        foreach (Assumption assumption in Rewritten.Epilogue.OfType<Assumption>())
        {
            try
            {
                OutOfOrder(cell => Rewritten.IsFinal(cell, done, Region), [], () => Execute([assumption]));
            }
            catch (ModelException error) when (!LimitException.IsCauseOf(error))
            {
                // The finish has this assumption in any case.
                return;
            }
        }
    }

    /// <summary>
    /// Does work away from its place in the model. It has these names and what it assigns to itself, and may read only
    /// those of the model's cells that have the same value here as there.
    /// </summary>
    public void OutOfOrder(Func<Cell, bool> isUnchanged, (string Name, object? Value)[] names, Action work)
    {
        (Func<Cell, bool>? outer, Memory.MayRead) = (Memory.MayRead, isUnchanged);
        try
        {
            Evaluator.InScope(nesting: 0, names, work);
        }
        finally
        {
            Memory.MayRead = outer;
        }
    }
}
