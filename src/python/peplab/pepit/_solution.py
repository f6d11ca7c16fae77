"""Gives a solved PEPit problem its worst case and its multipliers, each when the script first asks for it.

The multipliers must be those of PEPit's own constraints, which are not always PepLab's conditions. So they come from a certificate of
PEPit's own program. So does the worst case where a class has only necessary conditions, as PepLab then reports none.
"""
from __future__ import annotations

import functools
import importlib
import json
import math
import warnings
from typing import Any, Callable, Mapping

from .._commands import certify_for_file
from .._errors import Error, PepLabWarning
from .._numbers import read_fraction
from .._results import CertifyResult
from ._formulas import ONE, Formula, Leaf, Sum, formula_of
from ._literal_model import LiteralModel
from ._named_model import Call, NamedModel
from ._problem import Problem
from ._version import PEPit
from ._writer import Writer

# PEPit needs NumPy, so it is there.
numpy: Any = importlib.import_module("numpy")

PENDING = "_peplab_pending"

# Two bounds on one worst case lie far closer than this.
AGREEMENT = 1e-4


def evaluate_on_demand() -> None:
    """Lets PEPit's eval and eval_dual fetch a value that is missing."""
    for kind in (PEPit.Point, PEPit.Expression):
        kind.eval = _fetching(kind.eval, "_value")
    for kind in (PEPit.Constraint, PEPit.PSDMatrix):
        kind.eval_dual = _fetching(kind.eval_dual, "_dual_variable_value")
    for name in ("G_value", "F_value", "residual"):
        setattr(PEPit.PEP, name, _fetching_property(name))


def _fetching(evaluate: Callable[[Any], Any], attribute: str) -> Callable[[Any], Any]:
    @functools.wraps(evaluate)
    def fetch_and_evaluate(source: Any) -> Any:
        if getattr(source, attribute) is None and hasattr(source, PENDING):
            getattr(source, PENDING)()
        return evaluate(source)

    return fetch_and_evaluate


def _fetching_property(name: str) -> property:
    def get(problem: Any) -> Any:
        if vars(problem)[name] is None and hasattr(problem, PENDING):
            vars(problem)[name] = getattr(getattr(problem, PENDING), name)()
        return vars(problem)[name]

    def put(problem: Any, value: Any) -> None:
        vars(problem)[name] = value

    return property(get, put)


