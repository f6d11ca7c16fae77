"""Certifies PEPit problems. Import this before the problem is built.

``certify(problem)`` gives a result with an exact bound, and ``problem.solve(wrapper="peplab")`` gives that bound as a float.
"""
from ._bridge import WRAPPER, certify, install, solving_all, translate

__all__ = ["WRAPPER", "certify", "solving_all", "translate"]

install()
