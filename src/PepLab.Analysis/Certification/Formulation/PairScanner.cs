using PepLab.Analysis.Algebra;
using PepLab.Modeling;
using PepLab.Numerics;

namespace PepLab.Analysis.Formulation;

/// <summary>Evaluates every condition of a family on an instance without building any, in constant time each.</summary>
internal sealed class PairScanner
{
    private readonly PairFamily family;
    private readonly SparseVector[] atoms, values;

    // The family's condition on two formal calls, as a form in (x_a, g_a, x_b, g_b) and (f_a, f_b).
    private readonly double[] form = new double[16];
    private readonly double[] constants;
    private readonly double firstValue, secondValue;

    public PairScanner(GramProblem gramProblem, PairFamily family)
    {
        this.family = family;
        atoms =
        [
            .. family
                .Samples.SelectMany(call => new[] { call.X, call.G })
                .Select(point => gramProblem.Approximate(point.Coordinates)),
        ];
        values = [.. family.Samples.Select(call => SparseVector.From(call.F.Values))];
        constants = [.. family.Samples.Select(call => call.F.Constant.ToDouble())];
        var exact = new Proofs.Instances.PairForm(family);
        for (int entry = 0; entry < form.Length; entry++)
        {
            form[entry] = exact.Products[entry / 4, entry % 4].ToDouble();
        }
        (firstValue, secondValue, Constant) = (
            exact.FirstValue.ToDouble(),
            exact.SecondValue.ToDouble(),
            exact.Constant.ToDouble());
    }

    /// <summary>Receives a pair, its excess less the constant, and the size of what was summed to get that.</summary>
    public delegate void Visitor(int first, int second, double excess, double size);

    public double Constant { get; }

    /// <summary>The part of a pair's excess that no instance changes.</summary>
    public double ConstantOf(int first, int second) =>
        Constant + firstValue * constants[first] + secondValue * constants[second];

    /// <summary>The excess less the constant of each pair (a, b) of k calls, at position a·k + b.</summary>
    public void Evaluate(NumericInstance instance, Span<double> excesses) =>
        Evaluate(instance.InnerProducts(atoms), [.. values.Select(value => value.Dot(instance.Values))], excesses);

    public void Scan(NumericInstance instance, Visitor visit)
    {
        Matrix products = instance.InnerProducts(atoms);
        double[] callValues = [.. family.Samples.Select(sample => instance.ValueOf(sample.F))];
        double[] lengths = [.. Enumerable.Range(0, atoms.Length).Select(a => Math.Sqrt(Math.Abs(products[a, a])))];
        var excesses = new double[values.Length * values.Length];
        Evaluate(products, callValues, excesses);
        Span<int> at = stackalloc int[4];
        foreach ((int first, int second) in family.Pairs())
        {
            (at[0], at[1], at[2], at[3]) = (2 * first, 2 * first + 1, 2 * second, 2 * second + 1);
            double size = Math.Abs(firstValue * callValues[first] + secondValue * callValues[second]);
            for (int entry = 0; entry < form.Length; entry++)
            {
                size += Math.Abs(form[entry]) * lengths[at[entry / 4]] * lengths[at[entry % 4]];
            }
            visit(first, second, excesses[first * values.Length + second], size);
        }
    }

    private void Evaluate(Matrix products, double[] callValues, Span<double> excesses)
    {
        int calls = values.Length;
        double[] asFirst = new double[calls], asSecond = new double[calls];
        for (int call = 0; call < calls; call++)
        {
            double value = callValues[call];
            asFirst[call] = firstValue * value + Part(products, 0, 0, call, call);
            asSecond[call] = secondValue * value + Part(products, 2, 2, call, call);
        }
        (double xx, double xg, double gx, double gg) = (form[2], form[3], form[6], form[7]);
        for (int a = 0; a < calls; a++)
        {
            ReadOnlySpan<double> x = products.Row(2 * a), g = products.Row(2 * a + 1);
            for (int b = 0; b < calls; b++)
            {
                double cross = xx * x[2 * b] + xg * x[2 * b + 1] + gx * g[2 * b] + gg * g[2 * b + 1];
                excesses[a * calls + b] = asFirst[a] + asSecond[b] + cross;
            }
        }
    }

    private double Part(Matrix products, int row, int column, int a, int b) =>
        form[4 * row + column] * products[2 * a, 2 * b]
        + form[4 * row + column + 1] * products[2 * a, 2 * b + 1]
        + form[4 * row + column + 5] * products[2 * a + 1, 2 * b + 1];
}
