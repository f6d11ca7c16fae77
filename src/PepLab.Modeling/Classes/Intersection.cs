using System.Diagnostics;

namespace PepLab.Modeling;

/// <summary>
/// The members of several classes at once. Calls that extend to a member of each need not extend to one of all.
/// </summary>
internal sealed class Intersection : OracleClass
{
    private readonly IReadOnlyList<OracleClass> parts;

    public Intersection(IReadOnlyList<OracleClass> parts)
    {
        this.parts = parts.Count > 1 ? [.. parts] : throw new InputException("Give at least two classes.");
        if (parts.FirstOrDefault(part => part.IsLinear || part is Indicator or Quadratic) is OracleClass unfit)
        {
            throw new InputException(
                $"{unfit.Text} cannot be joined with another class. State what else holds with assume.");
        }
        if (parts.Count(part => part.HasMinimizer) > 1)
        {
            throw new InputException("Only one of the classes may be defined through a solution.");
        }
    }

    public override bool IsExact => false;

    internal override string Text => string.Join(" and ", parts.Select(part => part.Text));

    internal override bool IsFunction => parts[0].IsFunction;

    internal override bool IsSetValued => parts.All(part => part.IsSetValued);

    internal override bool HasConvexValues => parts.Any(part => part.HasConvexValues);

    internal override bool HasFullDomain => parts.Any(part => part.HasFullDomain);

    /// <summary>A bound on the answers, or a user's rule, may hold at the calls and fail for every extension.</summary>
    internal override bool ExtendsToFullDomain =>
        HasFullDomain && !parts.Any(part => part.HasBoundedAnswers || part is UserClass);

    internal override bool IsMonotone => parts.Any(part => part.IsMonotone);

    internal override Constant? Weakness =>
        parts.Select(part => part.Weakness).Aggregate((least, next) => least is null || next < least ? next : least);

    internal override bool HasMinimizer => parts.Any(part => part.HasMinimizer);

    internal override IEnumerable<UserClass> UserClasses => parts.OfType<UserClass>();

    internal override string Code(Transcript transcript) =>
        string.Join(" and ", parts.Select(part => part.Code(transcript)));

    internal override void Prepare(Oracle oracle)
    {
        foreach (OracleClass part in parts)
        {
            part.Prepare(oracle);
        }
    }

    internal override void Observe(Oracle oracle, Sample call)
    {
        oracle.Reserve(parts.Count);
        foreach (OracleClass part in parts)
        {
            part.Observe(oracle, call);
        }
        if (oracle.Unknowns.Count > 0)
        {
            throw new InputException(
                $"{oracle.Name} is in several classes, and none of them may be refined or have mixes.");
        }
    }

    internal override Scalar PairExcess(Sample a, Sample b) => throw new UnreachableException();

    /// <summary>The conditions of the k-th class, with M.classk for the oracle's name M.</summary>
    internal override void AddConditions(
        Oracle oracle, List<Condition> singles, List<PairFamily> families, List<MatrixCondition> matrices)
    {
        foreach ((int k, OracleClass part) in parts.Index())
        {
            string Renamed(string name) => name.Insert(oracle.Name.Length, $".class{k + 1}");
            (List<Condition> ownSingles, List<PairFamily> ownFamilies) = ([], []);
            part.AddConditions(oracle, ownSingles, ownFamilies, matrices);
            singles.AddRange(ownSingles.Select(single => single with { Name = Renamed(single.Name) }));
            families.AddRange(ownFamilies.Select(family => family with { Name = Renamed(family.Name) }));
        }
    }
}
