using PepLab.Modeling;

namespace PepLab.Analysis.Writing;

/// <summary>A class's conditions on two calls about which nothing is known, so that each can be stated once.</summary>
internal static class FormalCalls
{
    /// <summary>
    /// Basis vectors 0 and 1 are the point and answer of the first call, and 2 and 3 those of the second.
    /// </summary>
    public static ConditionSet Of(string name, OracleClass kind)
    {
        var formal = new PepProblem();
        Point[] vectors = [.. Enumerable.Range(0, 4).Select(_ => formal.NewBasisVector("v"))];
        Oracle oracle = formal.NewOracle(kind, name);
        oracle.Record(vectors[0], vectors[1], SampleOrigin.Call);
        oracle.Record(vectors[2], vectors[3], SampleOrigin.Call);
        return formal.BuildConditions();
    }

    /// <summary>The conditions on every two calls that an oracle's class has.</summary>
    public static List<PairFamily> Families(Oracle oracle)
    {
        var families = new List<PairFamily>();
        oracle.Class.AddConditions(oracle, [], families, []);
        return families;
    }

    /// <summary>What a family says is at least 0, in those four vectors and the values 0 and 1.</summary>
    public static Scalar Slack(PairFamily family) => -family.Excess(Sample.Formal(0), Sample.Formal(1));

    /// <summary>The same in the formal calls of a rule, which are apart from the unknowns of any problem.</summary>
    public static Scalar RuleSlack(PairFamily family)
    {
        static Sample Call(int k) => new(
            "",
            new(null, RationalVector.Unit(ClassRule.FirstFormal + 2 * k)),
            new(null, RationalVector.Unit(ClassRule.FirstFormal + 2 * k + 1)),
            Scalar.Variable(null, ClassRule.FirstFormal + k),
            SampleOrigin.Call);

        return -family.Excess(Call(0), Call(1));
    }

    /// <summary>The family and the labels in a name such as f.growth(1,*).</summary>
    public static (string Family, string[] Labels) Split(string condition)
    {
        int open = condition.LastIndexOf('(');
        return open < 0 ? (condition, []) : (condition[..open], condition[(open + 1)..^1].Split(','));
    }
}
