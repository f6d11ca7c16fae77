namespace PepLab.Modeling;

/// <summary>
/// The conditions under which G = QX for a symmetric or skew-symmetric Q with a bounded spectrum: Bousselmi, Hendrickx
/// and Glineur, "Interpolation conditions for linear operators and applications to performance estimation problems".
/// </summary>
internal static class Spectrum
{
    /// <summary>An entry of (G − μX)ᵀ(LX − G), which is semidefinite when μI ⪯ Q ⪯ LI.</summary>
    public static Scalar Entry(Sample a, Sample b, Constant least, Constant most) =>
        (a.G - least * a.X).Dot(most * b.X - b.G);

    /// <summary>XᵀG = GᵀX, or XᵀG = −GᵀX.</summary>
    public static IEnumerable<Condition> Symmetry(string name, Sample[] calls, bool isSkew) =>
        from j in Enumerable.Range(0, calls.Length)
        from a in calls.Take(isSkew ? j + 1 : j)
        let b = calls[j]
        select new Condition(
            SymmetryName(name, a, b, isSkew),
            a.G.Dot(b.X) + (isSkew ? 1 : -1) * b.G.Dot(a.X),
            IsEquality: true);

    /// <summary>The matrix of a form that is symmetric as it is written.</summary>
    public static IEnumerable<MatrixCondition> Matrix(
        Oracle oracle,
        string name,
        Sample[] calls,
        Func<Sample, Sample, Scalar> entry) => Matrix(name, new CallForm(oracle, calls, entry));

    /// <summary>The matrix of <see cref="Entry"/>.</summary>
    public static IEnumerable<MatrixCondition> Between(Oracle oracle, Sample[] calls, Constant least, Constant most) =>
        Matrix("spectrum", new CallForm(oracle, calls, (a, b) => Entry(a, b, least, most))
        {
            Asymmetry = (a, b) => (SymmetryName(oracle.Name, a, b, isSkew: false), (most - least).Value.Constant!.Value),
        });

    private static IEnumerable<MatrixCondition> Matrix(string name, CallForm form) =>
        form.Calls.Count == 0
            ? []
            :
            [
                new($"{form.Oracle.Name}.{name}", form.Calls.Count, (i, j) => form.Entry(form.Calls[i], form.Calls[j]))
                {
                    Form = form,
                },
            ];

    private static string SymmetryName(string name, Sample a, Sample b, bool isSkew) =>
        $"{name}.{(isSkew ? "skew" : "symmetric")}({a.Label},{b.Label})";
}
