using PepLab.Modeling;
using PepLab.Modeling.Language;
using PepLab.Proofs.Induction;

namespace PepLab.Analysis.Rates;

/// <summary>
/// Gives each event of a run at one N the phase of the rewritten model's pass that it belongs to, so that the two can
/// be lined up.
/// </summary>
internal sealed class PassPhases(OneLoopModel model, Trace trace) : ITraceWatcher
{
    public void Note(TraceEvent happening)
    {
        if (happening is PassBegun(Place loop, var pass))
        {
            trace.Phase = PhaseAt(loop, pass) ?? trace.Phase;
        }
    }

    /// <summary>The phase of a pass of some loop or list, or of what follows it; null if it has none of its own.</summary>
    private int? PhaseAt(Place place, int? pass)
    {
        if (model.History.Reviews.Find(review => review.Place == place) is Review review)
        {
            return pass is int item
                ? (int)Math.Max(Ledger.Prologue, review.First + item - 1 - review.Shift)
                : Ledger.Epilogue;
        }
        // What stands between two runs is part of the prologue.
        return place == model.Loop.Loop.Place || place == model.Loop.Second?.Loop.Place ? pass ?? Ledger.Prologue : null;
    }
}
