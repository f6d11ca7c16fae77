"""Restates PEPit's own semidefinite program, with no classes: each of its constraints is one assumption."""
from __future__ import annotations

from typing import Any

from ._formulas import formula_of
from ._problem import Problem
from ._writer import Writer


class LiteralModel:
    """The model's text, and the name that a certificate has for each of PEPit's constraints and matrices."""

    def __init__(self, problem: Problem) -> None:
        self.warnings = ["Some conditions of a class are deactivated, so a worst case need not be a member of that class."]
        constraints, matrices = [*problem.constraints, *problem.class_constraints], [*problem.matrices, *problem.class_matrices]
        # A linear operator that is never called has a matrix with no rows.
        matrices = [matrix for matrix in matrices if matrix.shape[0] > 0]
        entries = [entry for matrix in matrices for entry in matrix.matrix_of_expressions.flat]
        self.writer = Writer(map(formula_of, [*(constraint.expression for constraint in constraints), *entries, *problem.metrics]))

        self.constraints: dict[str, Any] = {f"assume({number})": constraint for number, constraint in enumerate(constraints, start=1)}
        self.matrices: dict[str, Any] = {f"psd({number})": matrix for number, matrix in enumerate(matrices, start=1)}
        for constraint in constraints:
            self.writer.assume_constraint(constraint)
        for matrix in matrices:
            # The other conditions of a class make its matrices symmetric.
            self.writer.assume_matrix(matrix, imposes_symmetry=matrix in problem.matrices)
        for metric in problem.metrics:
            self.writer.lines.append(f"maximize {self.writer.write(formula_of(metric))}")
        self.text = self.writer.text("The semidefinite program of a PEPit problem, constraint by constraint.")
