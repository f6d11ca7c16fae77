using PepLab.Testing.Instances;
using PepLab.Testing.Models;

namespace PepLab.Testing.Tracing;

/// <summary>One run of the code: what it was given, what it asked and was told, and what it reported.</summary>
/// <param name="Dimension">The length of its vectors.</param>
/// <param name="Inputs">In the order of the model's inputs.</param>
/// <param name="Calls">The calls that are answered with a vector.</param>
/// <param name="Outputs">By name.</param>
internal sealed record Recording(
    int Dimension,
    double[][] Inputs,
    List<(Request Request, double[] Answer)> Calls,
    Dictionary<string, double[]> Outputs)
{
    /// <summary>The inputs, and then the answers.</summary>
    public IEnumerable<double[]> Given => Inputs.Concat(Calls.Select(call => call.Answer));

    /// <summary>The arguments, and then the outputs.</summary>
    public IEnumerable<double[]> Sent => Calls.Select(call => call.Request.At).Concat(Outputs.Values);
}

/// <summary>The code under test, with the checks that every run of it gets.</summary>
internal sealed class TestedCode(
    TestedModel model, Func<Instance, IReadOnlyDictionary<string, double[]>> method, CancellationToken cancellation)
{
    public const int MaxCalls = 20_000;

    public Recording Run(Scene scene) => Run(scene.Specimen.Dimension, scene.Inputs, scene.Answer);

    public Recording Run(int dimension, double[][] inputs, Func<Request, double[]> oracles)
    {
        var calls = new List<(Request, double[])>();
        double[] Answer(Request request)
        {
            cancellation.ThrowIfCancellationRequested();
            double[] answer = request.Number <= MaxCalls
                ? oracles(request)
                : throw new LimitException($"The code is over the limit of {MaxCalls} calls in one run.");
            if (request.Kind != CallKind.Value)
            {
                calls.Add((request, answer));
            }
            return [.. answer];
        }

        cancellation.ThrowIfCancellationRequested();
        var instance = new Instance(model, dimension, model.InputNames.Zip(inputs), Answer);
        IReadOnlyDictionary<string, double[]> reported = method(instance);
        var outputs = new Dictionary<string, double[]>();
        foreach (string name in instance.Outputs)
        {
            outputs[name] = reported?.GetValueOrDefault(name)?.ToArray()
                ?? throw new InputException(
                    $"The output '{name}' is missing. The model needs {string.Join(", ", instance.Outputs)}.");
            instance.Check($"The output '{name}'", outputs[name]);
        }
        return new(dimension, inputs, calls, outputs);
    }
}
