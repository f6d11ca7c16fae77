using System.Numerics;
using PepLab.Modeling;

namespace PepLab.Proofs.Tests;

public class NullVectorTests
{
    /// <summary>Σ w·(x_i/(i + 1) − x_j/(j + 1))² vanishes on (1, 2, 3, …) alone.</summary>
    [Fact]
    public void The_null_vector_of_a_sum_of_squared_differences_is_guessed()
    {
        IntegerMatrix matrix = Differences(order: 12, flaw: 0);
        IReadOnlyDictionary<int, Rational> guess = Assert.Single(NullVectors.Guess(matrix, default));
        Assert.All(Enumerable.Range(0, 12), i => Assert.Equal(i + 1, guess[i]));
        Assert.True(Semidefiniteness.Holds(matrix, [], default));
    }

    /// <summary>Modulo the prime, this matrix is the semidefinite one.</summary>
    [Fact]
    public void A_guess_that_holds_only_modulo_the_prime_decides_nothing()
    {
        IntegerMatrix matrix = Differences(order: 12, flaw: -int.MaxValue);
        Assert.Single(NullVectors.Guess(matrix, default));
        Assert.False(Semidefiniteness.Holds(matrix, [], default));
    }

    /// <summary>uuᵀ + diag(0, 1, …, 1, 0) has pivots of 1, but very long ones without its first row.</summary>
    [Fact]
    public void A_guess_does_not_lengthen_the_pivots_of_elimination()
    {
        const int Order = 200;
        BigInteger[] u = [1, .. Enumerable.Repeat(BigInteger.Pow(10, 1000), Order - 2), 1];
        var matrix = new IntegerMatrix(Order, 1);
        for (int i = 0; i < Order; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                matrix[i, j] = u[i] * u[j] + (i == j && i is > 0 and < Order - 1 ? 1 : 0);
            }
        }
        Assert.True(Semidefiniteness.Holds(matrix, [], default));
    }

    /// <summary>The weights are so long that the flaw on the last entry is lost in any rounding.</summary>
    private static IntegerMatrix Differences(int order, long flaw)
    {
        var random = new Random(1);
        var matrix = new IntegerMatrix(order, 1);
        for (int i = 0; i < order; i++)
        {
            for (int j = 0; j < i; j++)
            {
                BigInteger weight = (BigInteger)random.Next(1, 1000) << 1000;
                matrix[i, i] += weight * (j + 1) * (j + 1);
                matrix[j, j] += weight * (i + 1) * (i + 1);
                matrix[i, j] -= weight * (i + 1) * (j + 1);
            }
        }
        matrix[order - 1, order - 1] += flaw;
        return matrix;
    }
}
