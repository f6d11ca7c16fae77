using PepLab.Testing.Instances;
using PepLab.Testing.Models;

namespace PepLab.Testing.Tracing;

/// <summary>How one run follows a script.</summary>
/// <param name="Error">The largest relative difference, up to where the run departs or stops.</param>
/// <param name="Departure">Where the run's calls leave the script, as a clause; null if they do not.</param>
/// <param name="StopsEarly">Whether the run makes only the first of the script's calls.</param>
/// <param name="OtherOutput">An output that is not the script's, although all calls are.</param>
internal sealed record Conformity(
    double Error, string? Departure = null, bool StopsEarly = false, string? OtherOutput = null);

/// <summary>
/// A method with fixed steps. Each argument and output is a list of weights: of the inputs, and then of the answers so
/// far.
/// </summary>
internal sealed record Script(int InputCount, Request[] Calls, Dictionary<string, double[]> Outputs)
{
    /// <summary>How far a run may be from the script, beside the size of what is added up.</summary>
    public const double Agreement = 1e-5;

    /// <summary>A weight is rounding if it is this small beside the largest that its vector has anywhere.</summary>
    private const double BesideSameVector = 1e-12;

    /// <summary>A weight is also rounding if it is this small beside the largest in its combination.</summary>
    private const double BesideSameCombination = 4e-15;

    /// <summary>The weights of every argument and output.</summary>
    public IEnumerable<double[]> Combinations => Calls.Select(call => call.At).Concat(Outputs.Values);

    /// <summary>The same with 0 for each weight that is only the code's rounding.</summary>
    public Script Cleaned(CodePrecision precision)
    {
        double share = Math.Max(BesideSameVector, precision.Tolerance / 10);
        double[] largest = [.. Enumerable.Range(0, InputCount + Calls.Length)
            .Select(k => Combinations.Max(weights => Math.Abs(weights[k])))];
        double[] Clean(double[] weights)
        {
            double floor = BesideSameCombination * weights.Select(Math.Abs).DefaultIfEmpty().Max();
            return [.. weights.Select((weight, k) =>
                Math.Abs(weight) > Math.Max(floor, share * largest[k]) ? weight : 0)];
        }

        return new(
            InputCount,
            [.. Calls.Select(call => call with { At = Clean(call.At) })],
            Outputs.ToDictionary(output => output.Key, output => Clean(output.Value)));
    }

    /// <summary>
    /// Whether each call's answer reaches an output. Others, such as a gradient for a log, are no part of the method.
    /// </summary>
    public bool[] LiveCalls()
    {
        List<double[]> users = [.. Outputs.Values];
        var isLive = new bool[Calls.Length];
        for (int k = Calls.Length - 1; k >= 0; k--)
        {
            isLive[k] = users.Any(weights => weights[InputCount + k] != 0);
            users.AddRange(isLive[k] ? [Calls[k].At] : []);
        }
        return isLive;
    }

    /// <remarks>
    /// A stopping test may end a run at any call. The run may then still make the calls that follow the script's last
    /// live one, such as a gradient at the result.
    /// </remarks>
    public Conformity Follow(Recording run, CodePrecision precision)
    {
        if (run.Calls.Count > Calls.Length)
        {
            return new(double.PositiveInfinity, Tracer.CallsVary);
        }
        bool isShort = run.Calls.Count < Calls.Length;
        int closingCalls = isShort ? LiveCalls().Reverse().TakeWhile(isLive => !isLive).Count() : 0;
        double allowed = Math.Max(Agreement, precision.Tolerance), largest = 0;
        double[][] vectors = [.. run.Given];
        double[] norms = [.. vectors.Select(vector => vector.Norm())];
        double Error(double[] weights, double[] found)
        {
            double size = norms.Select((norm, k) => (Math.Abs(weights[k]) + (k < InputCount ? 1 : 0)) * norm).Sum();
            double error = vectors.Mix(weights[..vectors.Length], run.Dimension).Minus(found).Norm();
            return error == 0 ? 0 : error / size;
        }

        foreach ((Request scripted, (Request made, _)) in Calls.Zip(run.Calls.SkipLast(closingCalls)))
        {
            if (made.Oracle != scripted.Oracle || made.Kind != scripted.Kind)
            {
                return new(double.PositiveInfinity, Tracer.CallsVary);
            }
            double error = Error(scripted.At, made.At);
            if (error > allowed || Math.Abs(made.Step - scripted.Step) > allowed * scripted.Step)
            {
                string part = error > allowed ? "argument" : "step";
                return new(
                    double.PositiveInfinity,
                    $"the {part} of call {made.Number}, {made.Verb} of {made.Oracle.Name}, follows no fixed rule");
            }
            largest = Math.Max(largest, error);
        }
        if (isShort)
        {
            return new(largest, StopsEarly: true);
        }
        (string name, double worst) = Outputs
            .Select(output => (output.Key, Error: Error(output.Value, run.Outputs[output.Key])))
            .MaxBy(output => output.Error);
        return new(Math.Max(largest, worst), OtherOutput: worst > allowed ? name : null);
    }

    /// <summary>Whether a vector is a position, as an input or a proximal point is, and not a direction.</summary>
    public bool IsPosition(int vector) => vector < InputCount || Calls[vector - InputCount].Kind == CallKind.Implicit;
}
