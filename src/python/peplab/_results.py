"""The results of the commands, and how a notebook shows them."""
from __future__ import annotations

import json
from fractions import Fraction
from pathlib import Path
from typing import Any, Callable, Iterator, Mapping, Sequence

from ._call import FilePath, Reply
from ._errors import InputError
from ._numbers import read_fraction
from ._typeset import code_markdown, formula_latex, number_latex, number_text, text_latex, text_markdown

# A notebook shows the worst case of a run that took no longer than this, since drawing it takes a second run.
QUICK_SECONDS = 2


class Result:
    """What every command answers. Each field of the command's JSON is also an attribute."""

    def __init__(self, reply: Reply) -> None:
        self.json = reply.fields
        self.exit_code = reply.exit_code
        self.warnings = reply.warnings
        self.reason: str | None = reply.fields.get("reason")
        self._files = dict(reply.files)

    def __getattr__(self, name: str) -> Any:
        if name not in vars(self).get("json", ()):
            raise AttributeError(f"{type(self).__name__} has no attribute {name!r}")
        return self.json[name]

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *self.json})

    @property
    def plot(self) -> str | None:
        """The result's picture as SVG, if it has one."""
        return self._files.get("plot")

    def __str__(self) -> str:
        return "\n".join([self._summary(), *self._notes()])

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self}>"

    def _summary(self) -> str:
        raise NotImplementedError

    def _mathematics(self) -> str:
        return text_latex(self._summary())

    def _body(self) -> str:
        return self._repr_latex_()

    def _notes(self) -> list[str]:
        return [*([self.reason] if self.reason else []), *(f"Warning: {warning}" for warning in self.warnings)]

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {self._mathematics()}$"

    def _repr_markdown_(self) -> str:
        return "\n\n".join([self._body(), *map(text_markdown, self._notes())])

    def _repr_svg_(self) -> str | None:
        return self.plot

    def _ipython_display_(self) -> None:
        """Two outputs, since a notebook shows only one form of each."""
        from IPython.display import display

        display({"text/plain": str(self), "text/latex": self._repr_latex_(), "text/markdown": self._repr_markdown_()}, raw=True)
        picture = self._repr_svg_()
        if picture:
            display({"text/plain": "<plot>", "image/svg+xml": picture}, raw=True)

    def _save(self, option: str, kind: str, path: FilePath) -> None:
        if option not in self._files:
            raise InputError(f"This result has no {kind} to save. {self.reason or ''}".strip())
        try:
            Path(path).write_bytes(self._files[option].encode())
        except OSError as error:
            raise InputError(f"Cannot write {path}: {error.strerror}.") from None


class _Bound(Result):
    """A verdict on the worst case at one N."""

    def __init__(self, reply: Reply) -> None:
        super().__init__(reply)
        self.status: str = self.json["status"]
        self.claim: str | None = self.json["claim"]
        self.tight: bool = bool(self.json["tight"])
        self.bound = self.certified_bound = read_fraction(self.json["certified_bound"])
        self.attained = read_fraction(self.json["attained"])

    def _summary(self) -> str:
        bound = [] if self.bound is None else [f"worst case <= {number_text(self.bound, up=True)}"]
        return ", ".join([self.status, *bound, *self._remarks()])

    def _remarks(self) -> list[str]:
        return [*(["tight"] if self.tight else []), *([f"claim {self.claim.replace('_', ' ')}"] if self.claim else [])]

    def _mathematics(self) -> str:
        if self.bound is None:
            return super()._mathematics()
        lower = "" if self.attained is None or self.attained == self.bound else number_latex(self.attained, up=False) + r" \le "
        remarks = text_latex(f"({', '.join([self.status, *self._remarks()])})")
        return rf"{lower}\text{{worst case}} \le {number_latex(self.bound, up=True)} \qquad {remarks}"


class _Evidence(Result):
    """A result that may come with a certificate."""

    @property
    def certificate(self) -> str | None:
        """The exact evidence, as the JSON text that ``verify`` reads."""
        return self._files.get("out")

    def save(self, path: FilePath) -> None:
        """Writes the certificate."""
        self._save("out", "certificate", path)

    def _read_origin(self) -> tuple[str | None, dict[str, Fraction | None]]:
        """The model's text and the value of every parameter, as the certificate states them."""
        fields = json.loads(self.certificate or "{}")
        return fields.get("model"), {name: read_fraction(value) for name, value in fields.get("params", {}).items()}


