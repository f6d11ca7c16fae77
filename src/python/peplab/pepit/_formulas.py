"""Records how each of PEPit's points and expressions was written.

PEPit multiplies its floats out at once, which loses both the short fractions and the form of the recurrence. The record is kept
beside its objects, and changes none of their numbers.
"""
from __future__ import annotations

import functools
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Callable, Iterable, Union

from ._version import PEPit

RECORD = "_peplab_formula"


@dataclass(frozen=True)
class Reciprocal:
    divisor: float


Weight = Union[float, Fraction, Reciprocal]


class Formula:
    """A point or a scalar expression. Two formulas are the same only if they are one object."""

    is_point = False

    def parts(self) -> Iterable[Formula]:
        return ()

    def __deepcopy__(self, memo: object) -> Formula:
        """To PEPit, the copy of an unknown is the same unknown."""
        return self


ONE = Formula()


class Leaf(Formula):
    """One of PEPit's unknowns."""

    def __init__(self, source: Any) -> None:
        self.source = source
        self.is_point = isinstance(source, PEPit.Point)


class Sum(Formula):
    def __init__(self, terms: Iterable[tuple[Weight, Formula]], is_point: bool) -> None:
        self.terms = tuple(terms)
        self.is_point = is_point

    def parts(self) -> Iterable[Formula]:
        return [part for _, part in self.terms]


class Applied(Formula):
    """A function of the model language, such as ``dot({}, {})``, and its arguments."""

    def __init__(self, template: str, *arguments: Formula, is_point: bool = False) -> None:
        self.template = template
        self.arguments = arguments
        self.is_point = is_point

    def parts(self) -> Iterable[Formula]:
        return self.arguments


def inner_product(left: Formula, right: Formula) -> Formula:
    return Applied("sqnorm({})", left) if left is right else Applied("dot({}, {})", left, right)


def difference(left: Formula, right: Formula) -> Formula:
    return Sum([(1, left), (-1, right)], left.is_point)


def formula_of(source: Any) -> Formula:
    """What was recorded, or else the multiplied-out form, as of an object that is older than the import."""
    formula: Formula | None = getattr(source, RECORD, None)
    if formula is None:
        if source.get_is_leaf():
            formula = Leaf(source)
        else:
            terms = [(weight, _formula_of_key(key)) for key, weight in source.decomposition_dict.items()]
            formula = Sum(terms, isinstance(source, PEPit.Point))
        setattr(source, RECORD, formula)
    return formula


def _formula_of_key(key: Any) -> Formula:
    if isinstance(key, tuple):
        return inner_product(*map(formula_of, key))
    return ONE if isinstance(key, int) else formula_of(key)


def _added(left: Any, right: Any) -> Formula:
    first = formula_of(left)
    return Sum([(1, first), (right, ONE) if isinstance(right, (int, float)) else (1, formula_of(right))], first.is_point)


def _multiplied(source: Any, factor: Any) -> Formula:
    formula = formula_of(source)
    if isinstance(factor, PEPit.Point):
        return inner_product(formula, formula_of(factor))
    return Sum([(factor, formula)], formula.is_point)


def _divided(source: Any, divisor: float) -> Formula:
    return _multiplied(source, Reciprocal(divisor))


def _recording(operation: Callable[..., Any], describe: Callable[[Any, Any], Formula]) -> Callable[..., Any]:
    @functools.wraps(operation)
    def record(source: Any, *arguments: Any, **keywords: Any) -> Any:
        result = operation(source, *arguments, **keywords)
        setattr(result, RECORD, describe(source, *arguments, *keywords.values()))
        return result

    return record


def _recording_leaves(start: Callable[..., None]) -> Callable[..., None]:
    @functools.wraps(start)
    def record(source: Any, *arguments: Any, **keywords: Any) -> None:
        start(source, *arguments, **keywords)
        if source.get_is_leaf():
            setattr(source, RECORD, Leaf(source))

    return record


def start_recording() -> None:
    """PEPit's other operators are written with these three."""
    for kind in (PEPit.Point, PEPit.Expression):
        kind.__init__ = _recording_leaves(kind.__init__)
        kind.__add__ = _recording(kind.__add__, _added)
        kind.__rmul__ = _recording(kind.__rmul__, _multiplied)
        kind.__truediv__ = _recording(kind.__truediv__, _divided)
