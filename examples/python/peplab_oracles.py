"""The program's side of `peplab crosscheck --exec`. Copy this file beside your solver. It needs only the standard library.

Importing it keeps standard output for the protocol, and sends all other printing to standard error. So import it first.
"""
import json
import os
import sys
from typing import Any, BinaryIO, Callable, Dict, List, Mapping, Optional, SupportsFloat

Method = Callable[[Dict[str, Any], Dict[str, List[float]]], Mapping[str, Any]]


def _take_standard_output() -> BinaryIO:
    # The descriptor itself is moved, so that compiled code and child processes follow.
    channel = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    return channel


_channel = _take_standard_output()


def _send(message: Dict[str, Any]) -> None:
    _channel.write(json.dumps(message).encode("utf-8") + b"\n")
    _channel.flush()


def _receive() -> Any:
    line = sys.stdin.buffer.readline()
    return json.loads(line.decode("utf-8")) if line else None


def _numbers(vector: Any) -> List[float]:
    """The entries of a list, or of an array of any shape and type."""
    return [float(entry) for entry in getattr(vector, "flat", vector)]


def ask(call: str, oracle: str, at: Any, step: Optional[SupportsFloat] = None) -> Any:
    """One oracle call, such as ask("grad", "f", x) or ask("prox", "g", x, step=0.5)."""
    _send({"call": call, "oracle": oracle, "step": None if step is None else float(step), "at": _numbers(at)})
    reply = _receive()
    if reply is None:
        raise SystemExit  # PepLab has given up on this run, and says why itself.
    return reply["answer"]


def serve(method: Method) -> None:
    """Calls method(params, points) for each run. It returns a dict of the model's outputs."""
    for run in iter(_receive, None):
        outputs = method(run["params"], run["points"])
        _send({"outputs": {name: _numbers(point) for name, point in outputs.items()}})
