"""A solver as libraries write them: it takes a problem object, prints its progress, and stops when it has converged."""
import math
from typing import List, Protocol


class Problem(Protocol):
    def gradient(self, x: List[float]) -> List[float]: ...
    def prox(self, x: List[float], step: float) -> List[float]: ...
    def objective(self, x: List[float]) -> float: ...


def minimize(problem: Problem, x: List[float], step: float, max_iter: int = 1000, tol: float = 1e-9) -> List[float]:
    """FISTA, until a step moves the extrapolated point by less than tol."""
    before = x
    for k in range(1, max_iter + 1):
        y = [a + (k - 1) / (k + 2) * (a - b) for a, b in zip(x, before)]
        before, x = x, problem.prox([a - step * g for a, g in zip(y, problem.gradient(y))], step)
        print(f"iteration {k}: objective {problem.objective(x):.6g}")
        if math.dist(x, y) < tol:
            break
    return x
