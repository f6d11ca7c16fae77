"""Certifies a PEPit problem, and takes over PEP.solve for the wrapper "peplab"."""
from __future__ import annotations

import functools
import inspect
import warnings
from contextlib import contextmanager
from contextvars import ContextVar
from types import SimpleNamespace
from typing import Any, Iterator

from .. import _commands
from .._errors import InputError, PepLabWarning
from .._numbers import float_above
from .._results import CertifyResult
from ._formulas import start_recording
from ._literal_model import LiteralModel
from ._named_model import NamedModel
from ._problem import Problem, remember_registers
from ._solution import Solution, evaluate_on_demand
from ._version import PEPit

WRAPPER = "peplab"

# The keywords of solve that are options of certify. Others are meant for PEPit's own solvers.
SOLVE_OPTIONS = ("tol", "time_limit")

_solves_all = ContextVar("solves_all", default=False)


def translate(problem: Any) -> str:
    """The text of a PEPit problem's model."""
    return _model_of(Problem(problem)).text


def certify(problem: Any, **options: object) -> CertifyResult:
    """Proves a bound on a PEPit problem, with the options of ``peplab.certify``. ``rounded`` says whether a float was rounded."""
    return _certify(_model_of(Problem(problem)), options)


@contextmanager
def solving_all() -> Iterator[None]:
    """Within this block, ``solve`` uses PepLab whichever wrapper the script names."""
    before = _solves_all.set(True)
    try:
        yield
    finally:
        _solves_all.reset(before)


def install() -> None:
    if hasattr(PEPit.PEP, "peplab_result"):
        return
    PEPit.PEP.peplab_result = None
    start_recording()
    remember_registers()
    evaluate_on_demand()
    solve_by_pepit = PEPit.PEP.solve

    @functools.wraps(solve_by_pepit)
    def solve(*arguments: Any, **keywords: Any) -> Any:
        given = inspect.signature(solve_by_pepit).bind(*arguments, **keywords)
        given.apply_defaults()
        named = given.arguments
        if not _solves_all.get() and named["wrapper"].lower() != WRAPPER:
            return solve_by_pepit(*arguments, **keywords)
        options = {name: value for name, value in given.kwargs.items() if name in SOLVE_OPTIONS}
        return _solve(named["self"], named["return_primal_or_dual"], named["verbose"], options)

    PEPit.PEP.solve = solve


def _model_of(problem: Problem) -> NamedModel | LiteralModel:
    """A named class comes with all its conditions, so a script that has deactivated some gets PEPit's own."""
    return NamedModel(problem) if problem.has_whole_classes else LiteralModel(problem)


def _certify(model: NamedModel | LiteralModel, options: dict[str, Any]) -> CertifyResult:
    result = _commands.certify(model.text, **options)
    notes = list(model.warnings)
    rounded = model.writer.constants.rounded
    if rounded:
        verdict = f"'{result.status}' may be due to the rounding alone" if result.bound is None else "The bound is about the rounded model"
        notes.insert(0, f"Floats that are no short fractions had to be rounded: {rounded[0]!r}, and {len(rounded) - 1} more. {verdict}.")
    for note in notes:
        warnings.warn(note, PepLabWarning, stacklevel=3)
    result.model = model.text
    result.json["rounded"] = bool(rounded)
    result.warnings = (*notes, *result.warnings)
    return result


def _solve(source: Any, side: str, verbose: int, options: dict[str, Any]) -> float | None:
    """As PEPit does, this returns None where there is no bound."""
    if side not in ("dual", "primal"):
        raise InputError(f"return_primal_or_dual must be 'dual' or 'primal', not {side!r}.")
    problem = Problem(source)
    if not problem.is_latest:
        raise InputError("PEPit can solve only its latest problem. peplab.pepit.certify takes earlier ones too.")
    model = _model_of(problem)
    # Scripts read the solver's name off the wrapper.
    source.wrapper_name, source.wrapper = WRAPPER, SimpleNamespace(solver_name="PepLab")
    source.peplab_result = result = _certify(model, options)
    if verbose > 0:
        print(f"(PepLab) {result}")
    if source.objective is None:
        source._prepare_constraints(verbose=0)
    source._list_of_constraints_sent_to_wrapper = [item for item in source._list_of_prepared_constraints if item.activated]
    source._list_of_psd_sent_to_wrapper = [item for item in source._list_of_prepared_psd if item.activated]
    Solution(Problem(source), model, result, options).attach()
    if result.bound is None:
        warnings.warn(f"There is no certified bound: {result}", PepLabWarning, stacklevel=3)
        return None
    return float_above(result.bound) if side == "dual" else float(result.json["upper"] if result.attained is None else result.attained)
