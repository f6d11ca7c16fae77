using System.Numerics;
using PepLab.Analysis;
using PepLab.Modeling;
using PepLab.Proofs;

namespace PepLab.Cli.Tests;

public class LibraryTests
{
    [Fact]
    public void The_builder_gives_Kims_matrices_for_random_h()
    {
        const int N = 5;
        var random = new Random(2);
        var h = Enumerable.Range(0, N).Select(_ => Enumerable.Range(0, N).Select(_ => new Rational(random.Next(-20, 20), 7)).ToArray()).ToArray();
        var conditions = GeneralProximalPoint.Build(N, (i, k) => h[i][k]).BuildConditions();
        // The basis is x*, y0, g1, …, gN, and the paper's u_{N+1} is y0 − x*.
        RationalVector U(int i) => i > N ? RationalVector.Unit(1) - RationalVector.Unit(0) : RationalVector.Unit(i + 1);
        RationalVector Steps(int first, int last) =>
            (from l in Enumerable.Range(first, last - first + 1) from k in Enumerable.Range(0, l + 1) select h[l + 1][k + 1] * U(k + 1)).Aggregate(RationalVector.Zero, (a, b) => a + b);
        AssertForm("assume(1)", U(N + 1), U(N + 1));
        for (int i = 1; i <= N; i++)
        {
            AssertForm($"M(*,{i})", U(i), U(i) - U(N + 1) + Steps(0, i - 2));
            for (int j = i + 1; j <= N; j++)
            {
                AssertForm($"M({i},{j})", U(i) - U(j), U(i) - U(j) - Steps(i - 1, j - 2));
            }
        }

        void AssertForm(string name, RationalVector p, RationalVector q) => Assert.All(Enumerable.Range(0, (N + 2) * (N + 2)), at =>
        {
            var (a, b) = Math.DivRem(at, N + 2);
            Assert.Equal(p[a] * q[b] + p[b] * q[a], conditions.Find(name)!.Excess.Terms.Aggregate(
                Rational.Zero, (sum, t) => sum + t.Coefficient * (t.Left[a] * t.Right[b] + t.Left[b] * t.Right[a])));
        });
    }

    [Fact]
    public void A_problem_built_in_code_gets_a_certificate_that_stands_alone()
    {
        var pep = new PepProblem();
        PepFunction f = pep.Declare(new SmoothConvex(1000)), g = pep.Declare(new Convex(), "g");
        Point optimum = (f + g).Minimizer(), x = pep.NewPoint();
        pep.Assume((x - optimum).SquaredNorm <= new Rational(1, 10_000));
        for (int k = 0; k < 4; k++)
        {
            x = g.Prox(new(1, 1000), x - f.Gradient(x) / 1000);
        }
        pep.Maximize((f + g).Value(x) - (f + g).Value(optimum));
        var certificate = Certificate.FromJson(Certifier.Certify(pep).Certificate!.ToJson());
        Assert.True(CertificateChecker.Verify(certificate).IsValid);
        // Taylor, Hendrickx and Glineur: LR²/(4N).
        Assert.InRange(certificate.Bound * 160, 1, new Rational(100_001, 100_000), Comparer<Rational>.Default);
    }

    [Theory]
    [InlineData(3, ClaimVerdict.Refuted)]
    [InlineData(5, ClaimVerdict.Proved)]
    public void Claims_are_decided_through_equalities_and_matrix_conditions(int claim, ClaimVerdict verdict)
    {
        // The worst case is the squared norm of B, which is 4.
        var model = PepModel.Parse($"operator B : linear(2); x = point(); assume sqnorm(x) == 1; maximize dot(adjoint(B, B(x)), x); claim {claim}");
        Assert.Equal(verdict, Certifier.Certify(model.Build()).Claim);
    }

    [Fact]
    public void Mutations_of_a_tight_certificate_are_rejected()
    {
        var proof = Certifier.Certify(BuiltInModels.Find("appm")!.Build()).Certificate!;
        List<Certificate> mutants =
        [
            proof with { Model = proof.Model.Replace("<= 1", "<= 2") },
            proof with { Parameters = new Dictionary<string, Rational> { ["N"] = 10, ["lambda"] = 2 } },
            proof with { MeasureWeights = [new(1, 2)] },
            .. from name in proof.Multipliers.Keys
               from change in new[] { Rational.Parse("1e-30"), Rational.Parse("-1e-30"), -5 }
               select proof with { Multipliers = proof.Multipliers.ToDictionary(m => m.Key, m => m.Value + (m.Key == name ? change : 0)) },
        ];
        Assert.All(mutants, mutant => Assert.False(CertificateChecker.Verify(mutant).IsValid));
    }

    // On the line, the basis vectors are the numbers given: two points, and then the answers at them.
    [Theory]
    [InlineData("function f : lipschitz_convex(2)", "grad(f, x)", "grad(f, y)", new[] { 3, -1, 2, -2 }, new[] { 11, 7 }, true)]
    [InlineData("function f : lipschitz_convex(2)", "grad(f, x)", "grad(f, y)", new[] { 3, -1, 3, -3 }, new[] { 14, 8 }, false)]
    [InlineData("function f : indicator()", "grad(f, x)", "grad(f, y)", new[] { 7, 4, 5, -2 }, new int[0], true)]
    [InlineData("function f : indicator()", "grad(f, x)", "grad(f, y)", new[] { 7, 4, 5, 2 }, new int[0], false)]
    [InlineData("operator f : linear(2)", "f(x)", "adjoint(f, y)", new[] { 3, 5, -6, -10 }, new int[0], true)]
    [InlineData("operator f : linear(2)", "f(x)", "adjoint(f, y)", new[] { 3, 5, 6, -10 }, new int[0], false)]
    [InlineData("operator f : linear(2)", "f(x)", "adjoint(f, y)", new[] { 3, 5, 9, 15 }, new int[0], false)]
    public void A_witness_counts_only_if_it_is_a_member_of_the_class(string declaration, string first, string second, int[] line, int[] values, bool isMember)
    {
        var problem = PepModel.Parse($"{declaration}; x = point(); y = point(); a = {first}; b = {second}; maximize sqnorm(a)").Build();
        var witness = new Witness([.. line.Select((p, i) => line[..(i + 1)].Select(q => (Rational)(p * q)).ToArray())], [.. values.Select(v => (Rational)v)]);
        Assert.Equal(isMember ? (Rational)(line[2] * line[2]) : (Rational?)null, witness.Attains(problem, problem.BuildConditions(), default));
    }

    [Fact]
    public void Semidefiniteness_follows_Sylvesters_law_of_inertia()
    {
        var random = new Random(3);
        for (int trial = 0; trial < 300; trial++)
        {
            int order = random.Next(1, 8), sign = trial % 3 - 1;
            var matrix = new IntegerMatrix(order, 1);
            for (int k = 0; k < order; k++)
            {
                // L·D·Lᵀ with a unit triangular L, in which one entry of D is tiny and has the given sign.
                BigInteger weight = k == trial % order ? sign : BigInteger.One << random.Next(600);
                int[] column = [.. Enumerable.Range(0, order).Select(i => i < k ? 0 : i == k ? 1 : random.Next(-9, 9))];
                for (int at = 0; at < order * order; at++)
                {
                    matrix[at / order, at % order] += at / order >= at % order ? weight * column[at / order] * column[at % order] : 0;
                }
            }
            Assert.Equal(sign >= 0, Semidefiniteness.Holds(matrix, [new Dictionary<int, Rational> { [trial % order] = 1 }], default));
        }
    }
}
