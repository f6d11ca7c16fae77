"""Runs a library's solver for `peplab crosscheck --model fista`."""
from typing import Any, Dict, List

from peplab_oracles import ask, serve  # First, so that all printing from here on goes to standard error.

import library


class Oracles:
    def gradient(self, x: List[float]) -> Any:
        return ask("grad", "f", x)

    def prox(self, x: List[float], step: float) -> Any:
        return ask("prox", "g", x, step)

    def objective(self, x: List[float]) -> Any:
        return ask("value", "F", x)


def run(params: Dict[str, Any], points: Dict[str, List[float]]) -> Dict[str, List[float]]:
    n = params["N"]
    return {f"x[{n + 1}]": library.minimize(Oracles(), points["x[0]"], step=1 / params["L"], max_iter=n)}


serve(run)
