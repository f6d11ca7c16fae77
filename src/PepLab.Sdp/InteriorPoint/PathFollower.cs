using PepLab.Numerics;
using PepLab.Numerics.Generic;

namespace PepLab.Sdp.InteriorPoint;

/// <summary>
/// Mehrotra's predictor-corrector steps, on the problem itself with separate primal and dual step lengths, or on its
/// homogeneous embedding: A(X) = bτ, A*(y) − S = Cτ, ⟨C, X⟩ − bᵀy = κ.
/// </summary>
internal sealed class PathFollower<T>
{
    private readonly StandardForm<T> form;
    private readonly NewtonSystem<T> system;
    private readonly Residuals<T> residuals;

    // On the embedding: the direction for Δτ = 1, and its effect on ⟨C, X⟩ − bᵀy − κ.
    private readonly Iterate<T> tauDirection;
    private T tauDirectionGap = Zero;

    private Iterate<T> predictor, corrector;

    public PathFollower(
        StandardForm<T> form, NewtonSystem<T> system, Residuals<T> residuals, Iterate<T> start, bool onEmbedding)
    {
        (this.form, this.system, this.residuals, IsOnEmbedding) = (form, system, residuals, onEmbedding);
        (predictor, corrector, tauDirection) = (new(form), new(form), new(form));
        Point = start;
        TryMove(default);
    }

    public Iterate<T> Point { get; }

    public bool IsOnEmbedding { get; private set; }

    /// <summary>
    /// Whether a full dual step has been taken off the embedding, after which the dual residual is rounding alone.
    /// </summary>
    public bool IsDualFeasible { get; private set; }

    /// <summary>
    /// A copy of the iterate at which rounding first spoiled a direction off the embedding, if it has.
    /// </summary>
    public Iterate<T>? LastSoundIterate { get; private set; }

    /// <summary>The shorter of the last primal and dual steps.</summary>
    public double LastStep { get; private set; }

    private static T Zero => Real.Of<T>(0);

    private static T One => Real.Of<T>(1);

    /// <summary>Whether the iterate over τ has a small enough relative gap to go on without the embedding.</summary>
    public bool HasFoundScale(double objectiveFloor)
    {
        double tau = Point.Tau.ToDouble();
        double objective = Math.Max(objectiveFloor * tau, Math.Abs(Dense.Dot(form.Bounds, Point.Y).ToDouble()));
        return Point.X.Dot(Point.S).ToDouble() < Thresholds.LeavingGap * tau * objective;
    }

    /// <summary>Goes on from the iterate over τ, on the problem's own path.</summary>
    public void LeaveEmbedding()
    {
        Point.Scale(1 / Point.Tau);
        (Point.Tau, Point.Kappa, IsOnEmbedding) = (One, Zero, false);
        (predictor.Tau, predictor.Kappa, corrector.Tau, corrector.Kappa) = (Zero, Zero, Zero, Zero);
        TryMove(default);
    }

    /// <summary>One step from the iterate that was measured last. False where rounding leaves none.</summary>
    public bool TryAdvance()
    {
        double complementarity = (Point.X.Dot(Point.S) + Point.Tau * Point.Kappa).ToDouble();
        system.Factor(Point);
        if (IsOnEmbedding)
        {
            FindTauDirection();
        }
        StepLengths reach = Predict();
        double centring = Math.Max(Centring(reach, complementarity), EndgameCentring());
        double mu = centring * complementarity / (form.Degree + (IsOnEmbedding ? 1 : 0));
        StepLengths longest = Correct(predictor, corrector, centring, mu);
        if (form.HasManyRows)
        {
            longest = CorrectAgain(longest, centring, mu);
        }
        double share = Thresholds.BoundaryShare + Thresholds.BoundaryBonus * reach.Shorter;
        return TryMove(longest.ShareUpToOne(share));
    }

    /// <summary>The same, off the embedding, for a step that aims at this ⟨X, S⟩ and so needs no predictor.</summary>
    /// <param name="complementarity">The aim.</param>
    /// <param name="isLast">Whether a full step, which makes its side feasible, matters more than the next one.</param>
    public bool TryAdvanceTo(double complementarity, bool isLast)
    {
        system.Factor(Point);
        corrector.X.Set(complementarity / form.Degree, system.Linearization.Inverse, -1, Point.X);
        system.Estimate(Point, One, corrector);
        new RepeatedCorrector<T>(form, system).Lengthen(Point, corrector, LongestSteps);
        system.Refine(Point, One, corrector, residuals.HarmlessRowError);
        StepLengths longest = LongestSteps(corrector);
        return TryMove(new(StepWithin(longest.Primal), StepWithin(longest.Dual)));

        double StepWithin(double room) =>
            isLast && room >= Thresholds.RoomForLastStep ? 1 : Math.Min(1, Thresholds.GuidedBoundaryShare * room);
    }

    /// <summary>It is found as the iterate over τ plus a correction, which keeps large terms from cancelling.</summary>
    private void FindTauDirection()
    {
        T inverse = 1 / Point.Tau;
        tauDirection.X.Set(-2 * inverse, Point.X);
        system.Solve(Point, inverse, tauDirection, residuals.HarmlessRowError);
        (tauDirection.Tau, tauDirection.Kappa) = (Zero, -2 * Point.Kappa / Point.Tau);
        tauDirection.Add(inverse, inverse, Point);
        tauDirectionGap = GapOf(tauDirection);
    }

