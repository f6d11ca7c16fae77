using PepLab.Analysis;
using PepLab.Modeling;
using PepLab.Numerics;
using PepLab.Testing.Members;
using PepLab.Testing.Models;

namespace PepLab.Testing.Instances;

/// <summary>Makes a real instance of the solver's worst case, with its solutions moved to the origin.</summary>
internal static class WorstCases
{
    /// <summary>
    /// How much, beside the solutions' distance from the origin, a move may change what it is to keep.
    /// </summary>
    private const double Kept = 1e-7;

    /// <summary>Null if the extended members do not meet the model's assumptions.</summary>
    public static Scene? Extend(TestedModel model, WorstCase worst)
    {
        PepProblem problem = model.Problem;
        int dimension = Math.Max(worst.Dimension, 1);
        double[][] found = [.. problem.BasisNames.Select(name => worst.Points.GetValueOrDefault(name) is { } point
            ? (double[])[.. point, .. new double[dimension - point.Count]]
            : throw new InputException($"This is not a worst case of this model: it has no vector '{name}'."))];
        double[][] basis =
            Centre(problem, found, [.. model.All<SolutionVector>().Select(entry => entry.Vector.Key)], out bool isSame);
        basis = isSame ? basis : Centre(problem, found, model.Pinned, out _);

        Jet Read(Sample call, double? value) =>
            new(Locate(call.X.Coordinates, basis, dimension), Locate(call.G.Coordinates, basis, dimension), value ?? 0);
        var oracles = new Dictionary<string, Jets>();
        foreach ((Oracle oracle, WorstCaseOracle calls) in problem.Oracles.Cast<Oracle>().Zip(worst.Oracles))
        {
            // The anchor is a solution of the oracle alone, or else of a sum, or else a stated answer.
            IEnumerable<Jet> jets = oracle.Samples.Zip(calls.Calls)
                .OrderBy(pair => !oracle.OwnSolutions.Contains(pair.First))
                .ThenBy(pair =>
                    (pair.First.Origin != SampleOrigin.Solution, TestedModel.OwnAnswer(oracle, pair.First) is not null))
                .Select(pair => Read(pair.First, pair.Second.Value));
            oracles[oracle.Name] = new(
                [.. jets.DefaultIfEmpty(new(new double[dimension], new double[dimension], 0))],
                [.. oracle.AdjointSamples.Select(call => Read(call, 0))]);
        }
        Dictionary<string, double[]> byName = problem.BasisNames.Zip(basis).ToDictionary();
        Dictionary<string, double[]> points = model.All<FreeVector>()
            .ToDictionary(free => free.Vector.Key, free => byName[free.Vector.Key]);
        return Scene.Fit(model, new(dimension, points, oracles), mayGrow: false);
    }

    private static double[] Locate(RationalVector combination, double[][] basis, int dimension) =>
        combination.Entries()
            .Aggregate(new double[dimension], (sum, entry) => sum.Plus(entry.Value.ToDouble(), basis[entry.Index]));

    /// <summary>
    /// Moves some solutions to the origin, and the other basis vectors so that, by least squares, nothing changes that
    /// the model can see. A saddle problem's two solutions each take their own space along.
    /// </summary>
    private static double[][] Centre(PepProblem problem, double[][] basis, string[] solutions, out bool isSame)
    {
        bool[] isSolution = [.. problem.BasisNames.Select(solutions.Contains)];
        double distance = basis.Where((_, k) => isSolution[k]).Sum(solution => solution.Norm());
        isSame = true;
        if (distance == 0)
        {
            return basis;
        }
        int dimension = basis[0].Length;
        RationalVector[] visible = [.. Visible(problem).Where(vector => !vector.IsZero)];
        var rows = new Matrix(visible.Length, basis.Length);
        foreach ((int row, RationalVector vector) in visible.Index())
        {
            foreach ((int index, Rational weight) in vector.Entries().Where(entry => !isSolution[entry.Index]))
            {
                rows[row, index] = weight.ToDouble();
            }
        }
        Matrix columns = Dense.Transposed(rows), factor = Dense.TimesTransposed(columns, columns);
        Cholesky.FactorDroppingPivots(factor);

        double[][] moves = [.. basis.Select((vector, k) => vector.Times(isSolution[k] ? -1 : 0))];
        double[][] changes = [.. visible.Select(vector => Locate(vector, moves, dimension))];
        for (int axis = 0; axis < dimension; axis++)
        {
            double[] move = columns.Times([.. changes.Select(change => -change[axis])]);
            Cholesky.Solve(factor, move);
            foreach (int k in Enumerable.Range(0, basis.Length).Where(k => !isSolution[k]))
            {
                moves[k][axis] = move[k];
            }
        }
        isSame = visible.All(vector => Locate(vector, moves, dimension).Norm() <= Kept * distance);
        return [.. basis.Zip(moves, (vector, move) => vector.Plus(move))];
    }

    /// <summary>The vectors that the conditions and the measures are written in.</summary>
    private static IEnumerable<RationalVector> Visible(PepProblem problem)
    {
        IEnumerable<RationalVector> factors = problem.Assumptions.Select(assumption => assumption.Excess)
            .Concat(problem.Measures)
            .SelectMany(scalar => scalar.Terms).SelectMany(term => new[] { term.Left, term.Right });
        return factors.Concat(problem.Oracles.Cast<Oracle>().SelectMany(Visible).Select(point => point.Coordinates));
    }

    private static IEnumerable<Point> Visible(Oracle oracle)
    {
        static IEnumerable<Point> Changes(IEnumerable<Point> points) =>
            points.Zip(points.Skip(1), (from, to) => to - from);
        Sample[] calls = [.. oracle.Samples, .. oracle.AdjointSamples];
        IEnumerable<Point> arguments = calls.Select(call => call.X), answers = calls.Select(call => call.G);
        return oracle.Class.IsLinear
            ? arguments.Concat(answers)
            : Changes(oracle.Center is Point center ? arguments.Append(center) : arguments)
                .Concat(oracle.IsFunction ? answers : Changes(answers));
    }
}
