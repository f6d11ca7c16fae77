using PepLab.Modeling;
using PepLab.Modeling.Language;

namespace PepLab.Proofs.Induction;

/// <summary>
/// A proof, by induction over the passes, of a bound for every N. It means nothing until the checker accepts it.
/// </summary>
/// <remarks>docs/prove.md describes the format.</remarks>
public sealed record RateCertificate
{
    internal RateCertificate(
        string model, IReadOnlyDictionary<string, Rational> parameters, Coordinates free, InductionProof proof) =>
        (Model, Parameters, Coordinates, Proof) = (model, parameters, free, proof);

    /// <summary>The model's source text.</summary>
    public string Model { get; init; }

    /// <summary>The parameters that are set. The others take their defaults.</summary>
    public IReadOnlyDictionary<string, Rational> Parameters { get; init; }

    /// <summary>The free parameter, if there is just one and its range is a closed interval; otherwise null.</summary>
    public FreeParameter? Free { get => Coordinates.Single; init => Coordinates = value; }

    internal Coordinates Coordinates { get; init; }

    internal InductionProof Proof { get; init; }

    /// <summary>Reads the JSON form.</summary>
    /// <exception cref="InputException">The text is not a certificate for all N.</exception>
    public static RateCertificate FromJson(string json) => RateCertificateJson.Read(json);

    /// <summary>The JSON form.</summary>
    public string ToJson() => RateCertificateJson.Write(this);
}

/// <summary>
/// Shows measure ≤ Bound·Factor^steps, where steps counts the passes between the start and the finish.
/// </summary>
internal sealed record InductionProof
{
    /// <summary>The numbers under the root symbols.</summary>
    public required IReadOnlyList<Rational> Roots { get; init; }

    /// <summary>The c with s² = N + c, if the proof has that root.</summary>
    public Rational? Shift { get; init; }

    /// <summary>w², if a run takes such a root.</summary>
    public Formula? Radicand { get; init; }

    /// <summary>
    /// The variable whose last value t stands for in the bound and the scale. Without one, t is the finish's.
    /// </summary>
    public Cell? Final { get; init; }

    public required Invariant Invariant { get; init; }

    /// <summary>V, the sum of these terms.</summary>
    public required IReadOnlyList<PotentialTerm> Potential { get; init; }

    /// <summary>The bound, apart from the power of the factor.</summary>
    public required Formula Bound { get; init; }

    /// <summary>ρ.</summary>
    public required Formula Factor { get; init; }

    /// <summary>a, the weight of the measure.</summary>
    public required Formula Scale { get; init; }

    public required Witnesses AtStart { get; init; }

    public required Witnesses AfterStep { get; init; }

    /// <summary>Shows V ≤ a·Bound after the first passes.</summary>
    public required Combination Start { get; init; }

    /// <summary>Shows that a pass takes V to at most ρ·V.</summary>
    public required Combination Step { get; init; }

    /// <summary>Shows a·measure ≤ V at the end.</summary>
    public required Combination Finish { get; init; }

    /// <summary>Shows the bound directly for each N that is allowed, but too small for the induction.</summary>
    public required IReadOnlyDictionary<long, Combination> Small { get; init; }
}

/// <summary>Where an induction starts and ends.</summary>
/// <param name="LeastN">It covers every N from this one on.</param>
/// <param name="FirstPasses">How many passes the start holds.</param>
/// <param name="LastPasses">How many the finish holds: 0 or 1.</param>
internal sealed record Stages(long LeastN, int FirstPasses, int LastPasses);

/// <summary>
/// After k passes there are points and scalars of these names for which the variables and calls are as stated.
/// </summary>
/// <param name="Stages">The k and N for which this holds.</param>
/// <param name="HasSequence">Whether there is also a number t ≥ 1.</param>
/// <param name="Points">The names of the points.</param>
/// <param name="Scalars">The names of the scalars.</param>
/// <param name="Variables">The values of the variables that later passes and the epilogue read.</param>
/// <param name="Calls">Answers of the oracles.</param>
internal sealed record Invariant(
    Stages Stages, bool HasSequence, IReadOnlyList<string> Points, IReadOnlyList<string> Scalars,
    IReadOnlyList<KnownVariable> Variables, IReadOnlyList<KnownCall> Calls)
{
    /// <summary>The variable whose value is t, if there is one.</summary>
    public Cell? SequenceCell =>
        Variables.FirstOrDefault(known => known.Kind == ValueKind.Number && known.Value[Term.One].Is(Formula.T))?.Cell;
}

/// <summary>A variable and its value. That of a number is the form's constant term.</summary>
internal sealed record KnownVariable(Cell Cell, ValueKind Kind, Form Value);

/// <summary>G is an answer at X, where the value is F.</summary>
internal sealed record KnownCall(string Oracle, bool IsAdjoint, Form X, Form G, Form F);

/// <summary>A call that the proof makes, and the model need not.</summary>
internal sealed record Probe(string Oracle, bool IsAdjoint, Form X);

/// <summary>Why the invariant holds at the end of a run.</summary>
/// <param name="Probes">Calls to make first.</param>
/// <param name="Values">Each point and scalar of the invariant, in the run's unknowns.</param>
/// <param name="Sequence">The number t, or 1 if there is none.</param>
/// <param name="Calls">Each call of the invariant as one of the run's, or for a linear oracle as a combination of
/// them.</param>
internal sealed record Witnesses(
    IReadOnlyList<Probe> Probes, IReadOnlyDictionary<string, Form> Values, Formula Sequence, IReadOnlyList<Form> Calls);

/// <summary>Coefficient·⟨Left, Right⟩ for two points, or Coefficient·Left for a scalar, which has no Right.</summary>
internal sealed record PotentialTerm(Formula Coefficient, Form Left, Form? Right);

/// <summary>
/// Weight·Σ Gram[p][q]·⟨Rows[p], Rows[q]⟩, for a nonnegative weight and a semidefinite matrix, given by its lower
/// triangle.
/// </summary>
internal sealed record Squares(Formula Weight, IReadOnlyList<Form> Rows, IReadOnlyList<IReadOnlyList<Rational>> Gram);

/// <summary>A sum of terms that are each nonnegative.</summary>
/// <param name="Inequalities">Multipliers by condition. Their rows combine the condition's rows, which are named 1, 2,
/// ….</param>
/// <param name="Equalities">Multipliers of any sign.</param>
/// <param name="Slack">Squares of points.</param>
internal sealed record Combination(
    IReadOnlyDictionary<string, IReadOnlyList<Squares>> Inequalities, IReadOnlyDictionary<string, Formula> Equalities,
    IReadOnlyList<Squares> Slack);
