using PepLab.Numerics;
using PepLab.Sdp.InteriorPoint;
using PepLab.Sdp.Pooling;

namespace PepLab.Sdp.Tests;

/// <summary>Each way to form the Schur matrix, against its definition ⟨A_r, X·A_c·Z⟩ in whole matrices.</summary>
public class SchurTests
{
    private const int Order = 9, Rows = 150, Vectors = 60;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Light_and_heavy_rows_give_the_definition(bool hasVectors)
    {
        var random = new Random(1);
        var block = new SdpBlock<double>(Order, hasVectors ? RandomVectors(random) : null);
        List<BlockTerm<double>> terms = RandomTerms(random, hasVectors ? Vectors : Order);
        (Matrix x, Matrix z, var schur) = (Definite(random), Definite(random), new Matrix(Rows, Rows));
        new RowOperator<double>(block, terms, Workspace<double>.None).AddSchur(x, z, schur);
        AssertSchur(block, terms, x, z, (r, c) => schur[r, c]);
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(3, 0)]
    [InlineData(4, 2)]
    public void A_balanced_block_and_its_border_add_up_to_the_definition(int dominant, int heaviest)
    {
        var random = new Random(2);
        var balance = new NesterovToddBasis(Mu: 0.25, dominant, heaviest);
        var block = new SdpBlock<double>(Order, RandomVectors(random)) { Balance = balance };
        List<BlockTerm<double>> terms = RandomTerms(random, Vectors);
        int border = balance.DominantEntries(dominant, Order);
        var schur = new Matrix(Rows + border, Rows + border);
        new RowOperator<double>(block, terms, Workspace<double>.None).AddSchur(balance, schur, Rows);
        var z = new Matrix(Order, Order);
        Dense.AddToDiagonal(z, 4);
        AssertSchur(block, terms, Dense.Identity(Order), z, (r, c) =>
            schur[r, c] + Enumerable.Range(Rows, border).Sum(j => schur[j, r] * schur[j, c]));
    }

    [Fact]
    public void A_balanced_basis_keeps_both_sides_and_makes_them_alike()
    {
        var random = new Random(3);
        (Matrix x, Matrix s) = (Definite(random), Definite(random));
        BalancedBasis basis = BalancedBasis.Of(x, s, mu: 2, [.. Enumerable.Range(1, Order).Select(k => 1.0 * k)]);
        Matrix root = basis.Root;
        Assert.All(Dense.TimesTransposed(Dense.Times(root, basis.Primal), root).Data.Zip(x.Data), pair => Assert.Equal(pair.Second, pair.First, 1e-10));
        Assert.Equal(Dense.Dot(x.Data, s.Data), Dense.Dot(basis.Primal.Data, basis.Dual.Data), 1e-9);
        double[] miss = [.. basis.Dual.Data.Zip(basis.Primal.Data, (dual, primal) => dual - 2 * primal)];
        Assert.InRange(Dense.Norm(miss) / Dense.Norm(basis.Dual.Data), 0, 0.1);
    }

    private static void AssertSchur(SdpBlock<double> block, List<BlockTerm<double>> terms, Matrix x, Matrix z, Func<int, int, double> actual)
    {
        Matrix[] rows = [.. Enumerable.Range(0, Rows).Select(_ => new Matrix(Order, Order))];
        foreach ((int row, int left, int right, double coefficient) in terms)
        {
            (double[] p, double[] q) = (Vector(left), Vector(right));
            for (int k = 0; k < Order * Order; k++)
            {
                rows[row].Data[k] += coefficient * (p[k / Order] * q[k % Order] + q[k / Order] * p[k % Order]) / 2;
            }
        }
        for (int c = 0; c < Rows; c++)
        {
            Matrix image = Dense.Times(Dense.Times(x, rows[c]), z);
            Assert.All(Enumerable.Range(c, Rows - c), r => Assert.Equal(Dense.Dot(rows[r].Data, image.Data), actual(r, c), 1e-8));
        }

        double[] Vector(int index) => block.Vectors?[index] ?? Dense.Identity(Order).Row(index).ToArray();
    }

    /// <summary>Every third row is heavy.</summary>
    private static List<BlockTerm<double>> RandomTerms(Random random, int vectors) =>
    [
        .. from row in Enumerable.Range(0, Rows)
           from _ in Enumerable.Range(0, row % 3 == 0 ? 80 : 3)
           select new BlockTerm<double>(row, random.Next(vectors), random.Next(vectors), random.NextDouble() - 0.5),
    ];

    /// <summary>They end in zeros, so some are sparse.</summary>
    private static double[][] RandomVectors(Random random) =>
        [.. Enumerable.Range(0, Vectors).Select(k => Enumerable.Range(0, Order).Select(i => i <= k % Order ? random.NextDouble() - 0.5 : 0).ToArray())];

    private static Matrix Definite(Random random)
    {
        var root = new Matrix(Order, Order, [.. Enumerable.Range(0, Order * Order).Select(_ => random.NextDouble() - 0.5)]);
        Matrix definite = Dense.TimesTransposed(root, root);
        Dense.AddToDiagonal(definite, 0.01);
        return definite;
    }
}
