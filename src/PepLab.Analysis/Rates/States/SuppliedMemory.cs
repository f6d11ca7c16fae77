using PepLab.Proofs.Induction;

namespace PepLab.Analysis.Rates;

/// <summary>A memory in which the search for a state makes up the variables that are not known.</summary>
internal sealed class SuppliedMemory : Memory
{
    public Func<Cell, object?>? Supply { get; set; }

    public override object? Read(Cell cell) => base.Read(cell) ?? Supply?.Invoke(cell);
}
