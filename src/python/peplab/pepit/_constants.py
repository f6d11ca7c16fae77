"""The floats of a script as exact numbers.

A float that is no short fraction is rounded, and becomes a named constant. Rounding a and 1 - a apart would make an average depend
on the origin, and its worst case infinite. So a float that is a simple combination of earlier ones is written as that combination.
"""
from __future__ import annotations

import itertools
import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Callable, Iterator, Sequence

from .._errors import InputError
from .._numbers import NOISE, fraction_near, short_fraction, write_fraction
from ._formulas import Reciprocal, Weight

# No float is moved by more than this share of its size, however well a combination fits.
LARGEST_ERROR = Fraction(1, 10**10)

# How many of the latest constants, and of a sum's other coefficients, a float is compared with in the costlier ways.
NEIGHBOURS = 12


@dataclass(frozen=True)
class Coefficient:
    """A fraction times and over named constants, and its exact value."""

    fraction: Fraction = Fraction(1)
    factors: tuple[str, ...] = ()
    divisors: tuple[str, ...] = ()
    value: Fraction = Fraction(1)

    @staticmethod
    def of(fraction: Fraction) -> Coefficient:
        return Coefficient(fraction, value=fraction)

    @property
    def is_rounded(self) -> bool:
        return bool(self.factors or self.divisors)

    def __mul__(self, other: Coefficient) -> Coefficient:
        return Coefficient(
            self.fraction * other.fraction, self.factors + other.factors, self.divisors + other.divisors, self.value * other.value)

    def __neg__(self) -> Coefficient:
        return self * Coefficient.of(Fraction(-1))

    def inverse(self) -> Coefficient:
        return Coefficient(1 / self.fraction, self.divisors, self.factors, 1 / self.value)

    def text(self, operand: str | None = None) -> str:
        """Its product with an operand, or the number alone."""
        size = abs(self.fraction)
        words = [*([] if size == 1 else [write_fraction(size)]), *self.factors]
        number = " / ".join([" * ".join(words) or "1", *self.divisors])
        product = number if operand is None else operand if number == "1" else f"{number} * {operand}"
        return f"-{product}" if self.fraction < 0 else product


def sum_text(terms: Sequence[str]) -> str:
    later = [f"- {term[1:]}" if term.startswith("-") else f"+ {term}" for term in terms[1:]]
    return " ".join([terms[0], *later]) if terms else "0"


class Constants:
    """The rounded floats of one model, and the lines that define them."""

    def __init__(self, new_name: Callable[[], str]) -> None:
        self.lines: list[str] = []
        self.rounded: list[float] = []
        self._new_name = new_name
        self._known: dict[float, Coefficient] = {}
        self._named: list[Coefficient] = []

    def product(self, weights: Sequence[Weight]) -> Coefficient:
        return self.of_sum([weights])[0]

    def of_sum(self, products: Sequence[Sequence[Weight]]) -> list[Coefficient]:
        """The coefficients of one sum, each a product of weights."""
        found = {index: self._multiply(weights, []) for index, weights in enumerate(products) if not any(map(self._is_new, weights))}
        for index, weights in enumerate(products):
            if index not in found:
                found[index] = self._multiply(weights, list(found.values()))
        return [found[index] for index in range(len(products))]

    def _multiply(self, weights: Sequence[Weight], others: Sequence[Coefficient]) -> Coefficient:
        product = Coefficient()
        for weight in weights:
            if isinstance(weight, Reciprocal):
                product *= self._read(weight.divisor, []).inverse()
            else:
                product *= self._read(weight, others)
        return product

    def _is_new(self, weight: Weight) -> bool:
        return self._look_up(weight.divisor if isinstance(weight, Reciprocal) else weight) is None

    def _look_up(self, number: float | Fraction) -> Coefficient | None:
        if isinstance(number, (int, Fraction)):
            return Coefficient.of(Fraction(number))
        number = float(number)
        if not math.isfinite(number):
            raise InputError(f"The PEPit problem has the coefficient {number}, which is not a finite number.")
        if number not in self._known:
            short = short_fraction(number)
            if short is None:
                return None
            self._known[number] = Coefficient.of(short)
        return self._known[number]

    def _read(self, number: float | Fraction, others: Sequence[Coefficient]) -> Coefficient:
        known = self._look_up(number)
        if known is not None:
            return known
        number = float(number)
        exact = Fraction(number)
        error = LARGEST_ERROR * abs(exact)
        fits = (terms for terms in self._combinations(exact, others) if abs(_total(terms) - exact) <= error)
        terms = next(fits, None)
        value = Fraction(repr(number)) if terms is None else _total(terms)
        name = self._new_name()
        definition = repr(number) if terms is None else sum_text([term.text() for term in terms if term.value])
        self.lines.append(f"{name} = {definition}")
        self.rounded.append(number)
        self._known[number] = Coefficient(factors=(name,), value=value)
        self._named.append(self._known[number])
        return self._known[number]

    def _combinations(self, exact: Fraction, others: Sequence[Coefficient]) -> Iterator[list[Coefficient]]:
        """Sums that equal the float up to its noise, with those first that keep the weights of its own sum whole."""
        near = others[-NEIGHBOURS:]
        groups = itertools.chain(
            [others, [other for other in others if other.is_rounded]],
            itertools.combinations(near, 2),
            ([other] for other in [*near, *reversed(self._named)]))
        for group in filter(None, groups):
            noise = float(NOISE) * len(group) * max(1, abs(float(exact)), *(abs(float(term.value)) for term in group))
            total = math.fsum(term.value for term in group)
            for sign in (1, -1):
                rest = float(exact) - sign * total
                if abs(rest - round(rest)) <= noise:
                    yield [Coefficient.of(Fraction(round(rest))), *(term if sign > 0 else -term for term in group)]

        # A difference such as 1 - 0.9999 has the error of its larger operand.
        fraction = fraction_near(exact, NOISE * max(4 * abs(exact), Fraction(1)))
        if fraction is not None:
            yield [Coefficient.of(fraction)]
        for constant in self._named[-NEIGHBOURS:]:
            for base in (constant, constant.inverse()):
                ratio = fraction_near(exact / base.value, NOISE * abs(exact / base.value))
                if ratio is not None:
                    yield [Coefficient.of(ratio) * base]


def _total(terms: Sequence[Coefficient]) -> Fraction:
    return sum((term.value for term in terms), Fraction(0))
