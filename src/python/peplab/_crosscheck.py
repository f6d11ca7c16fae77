"""Cross-checks of a function in this process. docs/crosscheck.md has the protocol."""
from __future__ import annotations

import importlib
import importlib.util
import json
import os
import secrets
import shlex
import socket
import subprocess
import sys
from contextlib import suppress
from typing import Any, Callable, Iterable, Mapping, Protocol, SupportsFloat

from ._call import Call, FilePath
from ._errors import InputError
from ._results import CrosscheckResult

# How often a wait looks whether the program has ended, or Ctrl-C was pressed.
POLL_SECONDS = 0.05

# The relay sends its token at once.
TOKEN_SECONDS = 10


class Ask(Protocol):
    """One oracle call, such as ``ask("grad", "f", x)`` or ``ask("prox", "g", x, step=0.5)``."""

    def __call__(self, call: str, oracle: str, at: Any, step: SupportsFloat | None = None) -> Any: ...


Method = Callable[[dict[str, Any], dict[str, Any], Ask], Mapping[str, Any]]


class _RunEnded(BaseException):
    """PepLab has given up on a run, and says why in its reply. The method's ``except Exception`` must not catch this."""


def crosscheck(
    model: FilePath | None,
    run: Method,
    N: int | str | Iterable[int] | None = None,
    params: Mapping[str, object] | None = None,
    *,
    arrays: bool | None = None,
    **options: object,
) -> CrosscheckResult:
    """Tests a function against a model's certified bound.

    ``run(params, points, ask)`` returns a dict of the model's outputs. Vectors are NumPy arrays where NumPy is installed,
    and lists otherwise or with ``arrays=False``. An exception of ``run`` ends the check, and is raised as it is.
    """
    if not callable(run):
        raise InputError(f"run must be a function of params, points and ask, not {type(run).__name__}.")
    vector = _vector_type(arrays)
    with Call("crosscheck") as call, socket.create_server(("127.0.0.1", 0)) as server:
        call.add_parameters(None, params)
        horizons = None if N is None else call.grid_word("N", N)
        call.add_options({"exec": _relay_command(), "N": horizons, **options})
        if not options.get("replay"):
            if model is None:
                raise InputError("A cross-check needs a model, or the saved instance of one as replay.")
            call.add_options({"model": call.model_word(model)})
            call.collect("save", "instance.json")
        has_several_horizons = horizons is not None and not horizons.isdigit()
        if options.get("plot") or has_several_horizons:
            call.collect("plot", "crosscheck.svg")

        token = secrets.token_hex(16)
        with call.running({"PEPLAB_RELAY": f"{server.getsockname()[1]} {token}"}) as process:
            # The program starts a relay for each N.
            server.settimeout(POLL_SECONDS)
            while process.poll() is None:
                try:
                    connection, _ = server.accept()
                except socket.timeout:
                    continue
                with connection, suppress(_RunEnded):
                    _Session(connection, vector).serve(run, token)
            reply = call.finish(process)

    # These would name the relay and a temporary file.
    reply.fields.update(replay=None, saved=str(options["save"]) if options.get("save") and "save" in reply.files else None)
    for row in reply.fields["rows"]:
        row.update(method=getattr(run, "__name__", "run"), model=os.path.basename(row["model"]))
    return CrosscheckResult(reply)


def _relay_command() -> str:
    # Isolated, and without site-packages, the relay starts in a few milliseconds.
    words = [sys.executable, "-I", "-S", os.path.join(os.path.dirname(__file__), "_relay.py")]
    return subprocess.list2cmdline(words) if os.name == "nt" else shlex.join(words)


def _vector_type(arrays: bool | None) -> Callable[[list[float]], Any]:
    has_numpy = arrays is not False and importlib.util.find_spec("numpy") is not None
    if arrays and not has_numpy:
        raise InputError("arrays=True needs NumPy, which is not installed.")
    make: Callable[[list[float]], Any] = importlib.import_module("numpy").array if has_numpy else list
    return lambda entries: make([float(entry) for entry in entries])


def _entries(name: str, vector: Any) -> list[float]:
    """Those of a list, or of an array of any shape and type."""
    try:
        return [float(entry) for entry in getattr(vector, "flat", vector)]
    except (TypeError, ValueError):
        raise InputError(f"{name} must be a vector of numbers, not {vector!r:.80}.") from None


class _Session:
    """The method's side of the protocol, over the connection of one relay."""

    def __init__(self, connection: socket.socket, vector: Callable[[list[float]], Any]) -> None:
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        connection.settimeout(POLL_SECONDS)
        self._connection = connection
        self._vector = vector
        self._received = b""

    def serve(self, run: Method, token: str) -> None:
        # Any process of this machine can connect, but only the relay was told the token.
        if not secrets.compare_digest(self._line(patience=TOKEN_SECONDS), token.encode()):
            return
        while True:
            start = json.loads(self._line())
            outputs = run(start["params"], {name: self._vector(point) for name, point in start["points"].items()}, self.ask)
            if not isinstance(outputs, Mapping):
                raise InputError(f"run must return a dict with the outputs {', '.join(start['outputs'])}, not {type(outputs).__name__}.")
            self._send({"outputs": {name: _entries(name, outputs[name]) for name in start["outputs"] if name in outputs}})

    def ask(self, call: str, oracle: str, at: Any, step: SupportsFloat | None = None) -> Any:
        self._send({"call": call, "oracle": oracle, "step": None if step is None else float(step), "at": _entries("at", at)})
        answer = json.loads(self._line())["answer"]
        return self._vector(answer) if isinstance(answer, list) else float(answer)

    def _send(self, message: dict[str, Any]) -> None:
        self._connection.settimeout(None)
        try:
            self._connection.sendall(json.dumps(message).encode() + b"\n")
        except OSError:
            raise _RunEnded from None
        self._connection.settimeout(POLL_SECONDS)

    def _line(self, patience: float = float("inf")) -> bytes:
        while b"\n" not in self._received:
            try:
                chunk = self._connection.recv(1 << 16)
            except socket.timeout:
                patience -= POLL_SECONDS
                if patience > 0:
                    continue
                chunk = b""
            except OSError:
                chunk = b""
            if not chunk:
                raise _RunEnded
            self._received += chunk
        line, _, self._received = self._received.partition(b"\n")
        return line
