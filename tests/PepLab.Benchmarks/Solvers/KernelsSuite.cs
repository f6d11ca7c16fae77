using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using PepLab.Numerics;
using PepLab.Proofs;
using PepLab.Sdp;
using PepLab.Sdp.InteriorPoint;

namespace PepLab.Benchmarks.Solvers;

internal static class KernelsSuite
{
    public static void Run(string[] arguments) => BenchmarkRunner.Run<KernelCases>(
        DefaultConfig.Instance.AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance)).WithArtifactsPath(Path.Combine(AppContext.BaseDirectory, "results")),
        arguments);
}

[MemoryDiagnoser]
public class KernelCases
{
    private Matrix definite = null!, work = null!, schur = null!;
    private SymmetricEigen eigen = null!;
    private RowOperator<double> rows = null!;
    private IntegerMatrix exact = null!;

    [Params(60, 250, 1000)]
    public int Order { get; set; }

    [GlobalSetup]
    public void Prepare()
    {
        (definite, work, schur, eigen, exact) = (Definite(Order), new(Order, Order), new(Order, Order), new(Order), new(Order, 1));
        double[][] vectors = [.. Enumerable.Range(0, Order).Select(i => definite.Row(i).ToArray())];
        rows = new(new SdpBlock<double>(Order, vectors), [.. Enumerable.Range(0, Order).Select(i => new BlockTerm<double>(i, i, (i + 1) % Order, 1))], Workspace<double>.None);
        for (int k = 0; k < definite.Data.Length; k++)
        {
            exact[k / Order, k % Order] = (long)(1e12 * definite.Data[k]);
        }
    }

    [Benchmark]
    public void Multiply() => Product.Set(definite, definite, work);

    [Benchmark]
    public bool Factor()
    {
        definite.Data.CopyTo(work.Data, 0);
        return Cholesky.TryFactor(work);
    }

    [Benchmark]
    public bool Eigenvectors()
    {
        definite.Data.CopyTo(eigen.Matrix.Data, 0);
        return eigen.TryDecompose();
    }

    [Benchmark]
    public void AssembleSchur() => rows.AddSchur(definite, definite, schur);

    [Benchmark]
    public bool CheckExactly() => Semidefiniteness.Holds(exact, [], default);

    internal static Matrix Definite(int order)
    {
        var random = new Random(1);
        var matrix = new Matrix(order, order, [.. Enumerable.Range(0, order * order).Select(_ => random.NextDouble() - 0.5)]);
        Dense.Symmetrize(matrix);
        Dense.AddToDiagonal(matrix, order);
        return matrix;
    }
}
