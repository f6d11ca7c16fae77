using PepLab.Analysis.Formulation;
using PepLab.Modeling;
using PepLab.Proofs;

namespace PepLab.Analysis.Scaling;

/// <summary>A point that the conditions are about, and its expected length.</summary>
internal sealed record Landmark(RationalVector Point, double Size);

/// <summary>
/// Changes the basis, exactly, until no landmark is a small difference of large vectors, as a late iterate of a fast
/// method is. Such a landmark takes the place of its largest term, which shrinks the volume that the basis spans by the
/// factor of the cancellation.
/// </summary>
internal sealed class BasisExchange
{
    /// <summary>
    /// A landmark may be this much shorter than its largest term. Its squared length then loses three digits.
    /// </summary>
    private const double AllowedCancellation = 30;

    /// <summary>Products of sizes must stay within the range of doubles.</summary>
    private const double LeastSize = 1e-70, GreatestSize = 1e70;

    private readonly RationalVector[] images, definitions;
    private readonly double[] sizes;
    private readonly HashSet<int> anchors;
    private RationalMatrix? change;

    private BasisExchange(ProgramScaling scaling)
    {
        images = [.. Enumerable.Range(0, scaling.GramProblem.Order).Select(RationalVector.Unit)];
        (definitions, sizes, anchors) = ([.. images], [.. scaling.BasisSizes.Select(InRange)], [.. scaling.Anchors]);
    }

    /// <summary>The scaling in a basis that suits these landmarks, which are written in its present one.</summary>
    public static ProgramScaling Fit(
        ProgramScaling scaling, IEnumerable<Landmark> landmarks, CancellationToken cancellation)
    {
        var exchange = new BasisExchange(scaling);
        foreach (Landmark landmark in landmarks.Where(landmark => landmark.Size > 0).OrderBy(landmark => landmark.Size))
        {
            cancellation.ThrowIfCancellationRequested();
            exchange.Admit(landmark with { Size = InRange(landmark.Size) });
        }
        GramProblem gramProblem = exchange.change is null
            ? scaling.GramProblem
            : scaling.GramProblem.Substitute(exchange.images, exchange.definitions);
        return scaling with { GramProblem = gramProblem, BasisSizes = exchange.sizes, Learned = null };
    }

    /// <summary>The factors of the measures' and the assumptions' inner products.</summary>
    public static IEnumerable<RationalVector> Factors(GramProblem gramProblem) =>
        gramProblem
            .Measures.Concat(
                gramProblem.Conditions.Singles.Select(single => single.Excess).Where(excess => !excess.Constant.IsZero))
            .SelectMany(scalar => scalar.Terms)
            .SelectMany(term => new[] { term.Left, term.Right })
            .Distinct();

    /// <summary>Each call, less the oracle's solution if it has one.</summary>
    public static IEnumerable<(Point Argument, Point Answer)> Offsets(OracleCalls calls)
    {
        Sample? solution = calls.Samples.FirstOrDefault(call => call.Origin == SampleOrigin.Solution);
        return calls.Samples.Select(call =>
            solution is null ? (call.X, call.G) : (call.X - solution.X, call.G - solution.G));
    }

    private static double InRange(double size) => Math.Clamp(size, LeastSize, GreatestSize);

    private void Admit(Landmark landmark)
    {
        RationalVector point = change?.Combine(landmark.Point) ?? landmark.Point;
        (int pivot, double largest) = (-1, 0);
        for (int k = 0; k < point.Count; k++)
        {
            int index = point.Indices[k];
            double term = anchors.Contains(index)
                ? 0
                : Math.Abs(FloatingPoint.Quotient(point.Numerators[k], point.Denominator)) * sizes[index];
            (pivot, largest) = term > largest ? (index, term) : (pivot, largest);
        }
        if (largest <= AllowedCancellation * landmark.Size)
        {
            return;
        }
        // With p = Σ p_j·e_j as the new e_i, the old one is e_i + (e_i − p)/p_i.
        RationalVector correction = 1 / point[pivot] * (RationalVector.Unit(pivot) - point);
        for (int k = 0; k < images.Length; k++)
        {
            images[k] = images[k].AddScaled(images[k][pivot], correction);
        }
        (definitions[pivot], sizes[pivot], change) = (landmark.Point, landmark.Size, new(images));
    }
}
