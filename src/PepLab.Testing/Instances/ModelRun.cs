using PepLab.Modeling;
using PepLab.Testing.Members;
using PepLab.Testing.Models;

namespace PepLab.Testing.Instances;

/// <summary>A number, and how much of it may be rounding.</summary>
internal readonly record struct Reading(double Value, double Noise);

/// <summary>
/// A model's expressions on a real instance: with the code's outputs or, without them, with its own method's.
/// </summary>
/// <param name="scene">The instance.</param>
/// <param name="outputs">The code's outputs.</param>
/// <param name="outputError">The relative error that code of less than double precision may leave in them.</param>
internal sealed class ModelRun(
    Scene scene, IReadOnlyDictionary<string, double[]>? outputs = null, double outputError = 0)
{
    /// <summary>
    /// The relative error that a long run in double precision may leave in each term of an expression.
    /// </summary>
    private const double Precision = 1e-13;

    /// <summary>How far, relatively, an assumption or a stated answer may be off.</summary>
    private const double Slack = 1e-9;

    private readonly TestedModel model = scene.Model;
    private readonly Dictionary<int, double[]> known = [];

    /// <summary>
    /// The least of the measures; infinite where a point lies outside a set whose indicator is taken there.
    /// </summary>
    public Reading Measure()
    {
        bool isOutside = model.Memberships.Any(entry => IsOutside(entry.Set, entry.At));
        Reading[] readings = [.. model.Opened.Measures.Select(Evaluate)];
        return isOutside ? new(double.PositiveInfinity, 0) : readings.MinBy(reading => reading.Value);
    }

    public bool MeetsAssumptions() =>
        scene.ClassRoom >= 1 - Slack && scene.IsInClasses && model.Stated.All(Holds)
        && model.Opened.Assumptions.All(assumption =>
        {
            Reading excess = Evaluate(assumption.Excess);
            double allowed = excess.Noise + Slack * Math.Abs(assumption.Excess.Constant.ToDouble());
            return (assumption.IsEquality ? Math.Abs(excess.Value) : excess.Value) <= allowed;
        });

    /// <summary>
    /// The largest factor by which the instance may be scaled. An assumption q ≤ c then reads factor²·q ≤ c.
    /// </summary>
    public double Room() => model.Opened.Assumptions.Select(assumption =>
    {
        double limit = -assumption.Excess.Constant.ToDouble(), used = Evaluate(assumption.Excess).Value + limit;
        bool isBinding = (limit > 0 || assumption.IsEquality) && limit * used > 0;
        return isBinding ? Math.Sqrt(limit / used) : double.PositiveInfinity;
    }).Append(scene.ClassRoom).Min();

    private bool IsOutside(Oracle set, Point at)
    {
        double[] x = Locate(at.Coordinates);
        return double.IsInfinity(Value(set, at))
            && scene.Answer(set, CallKind.Implicit, x, step: 1).Minus(x).Norm() > outputError * Extent(at.Coordinates);
    }

    private bool Holds(StatedAnswer stated)
    {
        double[] x = Locate(stated.Sample.X.Coordinates), g = Locate(stated.Sample.G.Coordinates);
        Jet[] jets = scene.Specimen.Oracles[stated.Oracle.Name].Calls;
        if (!stated.Oracle.IsSetValued)
        {
            double error = scene.Answer(stated.Oracle, stated.Kind, x).Minus(g).Norm();
            return error <= (Slack + outputError) * jets.Max(jet => jet.Slope.Norm());
        }
        // g is among the answers at x exactly when an implicit step leads from x + step·g to x.
        double step = model.Classes[stated.Oracle].SafeStep;
        double size = jets.Max(jet => jet.Point.Norm() + step * jet.Slope.Norm());
        double[] back = scene.Answer(stated.Oracle, CallKind.Implicit, x.Plus(step, g), step);
        return back.Minus(x).Norm() <= (Slack + outputError) * size;
    }

    public Reading Evaluate(Scalar scalar)
    {
        double sum = scalar.Constant.ToDouble(), size = Math.Abs(sum);
        foreach (GramTerm term in scalar.Terms)
        {
            double weight = term.Coefficient.ToDouble();
            double[] left = Locate(term.Left), right = Locate(term.Right);
            sum += weight * left.Dot(right);
            size += Math.Abs(weight) * (left.Norm() * Extent(term.Right) + Extent(term.Left) * right.Norm());
        }
        foreach ((int index, double weight) in model.Weights(scalar.Values))
        {
            (Oracle function, Point at) = model.Values[index];
            double value = Value(function, at);
            Jet[] jets = scene.Specimen.Oracles[function.Name].Calls;
            double range = jets.Max(jet => Math.Abs(jet.Value) + jet.Point.Norm() * jet.Slope.Norm());
            sum += weight * value;
            size += Math.Abs(weight) * (Math.Abs(value) + range);
        }
        return new(sum, (Precision + outputError) * size);
    }

    private double Value(Oracle function, Point at) =>
        scene.Answer(function, CallKind.Value, Locate(at.Coordinates))[0];

    /// <summary>The size of what cancels in a combination, and in the run that led to it.</summary>
    private double Extent(RationalVector combination) =>
        model.Weights(combination).Sum(entry => Math.Abs(entry.Weight) * Vector(entry.Index).Norm())
        + scene.Specimen.Points.Values.Select(point => point.Norm()).DefaultIfEmpty().Max();

    public double[] Locate(RationalVector combination)
    {
        var sum = new double[scene.Specimen.Dimension];
        foreach ((int index, double weight) in model.Weights(combination))
        {
            Numerics.Dense.AddScaled(weight, Vector(index), sum);
        }
        return sum;
    }

    private double[] Vector(int index)
    {
        if (!known.TryGetValue(index, out double[]? vector))
        {
            vector = known[index] = model[index] switch
            {
                FreeVector free => scene.Specimen.Points[free.Key],
                AnswerVector answer => Ask(answer),
                OutputVector output when outputs is not null => outputs[output.Name],
                BasisVector own => Locate(own.Argument),
            };
        }
        return vector;
    }

    private double[] Ask(AnswerVector call)
    {
        double step = call.Step.ToDouble();
        double[] at = Locate(call.Argument);
        double[] answer = at.All(double.IsFinite) ? scene.Answer(call.Oracle, call.Kind, at, step) : at;
        return call.Kind == CallKind.Implicit ? at.Minus(answer).Times(1 / step) : answer;
    }
}
