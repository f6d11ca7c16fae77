namespace PepLab.Modeling;

/// <summary>A positive combination of declared functions, or of declared operators. Each step also writes itself into the problem's transcript.</summary>
internal sealed record OracleSum(PepProblem Problem, IReadOnlyList<(Rational Weight, Oracle Oracle)> Parts)
{
    public bool IsFunction => Parts[0].Oracle.IsFunction;

    private string Text => string.Join(" + ", Parts.Select(part => $"{part.Weight} * {Problem.Transcript.Name(part.Oracle)}"));

    public OracleSum Plus(OracleSum other)
    {
        Ownership.Shared(Problem, other.Problem);
        return new(Problem, [.. Parts.Concat(other.Parts).GroupBy(part => part.Oracle)
            .Select(same => (same.Aggregate(Rational.Zero, (sum, part) => sum + part.Weight), same.Key))]);
    }

    public OracleSum Times(Rational factor) =>
        factor > 0
            ? new(Problem, [.. Parts.Select(part => (factor * part.Weight, part.Oracle))])
            : throw new InputException($"A function or operator can only be multiplied by a positive number, and this one is {factor}.");

    public Point Answer(Point x) => Combine(x, (oracle, at) => oracle.Answer(at), IsFunction ? "grad({0}, {1})" : "{0}({1})");

    public Point Adjoint(Point y) =>
        Parts.All(part => part.Oracle.Class is Linear)
            ? Combine(y, (oracle, at) => oracle.Adjoint(at), "adjoint({0}, {1})")
            : throw new InputException("Only a linear operator has an adjoint.");

    public Scalar Value(Point x)
    {
        Ownership.Shared(Problem, x.Owner);
        Scalar sum = 0;
        foreach ((Rational weight, Oracle oracle) in Parts)
        {
            Scalar value = oracle.Value(x);
            Problem.Transcript.Value(oracle, x, value);
            sum += weight * value;
        }
        return sum;
    }

    /// <summary>The x with y − x ∈ step · (this)(x).</summary>
    public Point ImplicitStep(Rational step, Point y)
    {
        Ownership.Shared(Problem, y.Owner);
        if (step <= 0)
        {
            throw new InputException($"The step of a prox or resolvent must be positive, and it is {step}.");
        }
        if (Parts.FirstOrDefault(part => !part.Oracle.Class.IsMonotone).Oracle is Oracle unfit)
        {
            throw new InputException($"An implicit step needs a convex function or a monotone operator, and {unfit.Name} is {unfit.Class.Text}.");
        }
        Point[] answers = [.. Parts.Select(part => part.Oracle.NewAnswer(SampleOrigin.Call))];
        Point x = y;
        for (int k = 0; k < answers.Length; k++)
        {
            x -= step * Parts[k].Weight * answers[k];
        }
        Record(x, answers, SampleOrigin.Call);
        Problem.Transcript.ImplicitStep(this, () => Text, step, y, answers);
        return x;
    }

    /// <summary>A new point where the answers sum to 0, or to the point itself.</summary>
    public Point Solution(string name, bool isFixedPoint = false)
    {
        Point x = Problem.NewBasisVector(name), rest = isFixedPoint ? x : Point.Zero;
        var answers = new Point[Parts.Count];
        for (int k = 0; k < answers.Length - 1; k++)
        {
            answers[k] = Parts[k].Oracle.NewAnswer(SampleOrigin.Solution);
            rest -= Parts[k].Weight * answers[k];
        }
        answers[^1] = rest / Parts[^1].Weight;
        Record(x, answers, SampleOrigin.Solution);
        if (Parts is [(_, Oracle only)])
        {
            only.OwnSolutions.Add(only.Samples[^1]);
        }
        else if (IsFunction && Parts.Any(part => !part.Oracle.Class.IsMonotone))
        {
            Problem.NoteRelaxation($"{name} minimizes a sum with a nonconvex term, and only its stationarity is used.");
        }
        Problem.Transcript.Solution(this, () => $"{(IsFunction ? "minimizer" : isFixedPoint ? "fixed_point" : "zero")}({Text})", x, answers, isFixedPoint);
        return x;
    }

    private void Record(Point x, Point[] answers, SampleOrigin origin)
    {
        for (int k = 0; k < answers.Length; k++)
        {
            Parts[k].Oracle.Record(x, answers[k], origin);
        }
        if (answers.Length > 1)
        {
            Problem.NoteImplicitAssumption("an answer of a sum is a sum of its terms' answers");
        }
    }

    private Point Combine(Point x, Func<Oracle, Point, Point> call, string format)
    {
        Ownership.Shared(Problem, x.Owner);
        Point sum = Point.Zero;
        foreach ((Rational weight, Oracle oracle) in Parts)
        {
            Point answer = call(oracle, x);
            Problem.Transcript.Answer(format, oracle, x, answer);
            sum += weight * answer;
        }
        return sum;
    }
}
