using PepLab.Analysis;
using PepLab.Methods;
using PepLab.Modeling;
using PepLab.Modeling.Language;
using PepLab.Testing.Instances;
using PepLab.Testing.Models;

namespace PepLab.Testing;

/// <summary>
/// A problem of a model's class: its starting points, and its functions and operators, which answer anywhere.
/// </summary>
/// <remarks>
/// An oracle is called by its name in the model, and so is a sum that has a name. A call that does not suit its oracle,
/// or
/// whose point is not finite or has the wrong length, throws an <see cref="InputException"/>. Not thread-safe.
/// </remarks>
public sealed class Instance
{
    /// <summary>Squares and products of entries up to this size do not overflow.</summary>
    private const double LargestEntry = 1e100;

    private readonly TestedModel model;
    private readonly Func<Request, double[]> answer;
    private int calls;

    internal Instance(
        TestedModel model,
        int dimension,
        IEnumerable<(string Name, double[] Point)> points,
        Func<Request, double[]> answer)
    {
        (this.model, this.answer, Dimension) = (model, answer, dimension);
        Parameters = model.Parameters.AsReadOnly();
        Points = points
            .DistinctBy(entry => entry.Name)
            .ToDictionary(entry => entry.Name, entry => entry.Point.ToArray());
        Outputs = model.OutputNames;
    }

    /// <summary>The length of every vector.</summary>
    public int Dimension { get; }

    /// <summary>The model's parameters and tuned coefficients.</summary>
    public IReadOnlyDictionary<string, double> Parameters { get; }

    /// <summary>
    /// The model's point()s by name. Outside a cross-check, its solutions are here too. The arrays may be overwritten.
    /// </summary>
    public IReadOnlyDictionary<string, double[]> Points { get; }

    /// <summary>The names of the points that the model's measure reads, which the code must report.</summary>
    public IReadOnlyList<string> Outputs { get; }

    /// <summary>
    /// Extends a worst case to real members of its classes. Its solutions are the origin where the model allows that.
    /// </summary>
    /// <param name="problem">What <see cref="PepModel.Build(IReadOnlyDictionary{string, Rational})"/> returned.</param>
    /// <param name="worstCase">What certifying it with <see cref="CertifyOptions.FindWorstCase"/> gave.</param>
    /// <returns>Null if the extension does not meet the model's assumptions.</returns>
    /// <exception cref="InputException">A cross-check cannot run this model.</exception>
    public static Instance? FromWorstCase(PepProblem problem, WorstCase worstCase) =>
        WorstCases.Extend(new(problem), worstCase) is Scene scene ? WithSolutions(scene) : null;

    /// <summary>
    /// Random instances that meet the model's assumptions, in up to 6 dimensions, with their solutions at the origin.
    /// </summary>
    /// <returns>An endless sequence, unless the assumptions are too narrow to be met by chance.</returns>
    /// <exception cref="InputException">A cross-check cannot run this model.</exception>
    public static IEnumerable<Instance> Random(PepProblem problem, int seed = 1) =>
        RandomScenes.Draw(new(problem), seed, isCentred: true).Select(WithSolutions);

    /// <summary>A function's value; infinite outside an indicator's set.</summary>
    public double Value(string oracle, ReadOnlySpan<double> at) => Ask(oracle, CallKind.Value, isFunction: true, at)[0];

    /// <summary>A function's gradient, or a subgradient.</summary>
    public double[] Gradient(string oracle, ReadOnlySpan<double> at) =>
        Ask(oracle, CallKind.Explicit, isFunction: true, at);

    /// <summary>argmin f(x) + ‖x − at‖²/(2·step).</summary>
    public double[] Prox(string oracle, double step, ReadOnlySpan<double> at) =>
        Ask(oracle, CallKind.Implicit, isFunction: true, at, step);

    /// <summary>An operator's image, or an element of it.</summary>
    public double[] Apply(string oracle, ReadOnlySpan<double> at) =>
        Ask(oracle, CallKind.Explicit, isFunction: false, at);

    /// <summary>The image under a linear operator's adjoint.</summary>
    public double[] Adjoint(string oracle, ReadOnlySpan<double> at) =>
        Ask(oracle, CallKind.Adjoint, isFunction: false, at);

    /// <summary>(I + step·M)⁻¹ at.</summary>
    public double[] Resolvent(string oracle, double step, ReadOnlySpan<double> at) =>
        Ask(oracle, CallKind.Implicit, isFunction: false, at, step);

    /// <summary>A smooth function, for code that is written against PepLab.Methods.</summary>
    public ISmoothFunction AsSmooth(string oracle) => new SmoothView(this, oracle, Lipschitz(oracle));

    /// <summary>A convex function, for code that is written against PepLab.Methods.</summary>
    public IProximable AsProximable(string oracle) => new ProximableView(this, oracle);

