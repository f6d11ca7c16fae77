using PepLab.Modeling.Language;

namespace PepLab.Modeling;

/// <summary>
/// One thing that a run of a model did. Functions, unpacking, strides and conjugates are gone by then.
/// </summary>
internal abstract record TraceEvent
{
    /// <summary>The innermost statement that was running. A problem built in C# has none.</summary>
    public Place Place { get; set; }

    /// <inheritdoc cref="Trace.Phase"/>
    public int Phase { get; set; }

    /// <summary>Whether it is a part of the <see cref="StepTaken"/> that follows.</summary>
    public bool IsInStep { get; set; }
}

internal sealed record OracleDeclared(Oracle Oracle) : TraceEvent;

internal sealed record PartitionDeclared(BlockPartition Partition) : TraceEvent;

/// <summary>A point or a scalar about which nothing is known.</summary>
internal sealed record UnknownMade(Quantity Value) : TraceEvent;

/// <summary>The basis vector Piece is block Number of the basis vector with this index.</summary>
internal sealed record BlockMade(BlockPartition Partition, int Number, int Index, Point Piece) : TraceEvent;

/// <summary>What can be asked of one oracle.</summary>
internal enum QueryKind
{
    Answer,
    Value,
    Adjoint,
}

internal sealed record OracleQueried(Oracle Oracle, QueryKind Kind, Quantity At, Quantity Result) : TraceEvent;

/// <summary>The model says what an answer is, instead of asking for it.</summary>
internal sealed record AnswerStated(Oracle Oracle, CallOrigin Origin, Quantity At, Quantity Answer) : TraceEvent;

/// <summary>Low ≤ High, or Low = High.</summary>
internal sealed record RelationAssumed(Quantity Low, Quantity High, bool IsEquality) : TraceEvent;

/// <summary>The symmetric matrix with this lower triangle is positive semidefinite.</summary>
internal sealed record MatrixAssumed(Quantity[][] Rows) : TraceEvent;

internal sealed record MeasureTaken(Quantity Value) : TraceEvent;

internal sealed record ClaimMade(object Bound) : TraceEvent;

/// <summary>A built-in that its parts alone would not restate.</summary>
/// <param name="BuiltIn">Its name in the language.</param>
/// <param name="Oracle">Its first argument.</param>
/// <param name="Arguments">The others.</param>
/// <param name="Result">The point that it gives.</param>
/// <param name="Answers">The answers of the oracle's terms there, if it made any.</param>
internal sealed record StepTaken(
    string BuiltIn, OracleSum Oracle, Quantity[] Arguments, Quantity Result, Quantity[] Answers) : TraceEvent;

/// <summary>An event of the language rather than of the problem. Only a watcher sees these, as they are many.</summary>
internal abstract record LanguageEvent : TraceEvent;

/// <summary>A statement outside any def or class is about to run.</summary>
internal sealed record StatementBegun(Statement Statement) : LanguageEvent;

/// <summary>A pass of the loop or list rule at this place begins, counted from 1. Null marks the end of all.</summary>
internal sealed record PassBegun(Place Loop, int? Number) : LanguageEvent;

/// <summary>One of the model's variables is assigned.</summary>
internal sealed record VariableDefined(Address Address, object Value) : LanguageEvent;

/// <summary>The body of a def reads one of the model's variables.</summary>
internal sealed record ReadInFunction(Address Address, object Value) : LanguageEvent;

internal sealed record BuiltInReturned(string Name, object?[] Arguments, object Result) : LanguageEvent;
