"""One run of the peplab program: its arguments, its files, its process and its reply."""
from __future__ import annotations

import json
import os
import re
import subprocess
import tempfile
import warnings
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Iterable, Iterator, Mapping, Union

import peplab_program

from ._errors import Error, InputError, PepLabWarning
from ._numbers import exact_number, write_fraction

FilePath = Union[str, "os.PathLike[str]"]

BAD_INPUT, INTERRUPTED = 2, 130

# The program takes a second to unwind after a signal.
GRACE_SECONDS = 1.5

# On Windows, Ctrl-C does not break an endless wait.
WAIT_SECONDS = 0.2 if os.name == "nt" else None


@dataclass(frozen=True)
class Reply:
    """What the program answered: its JSON, its warnings, and the text of each file that it wrote, by option."""

    fields: dict[str, Any]
    exit_code: int
    warnings: tuple[str, ...]
    printed: tuple[str, ...]
    files: dict[str, str]


class Call:
    """The arguments of a command, and a temporary folder for what goes in and out of it."""

    def __init__(self, command: str) -> None:
        self._scratch = tempfile.TemporaryDirectory(prefix="peplab-")
        self._folder = Path(self._scratch.name)
        self._words = [command]
        self._outputs: dict[str, Path] = {}
        self._warnings: list[str] = []
        self._options: dict[str, object] = {}
        self._stamps: dict[str, tuple[int, int] | None] = {}

    def __enter__(self) -> Call:
        return self

    def __exit__(self, *exception: object) -> None:
        self._scratch.cleanup()

    def store(self, name: str, text: str) -> str:
        """Puts a text in a file, and returns its path."""
        (self._folder / name).write_bytes(text.encode("utf-8", "replace"))
        return str(self._folder / name)

    def model_word(self, model: FilePath) -> str:
        """A built-in name or a path as it is, and a model's text as a file."""
        if isinstance(model, os.PathLike):
            return os.path.abspath(model)
        if not isinstance(model, str):
            raise InputError(f"A model is a built-in name, a path or a text, not {type(model).__name__}.")
        is_text = "\n" in model or (re.search(r"\bmaximize[\s(]", model) and not os.path.exists(model))
        return self.store("model.pep", model) if is_text else model

    def add_argument(self, word: str) -> None:
        """Comes before the options. A file's name must not look like one."""
        self._words.append(os.path.join(os.curdir, word) if word.startswith("-") else word)

    def add_options(self, options: Mapping[str, object]) -> None:
        """None and False leave an option out, and a list repeats it."""
        self._options.update(options)
        for name, given in options.items():
            flag = "-N" if name == "N" else "--" + name.replace("_", "-")
            for value in given if isinstance(given, (list, tuple)) else [given]:
                if value is True:
                    self._words.append(flag)
                elif value is not None and value is not False:
                    self._words += [flag, os.fspath(value) if isinstance(value, os.PathLike) else str(value)]

    def number_word(self, name: str, value: object) -> str:
        """A string is left for the program to read."""
        if isinstance(value, str):
            return value
        fraction, is_rounded = exact_number(name, value)
        if is_rounded:
            message = f"{name} = {value} is no short fraction, so it is rounded to that decimal. The result is about the rounded number."
            self._warnings.append(message)
            warnings.warn(message, PepLabWarning, stacklevel=2)
        return write_fraction(fraction)

    def grid_word(self, name: str, values: object) -> str:
        return ",".join(self.number_word(name, value) for value in (entries(values) if is_list(values) else [values]))

    def add_parameters(self, horizon: object, params: Mapping[str, object] | None) -> None:
        """One value of N and of each parameter. A list stands for h[1], h[2], and so on."""
        settings = dict(checked_parameters(params))
        for name, value in list(settings.items()):
            if is_list(value):
                del settings[name]
                settings.update({f"{name}[{index}]": entry for index, entry in enumerate(entries(value), start=1)})
        self.add_options({
            "N": None if horizon is None else self.number_word("N", horizon),
            "set": [f"{name}={self.number_word(name, value)}" for name, value in settings.items()],
        })

    def collect(self, option: str, name: str) -> None:
        """Has the reply hold the file of this option, whether or not the caller has named a path for it."""
        path = self._options.get(option)
        if not isinstance(path, (str, os.PathLike)):
            path = self._folder / name
            self.add_options({option: path})
        self._outputs[option] = Path(path)

    def run(self) -> Reply:
        with self.running() as process:
            return self.finish(process)

    @contextmanager
    def running(self, environment: Mapping[str, str] | None = None) -> Iterator[subprocess.Popen[bytes]]:
        """The program's process, which does not outlive the block, however that ends."""
        program = peplab_program.path()
        self._stamps = {option: _stamp(path) for option, path in self._outputs.items()}
        with open(self._folder / "stdout", "wb") as output, open(self._folder / "stderr", "wb") as errors:
            try:
                process = subprocess.Popen(
                    [program, *self._words, "--json"],
                    stdin=subprocess.DEVNULL, stdout=output, stderr=errors, env={**os.environ, **(environment or {})})
            except OSError as error:
                raise Error(f"Cannot start {program}: {error.strerror}.") from None
            except ValueError as error:
                raise InputError(f"An argument cannot be passed on: {error}.") from None
        try:
            yield process
        finally:
            _stop(process)

    def finish(self, process: subprocess.Popen[bytes]) -> Reply:
        """Waits for the reply. Raises an error if there is no result, or if a file of the caller's was not written."""
        code = _wait(process)
        if code == INTERRUPTED:
            raise KeyboardInterrupt
        log = self._read_own("stderr")
        fields = self._parse(self._read_own("stdout"), code, log)
        if "error" in fields and (len(fields) == 1 or self._names_a_file()):
            raise (InputError if code == BAD_INPUT else Error)(fields["error"])

        lines = log.splitlines()
        notes = [line.split(": ", 1)[1] for line in lines if line.startswith(("warning: ", "error: "))]
        own_files = [path.name for path in self._outputs.values() if path.parent == self._folder]
        notes = [note for note in notes if not any(f"{name} was not written" in note for name in own_files)]
        printed = tuple(line for line in lines if not line.startswith(("warning: ", "error: ")))
        written = {option: path for option, path in self._outputs.items() if _stamp(path) != self._stamps[option]}
        files = {option: path.read_bytes().decode("utf-8-sig") for option, path in written.items()}
        return Reply(fields, code, (*self._warnings, *notes), printed, files)

    def _names_a_file(self) -> bool:
        paths = [self._options.get(option) for option in ("out", "proof", "plot", "worst_case", "csv", "trace", "evidence")]
        return any(isinstance(path, (str, os.PathLike)) and Path(path).parent != self._folder for path in paths)

    def _parse(self, output: str, code: int, log: str) -> dict[str, Any]:
        try:
            fields: dict[str, Any] = json.loads(output)
        except ValueError:
            raise Error(f"peplab ended with code {code}, and no result. {log.strip()}".strip()) from None
        return {name: self._without_folder(value) if isinstance(value, str) else value for name, value in fields.items()}

    def _read_own(self, name: str) -> str:
        return self._without_folder((self._folder / name).read_bytes().decode("utf-8", "replace"))

    def _without_folder(self, text: str) -> str:
        return text.replace(f"{self._folder}{os.sep}", "")


def is_list(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, (str, bytes, Mapping)) and getattr(value, "ndim", 1) > 0


def entries(values: Any) -> list[object]:
    found = list(values)
    if not found:
        raise InputError("A list of values is empty.")
    return found


def checked_parameters(params: Mapping[str, object] | None) -> Mapping[str, object]:
    if params is not None and not isinstance(params, Mapping):
        raise InputError(f"params must be a dict from names to values, not {type(params).__name__}.")
    return params or {}


def _stamp(path: Path) -> tuple[int, int] | None:
    """Tells a file that the program has written from one that was there before."""
    return (path.stat().st_ino, path.stat().st_mtime_ns) if path.is_file() else None


def _wait(process: subprocess.Popen[bytes]) -> int:
    while True:
        try:
            return process.wait(WAIT_SECONDS)
        except subprocess.TimeoutExpired:
            continue


def _stop(process: subprocess.Popen[bytes]) -> None:
    try:
        process.terminate()
        process.wait(GRACE_SECONDS)
    except subprocess.TimeoutExpired:
        pass  # A search would go on to certify its best, which nobody waits for.
    finally:
        process.kill()
        process.wait()
