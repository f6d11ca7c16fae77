"""Writes formulas as the lines of a model, and gives a name to each that is used twice."""
from __future__ import annotations

import itertools
import re
from collections import Counter
from typing import Any, Iterable, Iterator, Sequence

from .._numbers import write_fraction
from ._constants import Constants, sum_text
from ._formulas import ONE, Applied, Formula, Leaf, Sum, Weight, difference, formula_of

# A longer part gets a line of its own, which also keeps the nesting shallow.
LONGEST_PART = 160

# The words that these models use, which a script's own names must not hide.
RESERVED = frozenset("""
    adjoint and assume block by claim class def dot else for function grad hint if in maximize minimizer not operator or param
    partition pi point print psd require return scalar sqnorm subdifferential tune zero""".split())


class Writer:
    """The text of one model."""

    def __init__(self, roots: Iterable[Formula]) -> None:
        """The roots are all the formulas that will be written."""
        self.lines: list[str] = []
        self.constants = Constants(lambda: self.new_name("c"))
        # Unknowns of PEPit's that the model computes, such as a function's value.
        self.definitions: dict[Formula, Formula] = {}
        self.names: dict[Formula, str] = {}
        self._wishes: dict[Formula, tuple[str, str | None]] = {}
        self._taken = set(RESERVED)
        self._counters: dict[str, Iterator[int]] = {}
        self._uses = _count_uses(roots)

    def text(self, title: str) -> str:
        rounding = []
        if self.constants.rounded:
            remark = "# These floats of the script are no short fractions, so the model is about their rounded values."
            rounding = [remark, *self.constants.lines, ""]
        return re.sub(r"\n{3,}", "\n\n", "\n".join([f"# {title}", *rounding, *self.lines])).rstrip() + "\n"

    def new_name(self, stem: str, wish: str | None = None) -> str:
        """The script's own name for a thing if it can be used, and otherwise the stem and a number."""
        name = re.sub(r"\W+", "_", str(wish or ""), flags=re.ASCII).strip("_")[:40]
        while not name[:1].isalpha() or name in self._taken:
            name = f"{stem}{next(self._counters.setdefault(stem, itertools.count()))}"
        self._taken.add(name)
        return name

    def wish(self, formula: Formula, stem: str, name: str | None) -> None:
        """Asks for a formula to be named when it is written."""
        self._wishes.setdefault(formula, (stem, name))

    def is_free(self, formula: Formula) -> bool:
        """Whether this is an unknown about which nothing has been said yet."""
        return isinstance(formula, Leaf) and formula not in self.names and formula not in self.definitions

    def assign(self, formula: Formula, text: str) -> str:
        own_name = formula.source.get_name() if isinstance(formula, Leaf) else None
        self.names[formula] = self.new_name(*self._wishes.get(formula, ("v" if formula.is_point else "s", own_name)))
        self.lines.append(f"{self.names[formula]} = {text}")
        return self.names[formula]

    def write(self, root: Formula) -> str:
        """The text of a formula, after the lines for the names in it. It has no recursion, since a long run nests deeply."""
        texts: dict[Formula, str] = {}
        pending = [root]
        while pending:
            formula = pending[-1]
            missing = [] if formula in self.names else [part for part in self._parts(formula) if part not in texts]
            if missing:
                pending.extend(reversed(missing))
                continue
            pending.pop()
            if formula not in texts:
                texts[formula] = self.names.get(formula) or self._compose(formula, texts, is_root=formula is root)
        return texts[root]

    def number(self, value: float) -> str:
        coefficient = self.constants.product([value])
        return coefficient.text() if coefficient.is_rounded else write_fraction(coefficient.value)

    def assume(self, excess: Formula, relation: str, remark: str | None = None) -> None:
        """States excess <= 0 or excess == 0, with the negative terms on the right."""
        whole = Sum([(1, excess)], is_point=False)
        terms = self._terms(whole, {part: self.write(part) for part in self._parts(whole)})
        left = sum_text([term for term in terms if not term.startswith("-")])
        right = sum_text([term[1:] for term in terms if term.startswith("-")])
        comment = "  # " + re.sub(r"[^ -~]", "?", remark) if remark else ""
        self.lines.append(f"assume {left} {relation} {right}{comment}")

    def assume_constraint(self, constraint: Any) -> None:
        name = str(constraint.get_name())
        remark = None if re.fullmatch(r"Constraint \d+", name) else name
        self.assume(formula_of(constraint.expression), "==" if constraint.equality_or_inequality == "equality" else "<=", remark)

    def assume_matrix(self, matrix: Any, imposes_symmetry: bool) -> None:
        """The symmetric part is semidefinite. PEPit's solvers also equate the two entries across the diagonal."""
        rows, unequal = [], []
        for i in range(matrix.shape[0]):
            row = []
            for j in range(i + 1):
                below, above = formula_of(matrix[i, j]), formula_of(matrix[j, i])
                lower, upper = self.write(below), self.write(above)
                row.append(lower if lower == upper else f"({lower} + {upper}) / 2")
                if lower != upper and imposes_symmetry:
                    unequal.append(difference(below, above))
            rows.append(f"[{', '.join(row)}]")
        self.lines.append("assume psd([\n  " + ",\n  ".join(rows) + "])")
        for excess in unequal:
            self.assume(excess, "==", "The matrix is symmetric")

    def _parts(self, formula: Formula) -> Sequence[Formula]:
        if formula in self.definitions:
            return [self.definitions[formula]]
        return [part for _, part in self._summands(formula)] if isinstance(formula, Sum) else list(formula.parts())

    def _has_own_line(self, formula: Formula) -> bool:
        is_empty = isinstance(formula, Sum) and not formula.terms
        return formula in self.names or (not is_empty and (formula in self._wishes or self._uses[formula] > 1))

    def _summands(self, whole: Sum) -> list[tuple[tuple[Weight, ...], Formula]]:
        """The terms as the script has them. PEPit's operators take two at a time, and write a - b as a + (-1)·b."""
        found = []
        pending: list[tuple[tuple[Weight, ...], Formula]] = [((weight,), part) for weight, part in reversed(whole.terms)]
        while pending:
            weights, part = pending.pop()
            sign = (-1,) * (weights.count(-1) % 2)
            weights = (*sign, *(weight for weight in weights if weight not in (1, -1)))
            if 0 in weights:
                continue
            if isinstance(part, Sum) and not self._has_own_line(part) and (len(part.terms) <= 1 or not weights):
                pending.extend(((*weights, weight), inner) for weight, inner in reversed(part.terms))
            else:
                found.append((weights, part))
        return found

    def _terms(self, whole: Sum, texts: dict[Formula, str]) -> list[str]:
        summands = self._summands(whole)
        coefficients = self.constants.of_sum([weights for weights, _ in summands])
        return [
            coefficient.text(None if part is ONE else _operand(texts[part]))
            for coefficient, (_, part) in zip(coefficients, summands)]

    def _compose(self, formula: Formula, texts: dict[Formula, str], is_root: bool) -> str:
        if formula in self.definitions:
            text = texts[self.definitions[formula]]
            is_short = _operand(text) == text and not formula.is_point
            return text if is_short else self.assign(formula, text)
        if isinstance(formula, Leaf):
            return self.assign(formula, "point()" if formula.is_point else "scalar()")
        if isinstance(formula, Sum):
            text = sum_text(self._terms(formula, texts))
        elif isinstance(formula, Applied):
            text = formula.template.format(*(texts[argument] for argument in formula.arguments))
        else:
            return "1"
        needs_line = self._has_own_line(formula) or (len(text) > LONGEST_PART and not is_root)
        return self.assign(formula, text) if needs_line else text


def _operand(text: str) -> str:
    """In parentheses, unless it is a name or one call."""
    depth = 0
    for letter in text:
        depth += (letter == "(") - (letter == ")")
        if depth == 0 and letter in " -/":
            return f"({text})"
    return text


def _count_uses(roots: Iterable[Formula]) -> Counter[Formula]:
    uses: Counter[Formula] = Counter()
    pending = list(roots)
    while pending:
        formula = pending.pop()
        uses[formula] += 1
        if uses[formula] == 1:
            pending.extend(formula.parts())
    return uses
