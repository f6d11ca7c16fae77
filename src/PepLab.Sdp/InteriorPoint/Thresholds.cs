using PepLab.Numerics.Generic;

namespace PepLab.Sdp.InteriorPoint;

/// <summary>
/// The constants of the interior-point method. The generic ones are set by rounding, and so move with the number type.
/// </summary>
internal static class Thresholds
{
    // The start.

    /// <summary>An infeasible start should be larger than the solution, whose size the data suggest.</summary>
    public const double StartOverData = 2;

    /// <summary>
    /// The relative gap at which the embedding is left. Much below it, a full dual step no longer fits.
    /// </summary>
    public const double LeavingGap = 150;

    // A step.

    /// <summary>The boundary is looked for this far, so that a full step can still keep clear of it.</summary>
    public const double StepLimit = 1.2;

    /// <summary>
    /// A step goes this share of the way to the boundary, and further by the bonus times the predictor's reach.
    /// </summary>
    public const double BoundaryShare = 0.88, BoundaryBonus = 0.09;

    /// <summary>
    /// The least share of the complementarity that a step aims to keep. Less leaves the iterate badly centred.
    /// </summary>
    public const double LeastCentring = 1e-3;

    /// <summary>The least such share in the endgame, after a full step and after a short one.</summary>
    public const double CentringOnPath = 0.2, CentringOffPath = 0.5;

    /// <summary>A step without a predictor goes this share of the way to the boundary.</summary>
    public const double GuidedBoundaryShare = 0.9;

    /// <summary>A last step is a full one if this much would fit.</summary>
    public const double RoomForLastStep = 1.02;

    /// <summary>A step that leaves the cone after all is shortened by this factor.</summary>
    public const double Backtrack = 0.75;

    /// <summary>An estimate that is still too long after this many attempts is rounding alone.</summary>
    public const int StepAttempts = 12;

    /// <summary>A shorter step changes nothing.</summary>
    public const double LeastStep = 1e-6;

    // The accuracy of the rows in a direction.

    /// <summary>
    /// A step removes at most all but this share of the rows' error, so a direction need be no better.
    /// </summary>
    public const double RowErrorShare = 1e-3;

    /// <summary>An error in the rows is unseen if it moves the objective by this share of the gap ...</summary>
    public const double UnseenGapShare = 1e-4;

    /// <summary>... and is this share of the error that the distance from the tolerances allows.</summary>
    public const double UnseenErrorShare = 1e-2;

    /// <summary>Off the embedding, the predictor only chooses the centring, and may be this much rougher.</summary>
    public const double PredictorRoughness = 100;

    /// <summary>
    /// A direction is refined at most this often, and only while each pass divides its error by the gain.
    /// </summary>
    public const int Refinements = 3, RefinementGain = 4;

    /// <summary>
    /// An inequality's error is harmless below the first share of its slack, and the slack takes up an error of up to
    /// the second share of itself.
    /// </summary>
    public const double HarmlessSlackShare = 0.1, AbsorbedSlackShare = 0.3;

    /// <summary>A dual residual below this share of S is left out of ΔX.</summary>
    public const double FaintResidual = 1e-3;

    /// <summary>The ridge of a Schur matrix whose dominant part has been moved into the border.</summary>
    public const double RidgeBesideBorder = 5e-15;

    // The end.

    /// <summary>
    /// An iteration is progress if it cuts the best merit, or the best unscaled error, to these shares.
    /// </summary>
    public const double MeritProgress = 0.9, ErrorProgress = 0.85;

    /// <summary>
    /// Iterations without progress that end a run. On the embedding, τ can take long to find the solution's scale.
    /// </summary>
    public const int PatienceNearOptimum = 4, PatienceOnPath = 10, PatienceOnEmbedding = 25;

    /// <summary>Past an optimal point, so many iterations without a sharper one end the run.</summary>
    public const int PatienceInSharpening = 2;

    /// <summary>The relative gap and residuals of an optimum that is needed only roughly.</summary>
    public const double RoughGap = 0.4, RoughResidual = 1e-6;

    /// <summary>
    /// The last iterate with a larger relative gap is the warm-start iterate. Later ones leave new rows no room.
    /// </summary>
    public const double WaypointGap = 0.2;

    /// <summary>An optimum below this share of the floor is not told from 0.</summary>
    public const double LeastOptimum = 1e-10;

    /// <summary>A stall with a smaller relative gap and residuals is inaccurate, and any other has failed.</summary>
    public const double NearOptimum = 1e-4;

    // Automatic precision.

    /// <summary>A direction whose rows miss their accuracy by this factor is spoiled by rounding.</summary>
    public const double SpoiledDirection = 100;

    /// <summary>A stall with a larger relative error is more likely on its way to a ray than short of digits.</summary>
    public const double ResumableError = 1e-2;

    /// <summary>
    /// The most multiplications in an iteration for which a run is finished in double-double, in ten or twenty
    /// iterations, and for which it is made anew, in a hundred or two. A core does about 5e9 in a second.
    /// </summary>
    public const double ResumingWork = 1e10, RestartingWork = 5e8;

    // What depends on the number type.

    /// <summary>
    /// The relative error at which the endgame starts, some digits before μ² meets the rounding. Double has none: it
    /// serves tolerances that are met before then, in half the steps.
    /// </summary>
    public static double Endgame<T>() => typeof(T) == typeof(double) ? 0 : 1e-10;

    /// <summary>Twice the digits take up to twice the iterations.</summary>
    public static int Iterations<T>() => typeof(T) == typeof(double) ? 150 : 300;

    /// <summary>
    /// A ray with a smaller relative error ends the run. An optimum beyond the inverse of this looks the same.
    /// </summary>
    public static double ClearRay<T>() => Real.AtPrecision<T>(1e-9);

    /// <summary>A run on the embedding that stalls with a smaller one has found a ray too.</summary>
    public static double StalledRay<T>() => Real.AtPrecision<T>(1e-6);

    /// <summary>No refinement brings the rows' error below this.</summary>
    public static double RowRounding<T>() => Real.AtPrecision<T>(1e-15);

    /// <summary>
    /// The share added to the Schur matrix's diagonal: above its rounding, so that the factor stays a sane
    /// preconditioner.
    /// </summary>
    public static double Ridge<T>() => Real.AtPrecision<T>(1e-13);
}
