using PepLab.Modeling.Numbers;

namespace PepLab.Modeling;

/// <summary>Points that an inclusion defines: resolvents, proximal steps and solutions.</summary>
internal static class ImplicitSteps
{
    /// <summary>The x with y − x ∈ step · sum(x).</summary>
    public static Quantity ImplicitStep(this OracleSum sum, Quantity step, Quantity y, string name)
    {
        sum.CheckImplicitStep(step);
        return sum.Run.Trace.AddStep(() =>
        {
            Quantity[] answers =
                [.. sum.Parts.Select(part => sum.Run.NewAnswer(part.Oracle, null, CallOrigin.Implicit))];
            Quantity x = sum.Run.Name(y - step * sum.Combine(answers), name);
            sum.State(CallOrigin.Implicit, x, answers);
            return new(sum.IsFunction ? "prox" : "resolvent", sum, [step, y], x, answers);
        }).Result;
    }

    /// <summary>A new point where the answers sum to 0, or to the point itself.</summary>
    public static Quantity Solution(this OracleSum sum, string name, bool isFixedPoint = false)
    {
        Recorder run = sum.Run;
        run.RequirePrologue("a solution");
        string builtIn = sum.IsFunction ? "minimizer" : isFixedPoint ? "fixed_point" : "zero";
        (Rational lastWeight, Oracle last) = sum.Parts[^1];
        // A multiple keeps the minimizers and zeros, but not the fixed points.
        bool isOwn = sum.Parts.Count == 1 && last.IsFunction == sum.IsFunction && (!isFixedPoint || lastWeight == 1);
        if (isOwn && !isFixedPoint && last.TakeMinimizer() is Point given)
        {
            if (!sum.IsFunction)
            {
                // Any minimizer would do for a function, but an operator's other zeros need not meet its inequality.
                sum.Problem.NoteImplicitAssumption(
                    $"the first zero of {last.Name} that is taken is its weak Minty solution");
            }
            return run.Trace.AddStep(() => new(builtIn, sum, [], run.Meaning(given), [])).Result;
        }
        if (!isOwn && sum.IsFunction && !sum.IsMonotone)
        {
            sum.Problem.NoteRelaxation(
                $"{name} minimizes a sum with a nonconvex term, and only its stationarity is used.");
        }
        return run.Trace.AddStep(() =>
        {
            Quantity x = run.NewPoint(name), rest = isFixedPoint ? x : run.Origin;
            var answers = new Quantity[sum.Parts.Count];
            foreach ((int k, (Rational weight, Oracle oracle)) in sum.Parts.Index().SkipLast(1))
            {
                answers[k] = run.NewAnswer(oracle, x, CallOrigin.Solution);
                rest -= weight * answers[k];
            }
            answers[^1] = rest / lastWeight;
            sum.State(isOwn ? CallOrigin.OwnSolution : CallOrigin.Solution, x, answers);
            return new(builtIn, sum, [], x, answers);
        }).Result;
    }

    /// <summary>The vector of least norm in the closure of the range of I − T.</summary>
    public static Quantity Displacement(this OracleSum sum, string name)
    {
        if (sum.Parts is not [(Rational weight, { Class: Lipschitz { IsNonexpansive: true } } oracle)] || weight != 1)
        {
            throw new InputException("Only an operator that is declared nonexpansive has a displacement.");
        }
        return sum.Run.Trace.AddStep(() =>
        {
            oracle.Displacement ??= sum.Run.Formal(sum.Run.NewPoint(name)).Point;
            return new("displacement", sum, [], sum.Run.Meaning(oracle.Displacement), []);
        }).Result;
    }

    /// <summary>Refuses a step for which the inclusion need not have exactly one solution.</summary>
    public static void CheckImplicitStep(this OracleSum sum, Quantity step)
    {
        step.Require(">", 0, "The step of a prox or resolvent must be positive");
        if (sum.Parts is not [(Rational weight, { Class: NegativelyComonotone kind })])
        {
            sum.CheckWeakness(step);
            return;
        }
        if (sum.IsWithinRounding(weight * step, kind.Modulus.Value))
        {
            throw RoundingException.TooCoarse(Shortage.StandIns);
        }
        (weight * step).Require(">", kind.Modulus.Value, $"The resolvent of {kind.Text} needs a step above rho");
    }

    /// <summary>An implicit step has one solution if I + step·sum is strongly monotone.</summary>
    private static void CheckWeakness(this OracleSum sum, Quantity step)
    {
        const string Demand = "With a negative mu, an implicit step needs step * |mu| < 1";
        Constant weakness = 0;
        foreach ((Rational weight, Oracle oracle) in sum.Parts)
        {
            weakness += weight * (oracle.Class.Weakness ?? throw OracleSum.NotConvex("An implicit step", oracle));
            if (!oracle.Class.IsMonotone && oracle.Class.UserClasses.Any())
            {
                sum.Problem.NoteImplicitAssumption($"each implicit step on {oracle.Name} has a solution");
            }
        }
        Quantity product = weakness.Value * step;
        if (product.Constant is Rational exact && (exact >= 1 || (!exact.IsZero && sum.IsWithinRounding(product, 1))))
        {
            throw new InputException($"{Demand}, and it is {RationalText.ToDecimal(exact, 6, up: true)}.");
        }
        product.Require("<", 1, Demand);
    }

    private static bool IsWithinRounding(this OracleSum sum, Quantity number, Quantity bound) =>
        (number - bound).Constant is Rational gap && Rational.Abs(gap) < sum.Problem.RoundingError * bound.Constant;

    private static void State(this OracleSum sum, CallOrigin origin, Quantity x, Quantity[] answers)
    {
        foreach (((_, Oracle oracle), Quantity answer) in sum.Parts.Zip(answers))
        {
            sum.Run.State(oracle, origin, x, answer);
        }
        sum.NoteSumRule();
    }
}
