using PepLab.Modeling;
using PepLab.Modeling.Language;
using PepLab.Modeling.Numbers;

namespace PepLab.Proofs.Induction;

/// <summary>
/// Runs a model by the rules for one N, at its first few horizons. A run in symbols passes over a value that nothing
/// uses, even a mistyped name, and a theorem about a model that cannot run would say nothing.
/// </summary>
internal static class FirstHorizons
{
    private const int Count = 3;

    /// <summary>The first horizons that a theorem covers, with at least one that its induction does.</summary>
    public static IEnumerable<long> Of(RateTheorem theorem)
    {
        long least = theorem.Proof.Invariant.Stages.LeastN;
        return theorem.Small.Keys.Order().Take(Count - 1).Concat([least, least + 1, least + 2])
            .Take(Count).Union([least + 1]);
    }

    /// <summary>The problems at these horizons, and at both ends of the free parameters, that the model allows.</summary>
    /// <exception cref="InputException">The model fails at one of them.</exception>
    public static List<PepProblem> Build(SymbolicModel model, IEnumerable<long> horizons)
    {
        var parsed = PepModel.Parse(model.Text.Source.Text, model.Text.Source.Name);
        Dictionary<string, Rational>[] ends =
            model.Free.Count == 0 ? [[]] : [model.Free.Sample(isHigh: false), model.Free.Sample(isHigh: true)];
        PepModel problemAlone = parsed.With(ModelText.Without(model.Text.Statements, line => line is Claim or Hint));
        var problems = new List<PepProblem>();
        foreach (long n in horizons)
        {
            foreach (Dictionary<string, Rational> end in ends)
            {
                Dictionary<string, Rational> settings = new(model.Parameters.Concat(end)) { ["N"] = n };
                try
                {
                    problems.Add(parsed.Build(settings, Semantics.Format2, model.Cancellation));
                }
                catch (InputException)
                {
                    // A claim or a hint may fail at this N, since it is no part of the theorem.
                    CheckRuns(problemAlone, settings, model.Cancellation);
                }
            }
        }
        return problems;
    }

    private static void CheckRuns(PepModel model, Dictionary<string, Rational> settings, CancellationToken cancellation)
    {
        try
        {
            model.Build(settings, Semantics.Format2, cancellation);
        }
        catch (InputException error) when (!IsFaultOfModel(error))
        {
            // This N is ruled out, or is beyond what a run for one N can hold or decide.
        }
    }

    private static bool IsFaultOfModel(InputException error) =>
        !RequirementException.IsCauseOf(error) && !LimitException.IsCauseOf(error)
        && (error.InnerException ?? error) is not RoundingException;
}