class CertifyResult(_Bound, _Evidence):
    """The worst case lies between ``attained`` and ``bound``, which are exact fractions or None."""

    def __init__(self, reply: Reply, rerun: Callable[[str, Mapping[str, object], str], Reply] | None = None) -> None:
        super().__init__(reply)
        self.model, self.params = self._read_origin()
        self.printed = reply.printed
        self._rerun = rerun

    def _body(self) -> str:
        return "\n\n".join(filter(None, [code_markdown("\n".join(self.printed)), super()._body()]))

    @property
    def plot(self) -> str | None:
        """A picture of a worst case of dimension 1 or 2, as SVG. The first use certifies the model again."""
        return self._file_on_demand("plot")

    @property
    def worst_case(self) -> dict[str, Any] | None:
        """The points, values and calls of a worst instance, in floats. The first use certifies the model again."""
        found: dict[str, Any] | None = json.loads(self._file_on_demand("worst_case") or "null")
        return found

    def _file_on_demand(self, option: str) -> str | None:
        if option not in self._files and self._rerun and self.model and self.attained is not None:
            self._files[option] = self._rerun(self.model, self.params, option).files.get(option, "")
        return self._files.get(option) or None

    def _repr_svg_(self) -> str | None:
        return self.plot if self.json["seconds"] <= QUICK_SECONDS else self._files.get("plot")


class ProveResult(_Evidence):
    """A rate for every N. ``bound`` is a formula as text, or None."""

    def __init__(self, reply: Reply) -> None:
        super().__init__(reply)
        self.status: str = self.json["status"]
        self.claim: str | None = self.json["claim"]
        self.bound: str | None = self.json["bound"]
        self.potential: str | None = self.json["potential"]
        self.factor = read_fraction(self.json["factor"])
        self.proof = self._files.get("proof")
        self.model, self.params = self._read_origin()

    def _summary(self) -> str:
        return ", ".join([self.status, *([f"worst case <= {self.bound}"] if self.bound else []), *self._remarks()])

    def _remarks(self) -> list[str]:
        return [*(f"for {condition}" for condition in self.json.get("conditions") or []), *([f"claim {self.claim}"] if self.claim else [])]

    def _mathematics(self) -> str:
        if self.bound is None:
            return super()._mathematics()
        remarks = ", ".join([self.status, *self._remarks()])
        signs = remarks.replace("<=", "≤").replace(">=", "≥").replace("<", "＜").replace(">", "＞")
        return rf"\text{{worst case}} \le {formula_latex(self.bound)} \qquad {text_latex(f'({signs})')}"

    def _body(self) -> str:
        theorem, found, _ = (self.proof or "").partition("**Proof.**")
        return f"{theorem}{f'Claim: {self.claim}.' if self.claim else ''}" if found else super()._body()


class VerifyResult(Result):
    """The checker's verdict, which is also this object's truth value. ``bound`` is text for a certificate from ``prove``."""

    def __init__(self, reply: Reply) -> None:
        super().__init__(reply)
        self.valid: bool = self.json["valid"]
        self.statement: str | None = self.json["statement"]
        is_for_one_horizon = "attained" in self.json
        self.bound: Fraction | str | None = read_fraction(self.json["bound"]) if is_for_one_horizon else self.json.get("bound")
        self.attained = read_fraction(self.json.get("attained"))

    def __bool__(self) -> bool:
        return self.valid

    def _summary(self) -> str:
        return f"valid\n{self.statement}" if self.valid else "invalid"

    def _mathematics(self) -> str:
        if not self.valid or self.bound is None:
            return text_latex("valid" if self.valid else "invalid")
        bound = formula_latex(self.bound) if isinstance(self.bound, str) else number_latex(self.bound, up=True)
        return rf"\text{{valid: worst case}} \le {bound}"

    def _body(self) -> str:
        return f"{super()._body()}\n\n{code_markdown(self.statement or '')}"


