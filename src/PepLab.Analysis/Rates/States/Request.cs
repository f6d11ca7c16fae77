using PepLab.Modeling;
using PepLab.Proofs.Induction;

namespace PepLab.Analysis.Rates;

/// <summary>
/// The model used an oracle, by a question or by stating a call, and this call served. A linear oracle needs none at
/// the origin.
/// </summary>
internal sealed record Request(int Phase, SymbolicCall? Call, bool IsQuestion)
{
    /// <summary>The requests in a run's trace, in order.</summary>
    public static List<Request> In(Ledger ledger) =>
    [
        .. ledger.Trace.Events.Select(happening => happening switch
        {
            OracleQueried { Kind: QueryKind.Value } query =>
                new Request(query.Phase, ledger.Of(query.Oracle).FirstAt(SymbolicValues.AsPoint(query.At.Value)), true),
            OracleQueried query => new(query.Phase, Answering(ledger.Of(query.Oracle), query.Result), true),
            AnswerStated stated => new(stated.Phase, Answering(ledger.Of(stated.Oracle), stated.Answer), false),
            _ => null,
        }).OfType<Request>(),
    ];

    private static SymbolicCall? Answering(SymbolicOracle oracle, Quantity answer)
    {
        Form form = SymbolicValues.AsPoint(answer.Value);
        return oracle.Calls.Concat(oracle.AdjointCalls).LastOrDefault(call => ReferenceEquals(call.G, form));
    }
}
