namespace PepLab.Modeling;

/// <summary>
/// The steps that are not plain calls or resolvents, for every kind of run. Each is made of new unknowns, calls and
/// conditions. docs/classes.md has their definitions.
/// </summary>
internal static class Steps
{
    /// <summary>The x that minimizes f − ⟨slope, ·⟩.</summary>
    public static Quantity ShiftedMinimizer(this OracleSum f, Quantity slope, string name)
    {
        f.RequireConvex("This minimization");
        Quantity x = f.Run.NewPoint(name);
        f.Include(x, slope);
        f.Problem.NoteImplicitAssumption("each minimization inside a step has a solution");
        return x;
    }

    /// <summary>
    /// Keeps of the search only that a subgradient at its result is orthogonal to the directions and to the move, as in
    /// Drori and Taylor, "Efficient first-order methods for convex minimization: a constructive approach". That the
    /// move lies in their span is not linear.
    /// </summary>
    public static (Quantity X, Quantity Gradient) LineSearch(
        this OracleSum f, Quantity start, Quantity[] directions, string name)
    {
        Recorder run = f.Run;
        if (directions.Length == 0)
        {
            throw new InputException("A line search needs at least one direction.");
        }
        // Convexity and orthogonality already imply descent. A start outside the domain has no value, so asking for one
        // would rule it out.
        bool descends = !f.IsMonotone
            && f.Parts.All(part => part.Oracle.Class.HasFullDomain || run.HasCallAt(part.Oracle, start));
        StepTaken step = run.Trace.AddStep(() =>
        {
            Quantity before = descends ? f.Value(start) : 0, x = run.NewPoint(name);
            Quantity[] answers = f.Answers(x);
            foreach (Quantity direction in directions.Prepend(x - start))
            {
                run.Assume("line_search", f.Combine(answers).Dot(direction), 0, isEquality: true);
            }
            if (descends)
            {
                run.Assume("line_search", f.Value(x), before);
            }
            return new("line_search", f, [start, .. directions], x, answers);
        });
        f.NoteSumRule();
        f.Problem.NoteImplicitAssumption(
            "each line search has a solution, with a subgradient orthogonal to its directions");
        f.Problem.NoteRelaxation(
            "A line search is known only by its optimality conditions, so the bound may not be tight.");
        return (step.Result, f.Combine(step.Answers));
    }

    /// <summary>An answer with an error of norm at most ε, or ε times the answer's.</summary>
    public static Quantity InexactAnswer(this OracleSum oracle, Quantity x, Quantity accuracy, ErrorKind kind)
    {
        accuracy.Require(">=", 0, "The size of an error must not be negative");
        Quantity answer = oracle.Answer(x);
        if (accuracy.Constant == 0)
        {
            return answer;
        }
        Quantity error = oracle.Run.NewPoint("error");
        oracle.Run.Assume("inexact", error.SquaredNorm, kind == ErrorKind.Relative ? answer.SquaredNorm : 1);
        return answer + accuracy * error;
    }

    public static Quantity EpsilonSubgradient(this OracleSum f, Quantity x, Quantity accuracy, string name)
    {
        f.RequireConvex("An ε-subgradient");
        if (accuracy.Constant < 0)
        {
            throw new InputException($"ε must not be negative, and it is {accuracy.Constant}.");
        }
        Quantity slope = f.Run.NewPoint(name);
        f.Run.Assume("eps_subgradient", FenchelGap(f, x, slope), accuracy);
        return slope;
    }

    /// <summary>
    /// The error bounds the primal-dual gap of the proximal problem, as in Barré, Taylor and Bach, "Principled analyses
    /// and design of first-order methods with inexact proximal operators".
    /// </summary>
    public static (Quantity X, Quantity Dual, Quantity Error) InexactStep(
        this OracleSum oracle, Quantity step, Quantity y, InexactProxKind kind, string name)
    {
        Recorder run = oracle.Run;
        oracle.CheckImplicitStep(step);
        if (kind != InexactProxKind.Residual)
        {
            oracle.RequireConvex("A step with a duality gap");
        }
        Quantity dual = run.NewPoint($"{name}.dual");
        Quantity residual = kind == InexactProxKind.EpsilonSubgradient ? run.Origin : run.NewPoint($"{name}.residual");
        Quantity x = run.Name(y - step * dual + residual, name);
        Quantity gap = residual.SquaredNorm / 2;
        if (kind == InexactProxKind.Residual)
        {
            oracle.Include(x, dual);
        }
        else
        {
            gap += step * FenchelGap(oracle, x, dual);
        }
        Quantity error = run.NewScalar($"{name}.error");
        run.Assume("inexact_prox", gap, error);
        return (x, dual, error);
    }

    public static (Quantity X, Quantity Mirror) BregmanGradient(
        this OracleSum kernel, Quantity step, Quantity mirror, Quantity gradient, string name)
    {
        step.Require(">", 0, "The step of a Bregman method must be positive");
        Quantity next = mirror - step * gradient;
        return (kernel.ShiftedMinimizer(next, name), next);
    }

    public static (Quantity X, Quantity Mirror, Quantity Gradient) BregmanProx(
        this OracleSum f, OracleSum kernel, Quantity step, Quantity mirror, string name)
    {
        Ownership.Shared(f.Problem, kernel.Problem);
        f.RequireConvex("A Bregman proximal step");
        Quantity gradient = f.Run.NewPoint($"{name}.gradient");
        (Quantity x, Quantity next) = kernel.BregmanGradient(step, mirror, gradient, name);
        f.Include(x, gradient);
        f.Plus(kernel).NoteSumRule();
        return (x, next, gradient);
    }

    /// <summary>f(x) + f*(slope) − ⟨slope, x⟩, through a point where the slope is a subgradient.</summary>
    private static Quantity FenchelGap(OracleSum f, Quantity x, Quantity slope)
    {
        Quantity value = f.Value(x), contact = f.Run.NewPoint("contact");
        f.Include(contact, slope);
        f.Problem.NoteImplicitAssumption("each ε-subgradient is a subgradient at some point");
        return value - f.Value(contact) - slope.Dot(x - contact);
    }
}
