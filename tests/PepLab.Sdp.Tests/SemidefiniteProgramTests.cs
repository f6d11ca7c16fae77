namespace PepLab.Sdp.Tests;

public class SemidefiniteProgramTests
{
    /// <summary>The least of X₀₀ + X₁₁ + 3u − t with X₀₁ ≥ 2, t − u ≤ 1 and t = 5 is 4 + 12 − 5.</summary>
    [Theory]
    [InlineData(SdpMethod.Ipm, SdpPrecision.Double)]
    [InlineData(SdpMethod.Auto, SdpPrecision.DoubleDouble)]
    [InlineData(SdpMethod.Admm, SdpPrecision.Automatic)]
    public void A_minimum_comes_with_its_point_and_multipliers(SdpMethod method, SdpPrecision precision)
    {
        var program = new SemidefiniteProgram();
        MatrixVariable x = program.AddMatrix(2);
        LinearForm u = program.AddNonnegativeScalar(), t = program.AddScalar();
        program.Minimize(x.Trace + 3 * u - t);
        int[] rows = [program.RequireAtLeast(x.Dot(new[,] { { 0, 0.25 }, { 0.75, 0 } }), 2), program.RequireAtMost(t - u, 1), program.RequireEqual(t, 5)];

        SdpResult result = program.Solve(new() { Method = method, Precision = precision, Tolerance = 1e-9 });

        Assert.Equal(
            (SdpStatus.Optimal, method == SdpMethod.Admm ? method : SdpMethod.Ipm), (result.Status, result.Method));
        double[] actual =
            [result.Objective!.Value, result.DualObjective!.Value, result.ValueOf(x)[1, 0], result.ValueOf(u), result.ValueOf(t), .. rows.Select(r => result.Multipliers[r])];
        Assert.Equal([11, 11, 2, 4, 5, 2, -3, 2], actual, (a, b) => Math.Abs(a - b) < 1e-6);
    }

    /// <summary>The largest 2c·X₀₁ with a·trace ≤ b is cb/a.</summary>
    [Theory]
    [InlineData(1, 1, 1e-9)]
    [InlineData(1, 1e-12, 1)]
    [InlineData(1e11, 1, 1)]
    [InlineData(1e-15, 1e20, 1e30)]
    public void Units_do_not_matter(double a, double b, double c)
    {
        var program = new SemidefiniteProgram();
        MatrixVariable x = program.AddMatrix(2);
        program.Maximize(2 * c * x[0, 1]);
        program.RequireAtMost(a * x.Trace, b);
        Assert.All([SdpMethod.Ipm, SdpMethod.Admm], method =>
        {
            SdpResult result = program.Solve(new() { Method = method });
            Assert.Equal(SdpStatus.Optimal, result.Status);
            Assert.Equal(1, result.DualObjective!.Value / (c * b / a), 1e-6);
            Assert.Equal(1, result.ValueOf(x.Trace) / (b / a), 1e-6);
            Assert.Equal(1, result.Multipliers[0] / (c / a), 1e-6);
        });
    }

    [Theory]
    [InlineData(1e-10)]
    [InlineData(0)]
    public void An_optimum_that_is_small_beside_the_data_keeps_its_digits(double optimum)
    {
        var program = new SemidefiniteProgram();
        MatrixVariable x = program.AddMatrix(2);
        program.Maximize(optimum * x[0, 0] - x[1, 1]);
        program.RequireEqual(x.Trace, 1);
        SdpResult result = program.Solve();
        Assert.Equal(SdpStatus.Optimal, result.Status);
        Assert.Equal(optimum, result.DualObjective!.Value, 1e-16);
    }

    /// <summary>
    /// With X₀₀ = 1 and X₁₁ ≤ 10⁶·u, u ≤ 10⁶·v, v ≤ 1, the largest X₁₁ is 10¹². No row's unit shows that.
    /// </summary>
    [Fact]
    public void A_large_optimum_is_not_called_unbounded()
    {
        var program = new SemidefiniteProgram();
        MatrixVariable x = program.AddMatrix(2);
        LinearForm u = program.AddNonnegativeScalar(), v = program.AddNonnegativeScalar();
        program.Maximize(x[1, 1]);
        program.RequireEqual(x[0, 0], 1);
        program.RequireAtMost(x[1, 1] - 1e6 * u, 0);
        program.RequireAtMost(u - 1e6 * v, 0);
        program.RequireAtMost(v, 1);
        SdpResult result = program.Solve();
        Assert.Equal(SdpStatus.Optimal, result.Status);
        Assert.Equal(1e12, result.Objective!.Value, 1e6);
    }

