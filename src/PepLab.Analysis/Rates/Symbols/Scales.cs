using PepLab.Modeling;
using PepLab.Proofs.Induction;

namespace PepLab.Analysis.Rates;

/// <summary>
/// The parameters that only set units, such as L and R. The search holds them fixed, and its proof is lifted afterwards.
/// </summary>
internal static class Scales
{
    private static readonly Interval Positive = new(0, null, IsLowOpen: true);

    /// <summary>The free coordinates that are scales, each with the value at which the search holds it.</summary>
    public static Dictionary<Symbol, Rational> Of(Induction induction) =>
        induction.Model.Free
            .Where(own => own.Coordinate.Range == Positive && new Lifting(induction, own.Symbol, 1).IsPossible)
            .ToDictionary(own => own.Symbol, _ => Rational.One);

    /// <summary>A theorem without free parameters, with a symbol for each of these that is a scale; or null.</summary>
    public static RateTheorem? Generalize(RateTheorem theorem, FreeChoice choice, CancellationToken cancellation)
    {
        string[] eligible = [.. choice.Eligible];
        List<string> names =
        [
            .. eligible
                .Where(name => choice.Defaults.GetValueOrDefault(name).Sign > 0 && MayBeScale(theorem, name, cancellation))
                .Take(Coordinates.AllSymbols.Count),
        ];
        // Each is tried again with those before it, if they do not all serve together.
        RateTheorem? all = names is [] ? null : LiftAll(names);
        if (all is not null || names.Count == 1)
        {
            return all;
        }
        return names.Aggregate((RateTheorem?)null, (general, name) =>
            LiftAll([.. general?.Certificate.Coordinates.Names ?? [], name]) ?? general);

        RateTheorem? LiftAll(List<string> chosen)
        {
            Dictionary<Symbol, Rational> values =
                Coordinates.AllSymbols.Zip(chosen.Select(name => choice.Defaults[name])).ToDictionary();
            return Lift(theorem, WithPositive(theorem, chosen, cancellation), values, mustOccur: true);
        }
    }

    /// <summary>The checked theorem for all values of the scales, from one for these values; or null.</summary>
    public static RateTheorem? Lift(
        RateTheorem theorem, SymbolicModel general, Dictionary<Symbol, Rational> values, bool mustOccur = false)
    {
        try
        {
            IEnumerable<Induction> matching =
                new InductionFinder(general).All().Where(found => IsSame(found.Invariant, theorem.Proof.Invariant, values));
            foreach (Induction induction in matching)
            {
                Lifting[] liftings = [.. values.Select(scale => new Lifting(induction, scale.Key, scale.Value))];
                if (!liftings.All(lifting => lifting.IsPossible && (lifting.Occurs || !mustOccur)))
                {
                    return null;
                }
                InductionProof proof = liftings.Aggregate(theorem.Proof, (lifted, lifting) => lifting.Lift(lifted));
                if (Attempts.Verify(general, proof, general.Cancellation) is RateTheorem lifted)
                {
                    return lifted;
                }
            }
        }
        catch (InputException)
        {
            // The model is not covered with these symbols.
        }
        return null;
    }

    private static SymbolicModel WithPositive(
        RateTheorem theorem, IEnumerable<string> names, CancellationToken cancellation)
    {
        SymbolicModel model = theorem.Start.Run.Model;
        Coordinates free = new([.. names.Select(name => new Coordinate(name, Positive))]);
        return new(model.Text.Source, model.Parameters, free, new(theorem.Proof.Roots), cancellation);
    }

    /// <summary>A quick test, on the first pass alone.</summary>
    private static bool MayBeScale(RateTheorem theorem, string name, CancellationToken cancellation)
    {
        try
        {
            using var work = new Work(cancellation);
            var degrees = new Degrees(Symbol.Free);
            Stages stages = theorem.Proof.Invariant.Stages with { FirstPasses = 1, LastPasses = 0 };
            degrees.Add(GenericRuns.Start(WithPositive(theorem, [name], cancellation), stages));
            return degrees.IsHomogeneous;
        }
        catch (InputException)
        {
            return false;
        }
    }

    private static bool IsSame(Invariant general, Invariant special, Dictionary<Symbol, Rational> values)
    {
        Dictionary<Symbol, Formula> fixedValues =
            values.ToDictionary(scale => scale.Key, scale => (Formula)scale.Value);
        return general.Stages == special.Stages && general.Points.SequenceEqual(special.Points)
            && general.Calls.Count == special.Calls.Count
            && general.Calls.Zip(special.Calls)
                .All(pair => pair.First.X.Map(entry => entry.Substitute(fixedValues)).Is(pair.Second.X));
    }
}