class SearchResult(Result):
    """A tuned method. ``bound`` is its certified bound, or with ``formula`` or ``rate`` the text of its bound for every N."""

    def __init__(self, reply: Reply) -> None:
        super().__init__(reply)
        self.status: str = self.json["status"]
        self.certified_bound = read_fraction(self.json.get("certified_bound"))
        self.bound: Fraction | str | None = self.json.get("bound", self.certified_bound)
        self.lower_bound = read_fraction(self.json.get("lower_bound"))
        self.factor = read_fraction(self.json.get("factor"))
        self.coefficients = {name: read_fraction(value) for name, value in (self.json.get("coefficients") or {}).items()}
        self.model = self._files.get("out")

    def save(self, path: FilePath) -> None:
        """Writes the tuned model."""
        self._save("out", "tuned model", path)

    def _shown_bound(self) -> Fraction | str | None:
        return self.certified_bound if self.bound is None else self.bound

    def _summary(self) -> str:
        bound = self._shown_bound()
        text = number_text(bound, up=True) if isinstance(bound, Fraction) else bound
        return "\n".join([self.status + (f", worst case <= {text}" if text else ""), *self._assignments()])

    def _assignments(self) -> list[str]:
        return [f"{name} = {value}" for name, value in (self.json.get("formulas") or self.json.get("coefficients") or {}).items()]

    def _mathematics(self) -> str:
        bound = self._shown_bound()
        if bound is None:
            return text_latex(self.status)
        latex = number_latex(bound, up=True) if isinstance(bound, Fraction) else formula_latex(bound)
        return rf"\text{{worst case}} \le {latex} \qquad {text_latex(f'({self.status})')}"

    def _body(self) -> str:
        return super()._body() + "\n\n" + code_markdown("\n".join(self._assignments()))


class SweepRow(_Bound):
    """One point of a sweep, at the exact values ``params``."""

    def __init__(self, fields: dict[str, Any]) -> None:
        super().__init__(Reply(fields, fields["exit_code"], tuple(fields["warnings"]), (), {}))
        self.params = {name: read_fraction(value) for name, value in fields["params"].items()}

    def _place(self) -> str:
        return ", ".join(f"{name} = {value}" for name, value in self.json["params"].items())


class SweepResult(Result):
    """The points of a grid, in ``rows``. The result itself can be indexed and iterated over."""

    def __init__(self, reply: Reply) -> None:
        super().__init__(reply)
        self.rows: Sequence[SweepRow] = [SweepRow(row) for row in self.json.get("rows", [])]

    def __iter__(self) -> Iterator[SweepRow]:
        return iter(self.rows)

    def __len__(self) -> int:
        return len(self.rows)

    def __getitem__(self, index: int) -> SweepRow:
        return self.rows[index]

    def _summary(self) -> str:
        return "\n".join(f"{row._place()}: {row._summary()}" for row in self.rows)

    def _mathematics(self) -> str:
        lines = r" \\ ".join(f"{text_latex(row._place())} & {row._mathematics()}" for row in self.rows)
        return rf"\begin{{array}}{{ll}} {lines} \end{{array}}"

    def _body(self) -> str:
        lines = [f"| {text_markdown(row._place())} | {row._repr_latex_()} |" for row in self.rows]
        return "\n".join(["| Parameters | Result |", "|:--|:--|", *lines])


class CrosscheckResult(Result):
    """The verdict on a function, which is also this object's truth value."""

    def __init__(self, reply: Reply) -> None:
        super().__init__(reply)
        self.passed: bool = self.json["passed"]
        self.same_as_model: bool | None = self.json["same_as_model"]
        self.verdict: str = self.json["verdict"]
        self.trace: str | None = self.json["trace"]
        self.rows: list[dict[str, Any]] = self.json["rows"]
        self.traced_bound = read_fraction(self.json["traced_bound"])
        self.failed_instance = self._files.get("save")

    def __bool__(self) -> bool:
        return self.passed

    def save(self, path: FilePath) -> None:
        """Writes the failing instance, which ``crosscheck(None, run, replay=path)`` runs again."""
        self._save("save", "failing instance", path)

    def raise_if_failed(self) -> None:
        """Fails a test, with the whole report."""
        if not self.passed:
            raise AssertionError(str(self))

    def _summary(self) -> str:
        return "\n".join(filter(None, [self.verdict, self.trace]))

    def _mathematics(self) -> str:
        return text_latex(self.verdict)

    def _body(self) -> str:
        columns = ("N", "instance", "observed", "certified")
        lines = ["| " + " | ".join(text_markdown(str(row[column])) for column in columns) + " |" for row in self.rows]
        return "\n".join(["| " + " | ".join(columns) + " |", "|--:|:--|--:|--:|", *lines, "", text_markdown(self._summary())])
