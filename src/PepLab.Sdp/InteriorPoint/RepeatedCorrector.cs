using PepLab.Numerics.Generic;

namespace PepLab.Sdp.InteriorPoint;

/// <summary>
/// Lengthens a step by taking the direction's own second-order term into its target, again and again. That pays where
/// the factorization dwarfs a solve.
/// </summary>
/// <remarks>
/// A step of length α misses its linear prediction of XS by α²·ΔX·ΔS. So α·ΔX·ΔS is taken from the target, for an α
/// somewhat beyond what fits so far.
/// </remarks>
internal sealed class RepeatedCorrector<T>(StandardForm<T> form, NewtonSystem<T> system)
{
    private const int Passes = 4;

    /// <summary>By how much a pass tries to lengthen the step.</summary>
    private const double Gain = 0.3;

    /// <summary>A correction that shortens the step is tried again at this share of itself.</summary>
    private const double CautiousShare = 0.4;

    /// <summary>With this much room, a full step keeps well clear of the boundary.</summary>
    private const double AmpleRoom = 1.15;

    private readonly Iterate<T> change = new(form), candidate = new(form);

    // The second-order term that the direction's target has lost so far, and the part that it has not.
    private readonly ConePoint<T> taken = form.NewPoint(), missing = form.NewPoint();

    /// <summary>Improves a direction from <see cref="NewtonSystem{T}.Estimate"/>, which stays unrefined.</summary>
    public void Lengthen(Iterate<T> point, Iterate<T> direction, Func<Iterate<T>, StepLengths> longestSteps)
    {
        StepLengths longest = longestSteps(direction);
        for (int pass = 0; pass < Passes && longest.Shorter < AmpleRoom; pass++)
        {
            system.Linearization.SecondOrder(direction, missing);
            missing.Set(longest.MeanWith(Gain), missing, -1, taken);
            change.X.Set(Real.Of<T>(-1), missing);
            system.Estimate(point, Real.Of<T>(0), change);
            (double share, StepLengths next) = (1, StepsWith(1));
            if (!next.GoFurtherThan(longest))
            {
                (share, next) = (CautiousShare, StepsWith(CautiousShare));
            }
            if (!next.GoFurtherThan(longest))
            {
                return;
            }
            direction.Set(candidate);
            taken.Add(share, missing);
            longest = next;
        }

        StepLengths StepsWith(double share)
        {
            candidate.Set(direction);
            candidate.Add(Real.Of<T>(share), Real.Of<T>(share), change);
            return longestSteps(candidate);
        }
    }
}