    [Theory]
    [InlineData(1, SdpMethod.Ipm)]
    [InlineData(2, SdpMethod.Ipm)]
    [InlineData(3, SdpMethod.Ipm)]
    [InlineData(4, SdpMethod.Admm)]
    public void Equalities_that_contradict_each_other_give_a_ray(int seed, SdpMethod method)
    {
        var random = new Random(seed);
        var program = new SemidefiniteProgram();
        MatrixVariable x = program.AddMatrix(4);
        LinearForm free = program.AddScalar();
        LinearForm[] forms = [.. Enumerable.Range(0, 4).Select(i => x[i, i] + random.NextDouble() * x[i, (i + 1) % 4] + random.NextDouble() * free)];
        program.Maximize(-x.Trace);
        Array.ForEach(forms, form => program.RequireEqual(form, 1));
        program.RequireEqual(forms[0] + 0.5 * forms[2], 1.51);

        SdpResult result = program.Solve(new() { Method = method, Precision = SdpPrecision.Double });

        Assert.Equal((SdpStatus.Infeasible, null), (result.Status, result.Objective));
        Assert.Equal([100, 0, 50, 0, -100], result.Multipliers, (a, b) => Math.Abs(a - b) < 1e-3);
    }

    [Theory]
    [InlineData(SdpMethod.Ipm)]
    [InlineData(SdpMethod.Admm)]
    public void Empty_programs_and_rows_have_their_statuses(SdpMethod method)
    {
        var program = new SemidefiniteProgram();
        SdpStatus Status() => program.Solve(new() { Method = method }).Status;
        Assert.Equal(SdpStatus.Optimal, Status());
        MatrixVariable x = program.AddMatrix(2);
        program.Maximize(x.Trace);
        Assert.Equal(SdpStatus.Unbounded, Status());
        program.Minimize(x.Trace);
        Assert.Equal(SdpStatus.Optimal, Status());
        program.RequireEqual(LinearForm.Zero, 0);
        Assert.Equal(SdpStatus.Optimal, Status());
        program.RequireEqual(x[0, 1] - x[1, 0], 1);
        Assert.Equal(SdpStatus.Infeasible, Status());
    }

    /// <summary>
    /// With (e₀ − e₁)ᵀX(e₀ − e₁) = 0, which only the diagonal and X₀₁ = 1 together say, no point is strictly feasible.
    /// The first two rows of X are equal, so the largest 2(X₀₂ − X₁₂) + X₀₂ is 1, while a residual of ε is worth about √ε.
    /// </summary>
    [Fact]
    public void A_stall_for_want_of_digits_is_finished_in_double_double()
    {
        var program = new SemidefiniteProgram();
        MatrixVariable x = program.AddMatrix(3);
        program.RequireEqual(x[0, 1], 1);
        Array.ForEach([0, 1, 2], i => program.RequireEqual(x[i, i], 1));
        program.Maximize(3 * x[0, 2] - 2 * x[1, 2]);

        SdpResult rough = program.Solve(new() { Tolerance = 1e-12, Precision = SdpPrecision.Double });
        SdpResult result = program.Solve(new() { Tolerance = 1e-12 });

        Assert.Equal(SdpStatus.Inaccurate, rough.Status);
        Assert.Equal((SdpStatus.Optimal, SdpPrecision.DoubleDouble), (result.Status, result.Precision));
        Assert.Equal(1, result.DualObjective!.Value, 1e-11);
    }

    /// <summary>
    /// The same worst case, with the square stated as one row. The multipliers must make Σ y·A − C semidefinite.
    /// </summary>
    [Theory]
    [InlineData(3)]
    [InlineData(-0.5)]
    public void A_vanishing_square_is_solved_in_double_with_a_multiplier_of_its_own(double factor)
    {
        var program = new SemidefiniteProgram();
        MatrixVariable x = program.AddMatrix(3);
        Array.ForEach([0, 1, 2], i => program.RequireEqual(x[i, i], 1));
        int square = program.RequireEqual(factor * (x[0, 0] - 2 * x[0, 1] + x[1, 1]), 0);
        program.Maximize(3 * x[0, 2] - 2 * x[1, 2]);

        SdpResult result = program.Solve(new() { Precision = SdpPrecision.Double });
        Assert.Equal(SdpStatus.Optimal, result.Status);
        Assert.Equal(1, result.DualObjective!.Value, 1e-7);
        Assert.All(result.ValueOf(x).Cast<double>(), entry => Assert.Equal(1, entry, 1e-6));
        (IReadOnlyList<double> y, double t) = (result.Multipliers, factor * result.Multipliers[square]);
        var slack = new Numerics.Matrix(3, 3, [y[0] + t, -t, -1.5, -t, y[1] + t, 1, -1.5, 1, y[2]]);
        Numerics.Dense.AddToDiagonal(slack, 2.5e-7);
        Assert.True(Numerics.Cholesky.TryFactor(slack));
    }

