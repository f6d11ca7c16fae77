using PepLab.Modeling;
using PepLab.Numerics;
using PepLab.Testing.Members;
using PepLab.Testing.Models;

namespace PepLab.Testing.Instances;

/// <summary>
/// Seeded instances in a few dimensions, whose members go through some jets of a random affine map or cone.
/// </summary>
internal static class RandomScenes
{
    private const int LargestDimension = 6, JetCount = 8;

    /// <summary>After this many draws in a row that miss the assumptions, they are taken to be out of reach.</summary>
    private const int MaxMisses = 100;

    /// <summary>
    /// A model may state that a point() is a solution. So after this many misses, some inputs rest at the centre.
    /// </summary>
    private const int MissesBeforeRest = 20;

    /// <param name="model">The model.</param>
    /// <param name="seed">The seed.</param>
    /// <param name="isCentred">
    /// Whether the solutions are always the origin. Otherwise half of them are, unless the model needs it.
    /// </param>
    public static IEnumerable<Scene> Draw(TestedModel model, int seed, bool isCentred)
    {
        var random = new Random(seed);
        bool mayShift = !isCentred && model.Pinned.Length == 0;
        int misses = 0;
        while (misses < MaxMisses)
        {
            var dice = new Dice(random, random.Next(1, LargestDimension + 1));
            double[] centre = mayShift && dice.Toss() ? dice.UnitVector() : new double[dice.Size];
            Scene? scene =
                Scene.Fit(model, Draw(model, dice, centre, mayRest: misses >= MissesBeforeRest), mayGrow: true);
            misses = scene is null ? misses + 1 : 0;
            if (scene is not null)
            {
                yield return scene;
            }
        }
    }

    private static Specimen Draw(TestedModel model, Dice dice, double[] centre, bool mayRest)
    {
        double hiddenSize = dice.Toss() ? 0 : dice.Scale();
        double[] Place(FreeVector vector) => vector switch
        {
            InputVector => mayRest && dice.Toss() ? centre : centre.Plus(dice.UnitVector()),
            SolutionVector => centre,
            _ => dice.UnitVector().Times(hiddenSize),
        };
        Dictionary<string, double[]> points =
            model.All<FreeVector>().ToDictionary(free => free.Vector.Key, free => Place(free.Vector));
        bool IsFree(Point point) => model.Weights(point.Coordinates).All(entry => model[entry.Index] is FreeVector);
        double[] Locate(Point point) =>
            model
                .Weights(point.Coordinates)
                .Aggregate(new double[dice.Size], (sum, entry) =>
                    sum.Plus(entry.Weight, points[((FreeVector)model[entry.Index]).Key]));

        double[][] starts = [.. model.All<InputVector>().Take(JetCount).Select(input => points[input.Vector.Key])];
        var oracles = new Dictionary<string, Jets>();
        foreach (Oracle oracle in model.Oracles)
        {
            Jet[] stated = [.. model.Stated
                .Where(answer => answer.Oracle == oracle && !oracle.Class.IsLinear)
                .Where(answer => IsFree(answer.Sample.X) && IsFree(answer.Sample.G))
                .OrderBy(answer => answer.Sample.Origin != SampleOrigin.Solution)
                .Select(answer => new Jet(Locate(answer.Sample.X), Locate(answer.Sample.G), 0))];
            var zero = new double[dice.Size];
            Jet anchor = stated.FirstOrDefault() ?? new(oracle.Class.IsLinear ? zero : centre, zero, 0);
            Jets jets = Around(anchor, starts, model.Classes[oracle], dice);
            // A set takes in any further point that is said to lie in it.
            oracles[oracle.Name] = new(
                [.. jets.Calls, .. model.Classes[oracle].IsSet ? stated.Skip(1) : []],
                oracle.Class is { IsLinear: true, AdjointSign: null } ? jets.AdjointCalls : []);
        }
        return new(dice.Size, points, oracles);
    }

    /// <summary>
    /// Jets at the anchor and around it. A cone also has some at the starts, or it might be flat where the method
    /// begins.
    /// </summary>
    private static Jets Around(Jet anchor, double[][] starts, MemberClass kind, Dice dice)
    {
        double cone = dice.Toss() ? 0 : kind.ConeSlope * dice.Scale();
        Matrix slope = cone > 0 ? new(dice.Size, dice.Size) : kind.DrawSlope(dice);
        double[][] moves =
        [
            .. Enumerable.Range(0, JetCount).Select(k => dice.UnitVector().Times(k / (JetCount - 1.0))),
            .. cone > 0 ? starts.Select(start => start.Minus(anchor.Point)) : [],
        ];
        Jet At(Member map, double[] move)
        {
            double[] x = anchor.Point.Plus(move);
            double length = move.Norm();
            return new(x, map.Answer(x).Plus(length > 0 ? cone / length : 0, move), map.Value(x) + cone * length);
        }

        AffineMember forward = new(slope, anchor), backward = new(Dense.Transposed(slope));
        return new([.. moves.Select(move => At(forward, move))], [.. moves.Select(move => At(backward, move))]);
    }
}
