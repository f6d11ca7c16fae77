using PepLab.Testing.Models;

namespace PepLab.Testing.Tests;

internal static class Shorthand
{
    /// <summary>A built-in model or a model's text, with settings as in "N=3 h=1/2".</summary>
    public static PepProblem Model(string model, string settings = "") =>
        (BuiltInModels.Find(model) ?? PepModel.Parse(model))
            .Build(settings.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(pair => pair.Split('=')).ToDictionary(pair => pair[0], pair => Rational.Parse(pair[1])));

    public static Dictionary<string, double[]> Reported(string name, double[] point) => new() { [name] = point };

    /// <summary>N steps from x on the oracle f, each by a rule.</summary>
    public static Func<Instance, IReadOnlyDictionary<string, double[]>> Steps(
        Func<Instance, double[], double[]> next) => instance =>
        Reported("x", Enumerable.Range(0, (int)instance.Parameters["N"])
            .Aggregate(instance.Points["x"], (x, _) => next(instance, x)));

    public static Observation Row(this CrosscheckResult result, string instance) =>
        result.Observations.Single(row => row.Instance == instance);

    /// <summary>Code that makes the model's own calls, with every weight of an answer multiplied by a factor.</summary>
    public static Func<Instance, IReadOnlyDictionary<string, double[]>> Follow(
        PepProblem problem, double factor = 1, Func<double, double> round = null)
    {
        var model = new TestedModel(problem);
        return instance =>
        {
            var known = new Dictionary<int, double[]>();
            double[] Locate(RationalVector vector) =>
                model.Weights(vector).Aggregate(
                    new double[instance.Dimension], (sum, entry) => [.. sum.Plus(entry.Weight, known[entry.Index]).Select(round ?? (same => same))]);
            double[] Ask(AnswerVector call, double[] at, double step) => (call.Kind, call.Oracle.IsFunction) switch
            {
                (CallKind.Implicit, true) => at.Minus(instance.Prox(call.Oracle.Name, step * factor, at)).Times(1 / step),
                (CallKind.Implicit, false) =>
                    at.Minus(instance.Resolvent(call.Oracle.Name, step * factor, at)).Times(1 / step),
                (CallKind.Adjoint, _) => instance.Adjoint(call.Oracle.Name, at).Times(factor),
                (_, true) => instance.Gradient(call.Oracle.Name, at).Times(factor),
                _ => instance.Apply(call.Oracle.Name, at).Times(factor),
            };
            foreach (int index in model.Method)
            {
                known[index] = model[index] switch
                {
                    InputVector input => instance.Points[input.Name],
                    AnswerVector call => Ask(call, Locate(call.Argument), call.Step.ToDouble()),
                    _ => new double[instance.Dimension],
                };
            }
            return model.All<OutputVector>()
                .ToDictionary(output => output.Vector.Name, output => Locate(output.Vector.Argument));
        };
    }
}