class Solution:
    """What lies behind one certified bound."""

    def __init__(self, problem: Problem, model: NamedModel | LiteralModel, result: CertifyResult, settings: Mapping[str, object]) -> None:
        self._problem, self._model, self._result, self._settings = problem, model, result, settings
        # A script may have added constraints since PEPit made its lists.
        self._constraints = list(dict.fromkeys([*problem.source._list_of_prepared_constraints, *problem.constraints]))
        self._matrices = list(dict.fromkeys([*problem.source._list_of_prepared_psd, *problem.matrices]))
        self._literal_model = functools.cache(functools.partial(LiteralModel, problem))

    def attach(self) -> None:
        problem = self._problem
        for leaf in [*problem.points, *problem.scalars]:
            leaf._value = None
            setattr(leaf, PENDING, self._set_worst_case)
        for condition in [*self._constraints, *self._matrices]:
            condition._value, condition._dual_variable_value = None, None
            setattr(condition, PENDING, self._set_multipliers)
        problem.source.G_value = problem.source.F_value = problem.source.residual = None
        setattr(problem.source, PENDING, self)

    def G_value(self) -> Any:
        points = numpy.array([point.eval() for point in self._problem.points])
        return points @ points.T

    def F_value(self) -> Any:
        return numpy.array([scalar.eval() for scalar in self._problem.scalars])

    def residual(self) -> Any:
        """The multiplier of the Gram matrix: the quadratic part of the weighted sum of all constraints."""
        matrix = numpy.zeros((len(self._problem.points),) * 2)
        weighted = [(constraint.eval_dual(), constraint.expression) for constraint in self._constraints]
        for psd in self._matrices:
            weighted += zip(-psd.eval_dual().ravel(), psd.matrix_of_expressions.ravel())
        for multiplier, expression in weighted:
            for key, weight in expression.decomposition_dict.items():
                if isinstance(key, tuple):
                    matrix[key[0].counter, key[1].counter] += multiplier * weight
        return (matrix + matrix.T) / 2

    @functools.cached_property
    def _literal_result(self) -> CertifyResult:
        result = CertifyResult(certify_for_file(self._literal_model().text, {}, "worst_case", self._settings))
        own, certified = result.bound, self._result.bound
        if own is not None and certified is not None and not math.isclose(own, certified, rel_tol=AGREEMENT, abs_tol=AGREEMENT**2):
            message = f"These values are those of PEPit's own constraints, whose bound is {float(own):.6g} and not {float(certified):.6g}."
            warnings.warn(message, PepLabWarning, stacklevel=2)
        return result

    def _require_bound(self) -> None:
        if self._result.bound is None:
            raise Error(f"There is nothing to evaluate, as the problem's status is '{self._result.status}'.")

    def _set_worst_case(self) -> None:
        self._require_bound()
        model, instance = self._model, self._result.worst_case
        known = None if instance is None else _read_calls(model, instance) if isinstance(model, NamedModel) else {}
        if known is None:
            model, instance, known = self._literal_model(), self._literal_result.worst_case, {}
        if instance is None:
            raise Error("The bound is certified, but no worst case was found to evaluate.")
        evaluate = _Evaluation(model.writer, instance, known)
        for point in self._problem.points:
            # PEPit's points have as many entries as it has unknown points.
            point._value = numpy.zeros(max(len(self._problem.points), instance["dimension"]))
            point._value[:instance["dimension"]] = evaluate(formula_of(point))
        for scalar in self._problem.scalars:
            scalar._value = float(evaluate(formula_of(scalar)))
        self._problem.source.objective._value = instance["value"]

    def _set_multipliers(self) -> None:
        self._require_bound()
        model, result = self._literal_model(), self._literal_result
        if result.bound is None or result.certificate is None:
            raise Error(f"The bound is certified, but no multipliers were found for PEPit's own constraints. {result.reason}")
        proof = json.loads(result.certificate)
        if proof.get("lemmas"):
            message = "The proof first shows that some vectors are 0, and these multipliers give the bound only together with that."
            warnings.warn(message, PepLabWarning, stacklevel=3)
        for constraint in self._constraints:
            constraint._dual_variable_value = 0.0
        for matrix in self._matrices:
            matrix._dual_variable_value = numpy.zeros(matrix.shape)
        # PEPit's first constraints put its objective below each metric.
        for constraint, weight in zip(self._constraints, proof["measure_weights"]):
            constraint._dual_variable_value = _float(weight)
        for name, constraint in model.constraints.items():
            constraint._dual_variable_value = _float(proof["multipliers"].get(name, "0"))
        for name, matrix in model.matrices.items():
            for i, row in enumerate(proof.get("matrix_multipliers", {}).get(name, [])):
                for j, entry in enumerate(row):
                    matrix._dual_variable_value[i, j] = matrix._dual_variable_value[j, i] = _float(entry)


def _float(text: str) -> float:
    return float(read_fraction(text) or 0)


def _read_calls(model: NamedModel, instance: dict[str, Any]) -> dict[Formula, Any] | None:
    """The answers and values of the calls. None if PepLab has merged two calls that PEPit keeps apart, or has split points into blocks."""
    known: dict[Formula, Any] = {}
    reported = {oracle["name"]: oracle for oracle in instance["oracles"]}
    for oracle in model.oracles:
        for is_adjoint, field in ((False, "calls"), (True, "adjoint_calls")):
            calls: list[Call] = [call for call in model.calls if call.oracle is oracle and call.is_adjoint == is_adjoint]
            if len(calls) != len(reported[oracle.name][field]):
                return None
            for call, found in zip(calls, reported[oracle.name][field]):
                known[formula_of(call.answer)] = numpy.array(found["answer"], dtype=float)
                if call in model.values:
                    known[model.values[call]] = found["value"]
    parts = (part for definition in model.writer.definitions.values() for part in definition.parts())
    has_blocks = any(leaf.is_point for leaf in model.writer.definitions)
    return known if not has_blocks and all(part is ONE or part in known or isinstance(part, Leaf) for part in parts) else None


class _Evaluation:
    """The value of each of PEPit's unknowns on a worst case. One that the model never mentions is 0."""

    def __init__(self, writer: Writer, instance: dict[str, Any], known: Mapping[Formula, Any]) -> None:
        self._writer, self._instance, self._known = writer, instance, {ONE: 1.0, **known}

    def __call__(self, formula: Formula) -> Any:
        if formula in self._known:
            return self._known[formula]
        definition = self._writer.definitions.get(formula)
        if isinstance(definition, Sum):
            return sum(float(self._writer.constants.product([weight]).value) * self(part) for weight, part in definition.terms)
        return self._instance["points" if formula.is_point else "values"].get(self._writer.names.get(formula), 0.0)
