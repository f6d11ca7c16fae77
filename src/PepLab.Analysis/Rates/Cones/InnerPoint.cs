using System.Numerics;
using PepLab.Analysis.Algebra;
using PepLab.Modeling;
using PepLab.Numerics;
using PepLab.Proofs;
using PepLab.Sdp;
using Row = System.Collections.Generic.Dictionary<int, PepLab.Modeling.Rational>;

namespace PepLab.Analysis.Rates;

/// <summary>A face of a cone, with a point in floating point at which all of the face's blocks are definite.</summary>
/// <remarks>
/// A tight rate leaves no such point in the whole cone. Facial reduction finds the face: maximize the least eigenvalue,
/// and while that is 0, remove what is forced to vanish. Rows that vanish go first, since nothing about them has to be
/// guessed.
/// </remarks>
internal sealed class InnerPoint
{
    /// <summary>The least eigenvalue counts as not 0 beyond this many times the order and the solver's error.</summary>
    private const double Doubt = 10;

    /// <summary>Limits the trace while a coefficient is maximized, as a multiple of the order.</summary>
    private const int LargestMeanEntry = 10_000;

    /// <summary>A solution that is further off than this is no guide to a face.</summary>
    private const double CoarsestError = 1e-7;

    private const int FinestGrid = 100;

    /// <summary>
    /// The powers of the solver's error within which the entries of a null vector are taken for fractions, in turn.
    /// </summary>
    private static readonly double[] Closeness = [0.6, 0.45, 0.35, 0.25, 0.18];

    /// <summary>The powers of that error below which a pivot of the dual counts as 0, in turn.</summary>
    private static readonly double[] RankFloors = [0.2, 0.3, 0.4];

    private readonly Dictionary<int, DoubleDouble> point;
    private readonly int[] essential;
    private readonly SdpPrecision precision;

    private InnerPoint(Cone face, Dictionary<int, DoubleDouble> point, int[] essential, SdpPrecision precision) =>
        (Face, this.point, this.essential, this.precision) = (face, point, essential, precision);

    public Cone Face { get; }

    /// <summary>
    /// Null if none was found at which the essential unknowns are positive. The first of them sets the scale.
    /// </summary>
    /// <param name="cone">The cone, which is reduced in place.</param>
    /// <param name="essential">Nonnegative unknowns.</param>
    /// <param name="precision">That of the solver.</param>
    /// <param name="limit">The effort at which to give up.</param>
    public static InnerPoint? Find(Cone cone, int[] essential, SdpPrecision precision, double limit)
    {
        cone.Simplify(limit);
        while (cone.Effort.Spent < limit && essential.All(cone.Seats.ContainsKey))
        {
            int[] diagonal = Diagonal(cone);
            ConeProgram program = MaximizeLeastEigenvalue(cone, diagonal, precision);
            DoubleDouble least = 1 - program[ConeProgram.Extra];
            double doubt = Doubt * diagonal.Length * program.Error;
            if (least.High > doubt)
            {
                return new(cone, cone.Seats
                    .ToDictionary(seat => seat.Key, seat => program[seat.Key] + (seat.Value.IsDiagonal ? least : 0)),
                    essential, precision);
            }
            if (least.High < -doubt)
            {
                return null;
            }
            bool isReduced = program.Error < CoarsestError && Reduce(cone, diagonal, program);
            if (!isReduced && precision == SdpPrecision.DoubleDouble)
            {
                return null;
            }
            // A face that does not show in double may show with twice the digits.
            precision = isReduced ? precision : SdpPrecision.DoubleDouble;
            cone.Simplify(limit);
        }
        return null;
    }

    /// <summary>The same search on the part of this face where these equations hold too.</summary>
    public InnerPoint? With(IEnumerable<Row> equations, double limit)
    {
        Cone smaller = Face.Copy();
        foreach (Row equation in equations)
        {
            smaller.Require(equation);
        }
        return Find(smaller, essential, precision, limit);
    }

    /// <summary>About the largest value of a nonnegative unknown, with the scale at 1, and the error of that.</summary>
    public (Rational Value, double Error) Largest(int unknown)
    {
        int[] diagonal = Diagonal(Face);
        var program = new ConeProgram(Face);
        foreach (Row equation in Face.Equations)
        {
            program.Require(equation, 0);
        }
        program.Require(new() { [essential[0]] = 1 }, 1);
        Row trace = diagonal.ToDictionary(entry => entry, _ => new Rational(1, LargestMeanEntry));
        program.Require(new(trace) { [ConeProgram.Extra] = 1 }, diagonal.Length);
        program.Maximize(new() { [unknown] = 1 }, precision);
        return double.IsFinite(program.Error)
            ? (ConeProgram.Exact(program[unknown]), program.Error)
            : (ConeProgram.Exact(point[unknown] / point[essential[0]]), 1);
    }

