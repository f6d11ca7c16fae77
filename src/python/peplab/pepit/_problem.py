"""The parts of a PEPit problem."""
from __future__ import annotations

import functools
from typing import Any

from .._errors import InputError
from ._version import PEPit

REGISTERS = "_peplab_registers"


def remember_registers() -> None:
    """PEPit keeps functions and partitions in lists that each new problem replaces, so each problem now holds on to its own."""
    start = PEPit.PEP.__init__

    @functools.wraps(start)
    def start_and_remember(problem: Any, *arguments: Any, **keywords: Any) -> None:
        start(problem, *arguments, **keywords)
        setattr(problem, REGISTERS, _current_registers())

    PEPit.PEP.__init__ = start_and_remember


def _current_registers() -> tuple[list[Any], ...]:
    return (
        PEPit.Function.list_of_functions, PEPit.BlockPartition.list_of_partitions,
        PEPit.Point.list_of_leaf_points, PEPit.Expression.list_of_leaf_expressions)


class Problem:
    """What a script has stated so far, without what it has deactivated."""

    def __init__(self, source: Any) -> None:
        if not isinstance(source, PEPit.PEP):
            raise InputError(f"Expected a PEPit problem, not {type(source).__name__}.")
        self.source = source
        registers: tuple[list[Any], ...] = getattr(source, REGISTERS, _current_registers())
        functions, self.partitions, self.points, self.scalars = registers
        self.is_latest = functions is PEPit.Function.list_of_functions
        if not all(function in functions for function in source.list_of_functions):
            raise InputError("PEPit has forgotten this problem's parts for a later one's. Import peplab.pepit before building it.")
        if not source.list_of_performance_metrics:
            raise InputError("The PEPit problem has no performance metric.")

        self.functions = [function for function in functions if function.get_is_leaf()]
        self.stationary_points = [point for function in functions for point, _, _ in function.list_of_stationary_points]
        owners = [source, *functions]
        self.constraints = [constraint for owner in owners for constraint in owner.list_of_constraints if constraint.activated]
        self.matrices = [matrix for owner in owners for matrix in owner.list_of_psd if matrix.activated]
        self.metrics = list(source.list_of_performance_metrics)

        # PEPit makes the conditions of the classes and partitions when it first solves the problem.
        constraints = [constraint for function in self.functions for constraint in function.list_of_class_constraints]
        constraints += [constraint for partition in self.partitions for constraint in partition.list_of_constraints]
        matrices = [matrix for function in self.functions for matrix in function.list_of_class_psd]
        self.class_constraints = [constraint for constraint in constraints if constraint.activated]
        self.class_matrices = [matrix for matrix in matrices if matrix.activated]
        self.has_whole_classes = all(condition.activated for condition in [*constraints, *matrices])
