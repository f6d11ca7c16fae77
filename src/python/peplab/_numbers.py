"""Python's numbers as exact fractions, and fractions as text."""
from __future__ import annotations

import math
import numbers
from decimal import Decimal
from fractions import Fraction
from typing import Iterator

from ._errors import InputError

# The relative error of a few floating-point operations, as in 0.1 * 3.
NOISE = Fraction(1, 2**50)

# A random float comes within a relative error e of some p/q with p·q·e near 1. Below this, the fraction is no coincidence.
COINCIDENCE = Fraction(1, 10**5)

# A float with no more digits than this was typed as a decimal.
TYPED_DIGITS = 12


def short_fraction(value: float) -> Fraction | None:
    """The short fraction or decimal that a float stands for, such as 1/3 or 0.1; None for one such as sqrt(2)."""
    exact = Fraction(value)
    fraction = fraction_near(exact, NOISE * abs(exact))
    if fraction is not None:
        return fraction
    if value.is_integer() and abs(value) < 2**53:
        return exact
    digits = f"{value:.{TYPED_DIGITS}g}"
    return Fraction(digits) if float(digits) == value else None


def fraction_near(value: Fraction, error: Fraction) -> Fraction | None:
    """A fraction within this error of the value, if it is too short for that to be a coincidence."""
    for candidate in _convergents(value):
        if abs(candidate.numerator) * candidate.denominator * error > COINCIDENCE * abs(value):
            break
        if abs(candidate - value) <= error:
            return candidate
    return None


def _convergents(value: Fraction) -> Iterator[Fraction]:
    """Those of the continued fraction, which are the best approximations for their size."""
    dividend, divisor = value.numerator, value.denominator
    p, q, p_before, q_before = 1, 0, 0, 1
    while divisor:
        quotient, remainder = divmod(dividend, divisor)
        p, q, p_before, q_before = quotient * p + p_before, quotient * q + q_before, p, q
        dividend, divisor = divisor, remainder
        yield Fraction(p, q)


def exact_number(name: str, value: object) -> tuple[Fraction, bool]:
    """The fraction that a number means, and whether it had to be rounded to get one."""
    if isinstance(value, numbers.Rational):
        return Fraction(int(value.numerator), int(value.denominator)), False
    if not isinstance(value, (numbers.Real, Decimal)) or not math.isfinite(value):
        raise InputError(f"{name} must be a finite number, not {value!r}.")
    if isinstance(value, Decimal):
        return Fraction(value), False
    # The printed digits of a single-precision 0.1 are 0.1.
    digits = str(value)
    short = short_fraction(float(digits))
    return (Fraction(digits), True) if short is None else (short, False)


def read_fraction(text: str | None) -> Fraction | None:
    """Goes through Decimal, since int refuses a text of over 4,300 digits."""
    if text is None:
        return None
    numerator, _, denominator = text.partition("/")
    return Fraction(Decimal(numerator)) / Fraction(Decimal(denominator or 1))


def write_fraction(value: Fraction) -> str:
    numerator, denominator = (f"{Decimal(part):f}" for part in (value.numerator, value.denominator))
    return numerator if denominator == "1" else f"{numerator}/{denominator}"


def float_above(value: Fraction) -> float:
    """The least float that is at least the value, so that a bound stays one."""
    nearest = float(value)
    return nearest if nearest >= value else math.nextafter(nearest, math.inf)
