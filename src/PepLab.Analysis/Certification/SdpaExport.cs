using PepLab.Analysis.Formulation;
using PepLab.Analysis.Reduction;
using PepLab.Analysis.Scaling;
using PepLab.Analysis.Solving;
using PepLab.Modeling;
using PepLab.Sdp;

namespace PepLab.Analysis;

/// <summary>Writes a problem for other solvers.</summary>
internal static class SdpaExport
{
    /// <summary>
    /// The SDPA sparse file of the scaled problem with all its constraints. Its optimum is the worst case.
    /// </summary>
    public static string ToText(PepProblem problem, CancellationToken cancellation)
    {
        GramProblem gramProblem =
            ForcedZeroPoints.Reduce(GramProblem.Of(problem, problem.BuildConditions()), cancellation).GramProblem;
        ExactProgram program = new SolverRunner(new(), cancellation).FirstProgram(gramProblem, ConstraintChoice.All);
        double[] sizes = UnitGuess.BasisSizes(program);
        Face face = Face.Structural(program, sizes);
        var scaled = new ScaledProgram(
            face.IsEmpty ? Face.Whole(program, sizes, []) : face,
            new ProgramScaling(gramProblem, sizes));
        return scaled.Face.IsEmpty
            ? throw new InputException(
                "The measure holds a function value that nothing bounds, so there is no finite problem to export.")
            : SdpaWriter.Write(scaled.Problem with { Objective = new([], [new(0, scaled.ObjectiveSize)]) });
    }
}
