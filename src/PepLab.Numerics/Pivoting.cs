namespace PepLab.Numerics;

/// <summary>The order in which Cholesky's method with complete pivoting takes the rows of a Gram matrix.</summary>
internal static class Pivoting
{
    /// <summary>A pivot below this share of its diagonal entry is rounding.</summary>
    private const double LostPivot = 1e-13;

    /// <summary>
    /// The vectors that are clearly independent, each the furthest from the span of those before it. The matrix is
    /// overwritten.
    /// </summary>
    public static List<int> Order(Matrix gram)
    {
        var order = new List<int>();
        var floors = new double[gram.Rows];
        for (int i = 0; i < gram.Rows; i++)
        {
            floors[i] = LostPivot * gram[i, i];
        }
        while (LargestPivot(gram, floors) is int pivot)
        {
            order.Add(pivot);
            floors[pivot] = double.PositiveInfinity;
            for (int i = 0; i < gram.Rows; i++)
            {
                if (gram[i, i] > floors[i] && gram[i, pivot] != 0)
                {
                    Dense.AddScaled(-gram[i, pivot] / gram[pivot, pivot], gram.Row(pivot), gram.Row(i));
                }
            }
        }
        return order;
    }

    private static int? LargestPivot(Matrix gram, double[] floors)
    {
        (int? best, double largest) = (null, 0);
        for (int i = 0; i < gram.Rows; i++)
        {
            if (gram[i, i] > Math.Max(largest, floors[i]))
            {
                (best, largest) = (i, gram[i, i]);
            }
        }
        return best;
    }
}