    /// <summary>The direction that aims straight at the solution, and how much of it fits.</summary>
    private StepLengths Predict()
    {
        double roughness = IsOnEmbedding ? 1 : Thresholds.PredictorRoughness;
        predictor.X.Set(-One, Point.X);
        Complete(predictor, One, -Point.Tau * Point.Kappa, roughness * residuals.HarmlessRowError);
        return LongestSteps(predictor).ShareUpToOne(1);
    }

    /// <summary>The share of the complementarity to aim for: the less, the further the predictor gets.</summary>
    private double Centring(StepLengths reach, double complementarity)
    {
        if (IsOnEmbedding)
        {
            return Math.Max(Math.Pow(1 - reach.Shorter, 2), Thresholds.LeastCentring);
        }
        double reached = complementarity
            + reach.Primal * predictor.X.Dot(Point.S).ToDouble()
            + reach.Dual * Point.X.Dot(predictor.S).ToDouble()
            + reach.Primal * reach.Dual * predictor.X.Dot(predictor.S).ToDouble();
        double exponent = Math.Max(1, 3 * reach.Shorter * reach.Shorter);
        return Math.Clamp(Math.Pow(Math.Max(0, reached / complementarity), exponent), Thresholds.LeastCentring, 1);
    }

    /// <summary>
    /// A direction's rounding is about ε·|Δy|/μ. Where the multipliers are not unique, Δy is as large as the iterate is
    /// off the path. So the last digits come only from iterates that stay on it, by full steps that aim less far.
    /// </summary>
    private double EndgameCentring()
    {
        if (!(residuals.Error < Thresholds.Endgame<T>()))
        {
            return 0;
        }
        return LastStep == 1 ? Thresholds.CentringOnPath : Thresholds.CentringOffPath;
    }

    /// <summary>The direction that aims at XS = μI, with the guess's second-order term.</summary>
    private StepLengths Correct(Iterate<T> guess, Iterate<T> result, double centring, double mu)
    {
        system.Linearization.SecondOrder(guess, result.X);
        result.X.Set(-1, result.X, mu, system.Linearization.Inverse);
        result.X.Add(-1, Point.X);
        T tauTarget = Real.Of<T>(mu) - Point.Tau * Point.Kappa - guess.Tau * guess.Kappa;
        Complete(result, Real.Of<T>(IsOnEmbedding ? 1 - centring : 1), tauTarget, residuals.HarmlessRowError);
        return LongestSteps(result);
    }

    /// <summary>
    /// Where the factorization dwarfs a solve, the corrector's own second-order term is worth another.
    /// </summary>
    private StepLengths CorrectAgain(StepLengths first, double centring, double mu)
    {
        StepLengths second = Correct(corrector, predictor, centring, mu);
        if (!second.GoFurtherThan(first))
        {
            return first;
        }
        (predictor, corrector) = (corrector, predictor);
        return second;
    }

    /// <summary>
    /// Turns the target in the direction's X into the direction that removes this share of the residuals.
    /// </summary>
    private void Complete(Iterate<T> direction, T share, T tauTarget, double accuracy)
    {
        double error = system.Solve(Point, share, direction, accuracy);
        if (!IsOnEmbedding && !(error <= Thresholds.SpoiledDirection * accuracy))
        {
            LastSoundIterate ??= Point.Clone();
        }
        if (IsOnEmbedding)
        {
            (direction.Tau, direction.Kappa) = (Zero, tauTarget / Point.Tau);
            T gapResidual = residuals.PrimalObjective - residuals.DualObjective - Point.Kappa;
            T tauChange = (-share * gapResidual - GapOf(direction)) / tauDirectionGap;
            direction.Add(tauChange, tauChange, tauDirection);
        }
    }

    private T GapOf(Iterate<T> direction) =>
        form.Cost.Dot(direction.X) - Dense.Dot(form.Bounds, direction.Y) - direction.Kappa;

    private StepLengths LongestSteps(Iterate<T> direction)
    {
        double limit = NewtonSystem<T>.LongestStep(Point.Tau, direction.Tau, Thresholds.StepLimit);
        limit = NewtonSystem<T>.LongestStep(Point.Kappa, direction.Kappa, limit);
        var sides = new double[2];
        Product.For(sides.Length, form.LanczosWork, side => sides[side] = side == 0
            ? system.LongestStep(Point.X, direction.X, isDual: false, limit)
            : system.LongestStep(Point.S, direction.S, isDual: true, limit));
        StepLengths steps = new(sides[0], sides[1]);
        return IsOnEmbedding ? new(steps.Shorter, steps.Shorter) : steps;
    }

    /// <summary>
    /// Moves along the corrector. The estimated steps can be too long, so the factorizations have the last word.
    /// </summary>
    private bool TryMove(StepLengths steps)
    {
        for (int attempt = 0; attempt < Thresholds.StepAttempts; attempt++)
        {
            bool primalFits = system.TryStep(Point.X, steps.Primal, corrector.X, isDual: false);
            bool dualFits = system.TryStep(Point.S, steps.Dual, corrector.S, isDual: true);
            if (primalFits && dualFits)
            {
                Point.Add(Real.Of<T>(steps.Primal), Real.Of<T>(steps.Dual), corrector);
                LastStep = steps.Shorter;
                IsDualFeasible |= !IsOnEmbedding && steps.Dual == 1;
                return Math.Max(steps.Primal, steps.Dual) > Thresholds.LeastStep;
            }
            steps = new(Shortened(steps.Primal, primalFits), Shortened(steps.Dual, dualFits));
        }
        return false;
    }

    /// <summary>The embedding has one step length for both sides.</summary>
    private double Shortened(double step, bool fits) => fits && !IsOnEmbedding ? step : Thresholds.Backtrack * step;
}