    /// <summary>X₀₀ + X₁₁ = 4·X₀₁ leaves room, and the least X₀₀ with X₁₁ = 1 is the square of 2 − √3.</summary>
    [Fact]
    public void A_row_that_only_looks_like_a_square_is_kept()
    {
        var program = new SemidefiniteProgram();
        MatrixVariable x = program.AddMatrix(2);
        program.RequireEqual(x[0, 0] - 4 * x[0, 1] + x[1, 1], 0);
        program.RequireEqual(x[1, 1], 1);
        program.Minimize(x[0, 0]);
        Assert.Equal(Math.Pow(2 - Math.Sqrt(3), 2), program.Solve().Objective!.Value, 1e-6);
    }

    [Fact]
    public void A_written_file_has_the_same_optimum_and_no_extra_parts()
    {
        var program = new SemidefiniteProgram();
        MatrixVariable x = program.AddMatrix(2);
        program.Maximize(2 * x[0, 1]);
        program.RequireEqual(x.Trace, 3);
        string path = Path.GetTempFileName();
        program.WriteSdpa(path);
        var read = SemidefiniteProgram.ReadSdpa(path);
        File.Delete(path);
        Assert.Equal((1, 0, 2), (read.ConstraintCount, read.ScalarCount, read.Matrices.Single().Order));
        Assert.Equal(1.5, read.Solve().ValueOf(read.Matrices[0][1, 0]), 1e-6);
    }

    [Fact]
    public void Wrong_input_is_named()
    {
        SemidefiniteProgram program = new(), other = new();
        MatrixVariable x = program.AddMatrix(2), stranger = other.AddMatrix(2);
        SdpResult result = program.Solve();
        (Action Act, string Message)[] faults =
        [
            (() => program.AddMatrix(0), "order must be from 1"),
            (() => _ = x[0, 2], "no entry [0, 2]"),
            (() => x.Dot(new double[2, 3]), "2 by 3"),
            (() => program.Maximize(x.Dot(new[,] { { 1, double.NaN }, { 0, 0 } })), "coefficient is NaN"),
            (() => program.RequireAtMost(x.Trace, double.PositiveInfinity), "bound of constraint 0"),
            (() => _ = x.Trace + stranger.Trace, "used in another"),
            (() => program.RequireEqual(stranger.Trace, 1), "used in another"),
            (() => result.ValueOf(stranger), "used in another"),
            (() => result.ValueOf(program.AddScalar()), "added after this solve"),
            (() => program.Solve(new() { Tolerance = double.NaN }), "between 0 and 1"),
            (() => program.Solve(new() { Method = SdpMethod.Admm, Precision = SdpPrecision.DoubleDouble }), "double only"),
            (() => SemidefiniteProgram.ReadSdpa("missing.dat-s"), "no such file"),
        ];
        Assert.All(faults, fault => Assert.Contains(fault.Message, Assert.ThrowsAny<InputException>(fault.Act).Message));
    }

    [Theory]
    [InlineData(5000, 3, "a block of order 5000")]
    [InlineData(200, 12_000, "12000 constraints")]
    public void A_refusal_for_memory_blames_its_cause(int order, int rows, string cause)
    {
        SdpForm entry = new([new(0, 0, 0, 1)], []);
        var problem = new SdpProblem([new(order)], 0, 0, entry, [.. Enumerable.Repeat(new SdpRow(entry, true, 1), rows)]);
        Assert.All([SdpMethod.Auto, SdpMethod.Ipm, SdpMethod.Admm], method => Assert.Contains(
            cause,
            Assert.ThrowsAny<InputException>(
                () => SolverMemory.Choose(problem, method, SdpPrecision.Double, budget: 1 << 30)).Message));
    }

    [Theory]
    [InlineData(SdpMethod.Ipm)]
    [InlineData(SdpMethod.Admm)]
    public void A_solve_that_is_cancelled_in_its_set_up_is_stopped(SdpMethod method)
    {
        var program = new SemidefiniteProgram();
        MatrixVariable x = program.AddMatrix(2);
        program.RequireEqual(x.Trace, 1);
        SdpResult result = program.Solve(new() { Method = method }, new(canceled: true));
        Assert.Equal(
            (SdpStatus.Stopped, double.PositiveInfinity, 0), (result.Status, result.Residual, result.ValueOf(x.Trace)));
        Assert.Equal(SdpStatus.Optimal, program.Solve(new() { Method = method }).Status);
    }
}
