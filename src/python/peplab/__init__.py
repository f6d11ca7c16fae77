"""PepLab proves how fast a first-order method converges.

Each function runs the peplab program, which does all the mathematics. Its further keywords are that command's options:
``time_limit=5`` is ``--time-limit 5``, and ``exact=True`` is ``--exact``.
"""
from ._commands import certify, prove, search, show, sweep, verify
from ._crosscheck import Ask, crosscheck
from ._errors import Error, InputError, PepLabWarning
from ._magic import load_ipython_extension
from ._results import CertifyResult, CrosscheckResult, ProveResult, Result, SearchResult, SweepResult, SweepRow, VerifyResult

__all__ = [
    "Ask", "CertifyResult", "CrosscheckResult", "Error", "InputError", "PepLabWarning", "ProveResult", "Result", "SearchResult",
    "SweepResult", "SweepRow", "VerifyResult", "certify", "crosscheck", "load_ipython_extension", "prove", "search", "show", "sweep",
    "verify",
]