    /// <summary>
    /// An exact point of the cone with the scale at 1, from the coarsest dyadic grid that has one; or null.
    /// </summary>
    public Rational[]? Round()
    {
        Dictionary<int, Rational> scaled =
            point.ToDictionary(entry => entry.Key, entry => ConeProgram.Exact(entry.Value / point[essential[0]]));
        for (int bits = 0; bits <= FinestGrid; bits += 1 + bits / 6)
        {
            BigInteger grid = BigInteger.One << bits;
            Rational[] solution = Face.Solve(unknown =>
                new((scaled[unknown] * grid + new Rational(1, 2)).Floor(), grid));
            if (essential.All(unknown => solution[unknown].Sign > 0)
                && Face.Blocks.OrderBy(block => block.Length).All(IsSemidefinite))
            {
                Face.Complete(solution);
                return [.. solution.Select(value => value / solution[essential[0]])];
            }

            bool IsSemidefinite(int[][] block) => Semidefiniteness.Holds(
                IntegerMatrix.FromLowerTriangle(
                    [.. block.Select((row, i) => row.Take(i + 1).Select(entry => solution[entry]).ToArray())]),
                [], Face.Effort.Cancellation);
        }
        return null;
    }

    private static int[] Diagonal(Cone cone) =>
        [.. cone.Seats.Where(seat => seat.Value.IsDiagonal).Select(seat => seat.Key)];

    /// <summary>
    /// The point is Y + (1 − s)·I, where Y ⪰ 0 has the trace of I and s ≥ 0 is least. Y = I with s = 2 is strictly
    /// feasible.
    /// </summary>
    private static ConeProgram MaximizeLeastEigenvalue(Cone cone, int[] diagonal, SdpPrecision precision)
    {
        var program = new ConeProgram(cone);
        foreach (Row equation in cone.Equations)
        {
            Rational trace = equation.Where(entry => cone.Seats[entry.Key].IsDiagonal)
                .Aggregate(Rational.Zero, (sum, entry) => sum + entry.Value);
            program.Require(trace.IsZero ? equation : new(equation) { [ConeProgram.Extra] = -trace }, -trace);
        }
        program.Require(diagonal.ToDictionary(entry => entry, _ => Rational.One), diagonal.Length);
        program.Maximize(new() { [ConeProgram.Extra] = -1 }, precision);
        return program;
    }

    /// <summary>Moves to a smaller face, if one shows.</summary>
    private static bool Reduce(Cone cone, int[] diagonal, ConeProgram program)
    {
        int[] vanishing = [.. diagonal.Where(entry => program[entry].High < Math.Sqrt(program.Error))];
        if (vanishing.Length > 0)
        {
            cone.IsGuessed = true;
            cone.Vanish(vanishing);
            return true;
        }
        // The range of the dual's matrix is null for every point of the cone. Where its rank is misjudged, no fractions
        // show.
        DoubleDouble[][][] dual = program.DualBlocks();
        double largest = dual.Max(block => block.Index().Max(row => row.Item[row.Index].High));
        (int, int, Row)[] nullVectors =
        [
            .. dual.Index().SelectMany(block => RankFloors
                .Select(power =>
                    NullVectors(block.Index, block.Item, Math.Pow(program.Error, power) * largest, program.Error))
                .FirstOrDefault(found => found.Count > 0, [])),
        ];
        cone.IsGuessed = true;
        cone.Restrict(nullVectors);
        return nullVectors.Length > 0;
    }

    private static List<(int, int, Row)> NullVectors(int block, DoubleDouble[][] dual, double floor, double error) =>
    [
        .. from member in NumericalRange.Echelon(dual, floor)
           let vector = Recognize(member.Row, error)
           where vector is not null
           select (block, member.Pivot, vector),
    ];

    /// <summary>
    /// The vector as fractions, if these are far closer to it than fractions of their size are to most numbers.
    /// </summary>
    private static Row? Recognize(DoubleDouble[] vector, double error)
    {
        Rational[] exact = [.. vector.Select(ConeProgram.Exact)];
        foreach (double power in Closeness)
        {
            Rational[] simple = [.. exact.Select(entry => Fractions.Near(entry, Math.Pow(error, power)))];
            double denominator = (double)simple.Max(entry => entry.Denominator);
            double distance = exact.Zip(simple, (a, b) => Math.Abs((a - b).ToDouble())).Max();
            if (distance * denominator * denominator < Math.Min(0.01, Math.Pow(error, 0.15)))
            {
                return simple.Index().Where(entry => !entry.Item.IsZero)
                    .ToDictionary(entry => entry.Index, entry => entry.Item);
            }
        }
        return null;
    }
}
