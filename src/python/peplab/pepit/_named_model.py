"""Restates a PEPit problem with PepLab's classes, call by call."""
from __future__ import annotations

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Iterator

from .._errors import InputError
from ._classes import MIXES, MIXES_WARNING, Class, class_of
from ._formulas import Applied, Formula, Sum, difference, formula_of, inner_product
from ._problem import Problem
from ._version import PEPit
from ._writer import Writer


@dataclass(frozen=True)
class Oracle:
    source: Any
    name: str
    kind: Class


@dataclass(frozen=True, eq=False)
class Call:
    """One of PEPit's triplets. It has already split those of a sum among its terms."""

    oracle: Oracle
    is_adjoint: bool
    point: Any
    answer: Any
    value: Any

    @property
    def is_solution(self) -> bool:
        return not self.answer.decomposition_dict and not self.is_adjoint

    def age(self) -> tuple[int, bool]:
        """Sorts calls as the script made them: by their latest unknown, and first the call that brought it."""
        latest = max((leaf.counter for point in (self.point, self.answer) for leaf in point.decomposition_dict), default=-1)
        return latest, not (self.answer.get_is_leaf() and self.answer.counter == latest)


class NamedModel:
    """The model's text, and what is needed to read a worst case back."""

    def __init__(self, problem: Problem) -> None:
        self.warnings: list[str] = []
        # The formula f(x) of each call of a function.
        self.values: dict[Call, Formula] = {}
        self._problem = problem
        self.writer = Writer(self._roots())
        self._partitions = {partition: self._declare_partition(partition) for partition in problem.partitions}
        self.oracles = self._name_oracles()
        self.calls = sorted(self._calls(), key=Call.age)
        for call in self.calls:
            self._wish_names(call)

        self._write_oracles()
        self._write_calls()
        self._write_assumptions()
        for metric in problem.metrics:
            self.writer.lines.append(f"maximize {self.writer.write(formula_of(metric))}")
        self.text = self.writer.text("Translated from a PEPit problem.")

    def _roots(self) -> Iterator[Formula]:
        problem = self._problem
        triplets = [member for function in problem.functions for triplet in function.list_of_points for member in triplet[:2]]
        entries = [entry for matrix in problem.matrices for entry in matrix.matrix_of_expressions.flat]
        return map(formula_of, [*triplets, *entries, *problem.metrics, *(constraint.expression for constraint in problem.constraints)])

    def _declare_partition(self, partition: Any) -> str:
        name = self.writer.new_name("P", "P")
        self.writer.lines.append(f"{name} = partition({partition.get_nb_blocks()})")
        for point, blocks in partition.blocks_dict.items():
            # The last block is the point less the others.
            for number, block in enumerate(blocks[:-1], start=1):
                self.writer.definitions[formula_of(block)] = Applied(f"block({name}, {number}, {{}})", formula_of(point), is_point=True)
        return name

    def _name_oracles(self) -> list[Oracle]:
        adjoints = [function.T for function in self._problem.functions if type(function).__name__ == "LinearOperator"]
        oracles = []
        for function in self._problem.functions:
            if function not in adjoints:
                kind = class_of(function)
                stem = "f" if kind.keyword == "function" else "A"
                is_alone = len(self._problem.functions) - len(adjoints) == 1
                oracles.append(Oracle(function, self.writer.new_name(stem, function.get_name() or (stem if is_alone else None)), kind))
        return oracles

    def _calls(self) -> Iterator[Call]:
        for oracle in self.oracles:
            yield from (Call(oracle, False, *triplet) for triplet in oracle.source.list_of_points)
            if oracle.kind.name == "linear":
                yield from (Call(oracle, True, *triplet) for triplet in oracle.source.T.list_of_points)

    def _wish_names(self, call: Call) -> None:
        is_optimum = call.point in self._problem.stationary_points
        self.writer.wish(formula_of(call.point), "x", call.point.get_name() or ("xs" if is_optimum else None))
        if call.answer.get_is_leaf():
            self.writer.wish(formula_of(call.answer), "g", call.answer.get_name())

    def _write_oracles(self) -> None:
        for oracle in self.oracles:
            kind = oracle.kind
            arguments = [self._argument(oracle, name) for name in kind.arguments]
            self.writer.lines.append(f"{kind.keyword} {oracle.name} : {kind.name}({', '.join(filter(None, [*arguments, kind.extra]))})")
            if kind.extra == MIXES:
                self.warnings.append(f"{type(oracle.source).__name__} {MIXES_WARNING}")
        self.writer.lines.append("")

    def _argument(self, oracle: Oracle, name: str) -> str | None:
        value = getattr(oracle.source, name)
        is_optional = oracle.kind.name in ("indicator", "support") or name == "alpha"
        if isinstance(value, PEPit.BlockPartition):
            return f"P = {self._partitions[value]}"
        if isinstance(value, PEPit.Point):
            return None if oracle.source.R == math.inf else f"{name} = {self.writer.write(formula_of(value))}"
        if oracle.kind.name == "block_smooth_convex":
            return f"{name} = [{', '.join(map(self.writer.number, value if isinstance(value, list) else [value]))}]"
        if value is None or value == math.inf:
            if not is_optional:
                raise InputError(f"{type(oracle.source).__name__} with {name} = {value} cannot be translated.")
            return None
        return f"{name} = {self.writer.number(value)}"

    def _write_calls(self) -> None:
        for call in self.calls:
            if call.is_solution:
                self._write_solution(call)
            else:
                self._write_call(call)
        self.writer.lines.append("")

        # A sum's value is an unknown, of which its last term has the rest. So the other terms' values come first.
        stated = set()
        for call in sorted(self.calls, key=lambda call: not call.value.get_is_leaf()):
            place = (call.oracle.name, _key(call.point), _key(call.value))
            if call.oracle.kind.keyword == "function" and place not in stated:
                stated.add(place)
                self._state_value(call)

    def _write_solution(self, call: Call) -> None:
        writer, oracle, point = self.writer, call.oracle, formula_of(call.point)
        # PEPit's point is only stationary, and PepLab's minimizer is global.
        is_convex = oracle.kind.name != "smooth" and getattr(oracle.source, "mu", 0) >= 0
        solution = (
            f"zero({oracle.name})" if oracle.kind.keyword == "operator"
            else f"minimizer({oracle.name})" if is_convex
            else f"zero(subdifferential({oracle.name}))")
        if writer.is_free(point):
            writer.assign(point, solution)
        elif oracle.kind.has_minimizer:
            writer.lines.append(f"assume sqnorm({solution} - {writer.write(point)}) <= 0")
        else:
            self._write_call(call)

    def _write_call(self, call: Call) -> None:
        writer, name, answer = self.writer, call.oracle.name, formula_of(call.answer)
        point = writer.write(formula_of(call.point))
        text = (
            f"adjoint({name}, {point})" if call.is_adjoint
            else f"grad({name}, {point})" if call.oracle.kind.keyword == "function"
            else f"{name}({point})")
        if writer.is_free(answer):
            writer.assign(answer, text)
        else:
            writer.lines.append(f"assume {writer.write(answer)} in {text}")

    def _state_value(self, call: Call) -> None:
        """Solves "PEPit's value = f(x)" for one of its unknowns, so that the model needs neither the unknown nor the equation."""
        self.values[call] = value = Applied(f"{call.oracle.name}({{}})", formula_of(call.point))
        weights = self._linear_form(formula_of(call.value))
        free = [leaf for leaf in weights if self.writer.is_free(leaf)]
        if not free:
            self.writer.assume(difference(value, formula_of(call.value)), "==")
            return
        unknown = free[0]
        for other in free[1:]:
            # Solving for it later could define it by itself.
            self.writer.write(other)
        rest = [(-weight / weights[unknown], part) for part, weight in weights.items() if part is not unknown]
        self.writer.definitions[unknown] = Sum([(1 / weights[unknown], value), *rest], is_point=False)

    def _linear_form(self, formula: Formula) -> dict[Formula, Fraction]:
        weights: dict[Formula, Fraction] = {}
        pending = [(Fraction(1), formula)]
        while pending:
            factor, part = pending.pop()
            if isinstance(part, Sum):
                pending += [(factor * self.writer.constants.product([weight]).value, inner) for weight, inner in part.terms]
            else:
                weights[part] = weights.get(part, Fraction(0)) + factor
        return {part: weight for part, weight in weights.items() if weight}

    def _write_assumptions(self) -> None:
        for call in self.calls:
            displacement = getattr(call.oracle.source, "v", None) if call.oracle.kind.name == "nonexpansive" else None
            if displacement is not None:
                v, step = formula_of(displacement), difference(formula_of(call.point), formula_of(call.answer))
                self.writer.wish(v, "v", displacement.get_name())
                self.writer.assume(difference(inner_product(v, v), inner_product(step, v)), "<=", "The infimal displacement")
        added = [constraint for partition in self._problem.partitions for constraint in _added_constraints(partition)]
        for constraint in [*self._problem.constraints, *added]:
            self.writer.assume_constraint(constraint)
        for matrix in self._problem.matrices:
            self.writer.assume_matrix(matrix, imposes_symmetry=True)


def _key(source: Any) -> frozenset[tuple[int, float]]:
    """Equal for the points, or the values, that PEPit takes to be equal."""
    return frozenset((id(leaf), weight) for leaf, weight in source.decomposition_dict.items())


def _added_constraints(partition: Any) -> list[Any]:
    """Those of the script. PEPit's own say that two different blocks are orthogonal, which a partition does already."""
    numbers = {formula_of(block): number for blocks in partition.blocks_dict.values() for number, block in enumerate(blocks)}

    def is_orthogonality(constraint: Any) -> bool:
        excess = formula_of(constraint.expression)
        terms = [part for weight, part in excess.terms if weight != 0] if isinstance(excess, Sum) else []
        factors = [numbers.get(factor) for factor in terms[0].parts()] if len(terms) == 1 and isinstance(terms[0], Applied) else []
        return len(set(factors) - {None}) == 2

    return [constraint for constraint in partition.list_of_constraints if constraint.activated and not is_orthogonality(constraint)]