    /// <summary>A monotone operator, for code that is written against PepLab.Methods.</summary>
    public IMonotoneOperator AsMonotone(string oracle) => new MonotoneView(this, oracle);

    /// <summary>A cocoercive operator, for code that is written against PepLab.Methods.</summary>
    public ICocoerciveOperator AsCocoercive(string oracle)
    {
        double beta =
            1 / Find(oracle).Parts.Sum(part => part.Weight.ToDouble() / model.Classes[part.Oracle].Cocoercivity);
        return beta > 0
            ? new CocoerciveView(this, oracle, beta)
            : throw new InputException($"{oracle} is not cocoercive.");
    }

    /// <summary>A linear operator, for code that is written against PepLab.Methods.</summary>
    public ILinearOperator AsLinear(string oracle) => Find(oracle).Parts.All(part => part.Oracle.Class.IsLinear)
        ? new LinearView(this, oracle, Lipschitz(oracle))
        : throw new InputException($"{oracle} is not linear.");

    internal static bool IsUsable(double entry) => Math.Abs(entry) <= LargestEntry;

    /// <summary>Refuses a vector of the wrong length, or with an entry that cannot be computed with.</summary>
    internal void Check(string what, double[] vector)
    {
        if (vector.Length != Dimension)
        {
            throw new InputException(
                $"{what} has length {vector.Length}, and the vectors of this run have length {Dimension}.");
        }
        if (Array.FindIndex(vector, entry => !IsUsable(entry)) is >= 0 and int wrong)
        {
            throw new InputException(
                $"{what} has the entry {vector[wrong]}. Entries must be finite, and at most 1e100 in size.");
        }
    }

    internal static Instance WithSolutions(Scene scene)
    {
        IEnumerable<(string, double[])> solutions =
            scene.Model.All<SolutionVector>()
                .Select(entry => (entry.Vector.Key, scene.Specimen.Points[entry.Vector.Key]));
        return new(
            scene.Model,
            scene.Specimen.Dimension,
            scene.Model.InputNames.Zip(scene.Inputs).Concat(solutions),
            scene.Answer);
    }

    private OracleSum Find(string oracle) => model.Callable.GetValueOrDefault(oracle) ?? throw new InputException(
        $"Unknown oracle '{oracle}'. The model has {string.Join(", ", model.Callable.Keys)}."
        + Spelling.Suggest(oracle, model.Callable.Keys));

    private double Lipschitz(string oracle)
    {
        double constant = Find(oracle).Parts.Sum(part => part.Weight.ToDouble() * model.Classes[part.Oracle].Lipschitz);
        return double.IsFinite(constant) ? constant : throw new InputException($"{oracle} is not smooth.");
    }

    private double[] Ask(string oracle, CallKind kind, bool isFunction, ReadOnlySpan<double> point, double step = 0)
    {
        OracleSum sum = Find(oracle);
        double[] at = [.. point];
        calls++;
        if (sum.IsFunction != isFunction)
        {
            throw new InputException(sum.IsFunction
                ? $"{oracle} is a function. Its calls are grad, value and prox."
                : $"{oracle} is an operator. Its calls are apply, adjoint and resolvent.");
        }
        Check($"The argument of call {calls}, to {oracle},", at);
        double[] result = kind == CallKind.Implicit
            ? Step(oracle, sum, step, at)
            : sum.Parts.Select(part => Term(part.Oracle, kind, at).Times(part.Weight.ToDouble()))
                .Aggregate((total, term) => total.Plus(term));
        return result.Any(double.IsNaN)
            ? throw new InputException($"{oracle} has no answer for call {calls}.")
            : result;
    }

    private double[] Term(Oracle oracle, CallKind kind, double[] at) =>
        (kind, oracle.Class) switch
        {
            (CallKind.Adjoint, { AdjointSign: int sign }) => Term(oracle, CallKind.Explicit, at).Times(sign),
            (CallKind.Adjoint, { IsLinear: false }) => throw new InputException(
                $"{oracle.Name} is not linear, so it has no adjoint."),
            _ => answer(new(calls, oracle, kind, 0, at)),
        };

    private double[] Step(string name, OracleSum sum, double step, double[] at)
    {
        if (sum.Parts is not [(Rational weight, Oracle oracle)])
        {
            throw new InputException($"{name} is a sum, and only its terms have implicit steps here.");
        }
        if (model.Classes[oracle].Steps is not Members.Interval steps)
        {
            throw new InputException($"{name} is {oracle.Class.Text}, which has no implicit step.");
        }
        (double least, double most) = (steps.Least / weight.ToDouble(), steps.Most / weight.ToDouble());
        string upperLimit = double.IsFinite(most) ? $"below {most}" : "finite";
        return step > least && step < most && IsUsable(step)
            ? answer(new(calls, oracle, CallKind.Implicit, step * weight.ToDouble(), at))
            : throw new InputException(
                $"The step of call {calls}, to {name}, is {step}. It must be {upperLimit} and above {least}.");
    }
}
