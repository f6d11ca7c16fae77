"""The cell magic %%peplab."""
from __future__ import annotations

import re
import shlex
from typing import Any, Callable

from ._commands import certify, prove, search, sweep
from ._errors import Error, InputError
from ._results import Result

COMMANDS: dict[str, Callable[..., Result]] = {"certify": certify, "prove": prove, "search": search, "sweep": sweep}


def load_ipython_extension(shell: Any) -> None:
    """What ``%load_ext peplab`` calls."""
    shell.register_magic_function(_magic, magic_kind="cell", magic_name="peplab")


def _magic(line: str, cell: str) -> Result:
    """Runs a command on the model in the cell: %%peplab [certify|prove|search|sweep] [options]. The result is the cell's value."""
    from IPython.core.error import UsageError

    try:
        command, options = _parse(line)
        return COMMANDS[command](cell + "\n", **options)
    except Error as error:
        # IPython shows this without a traceback.
        raise UsageError(str(error)) from None


def _parse(line: str) -> tuple[str, dict[str, object]]:
    """The command line as the keywords of the command's function."""
    try:
        words = shlex.split(line)
    except ValueError as error:
        raise InputError(f"{error}.") from None
    command = words.pop(0) if words and words[0] in COMMANDS else "certify"
    values: dict[str, list[object]] = {}
    while words:
        word = words.pop(0)
        flag = re.fullmatch(r"-(N)=?(.+)?|--([a-z-]+)(?:=(.*))?", word)
        if flag is None:
            raise InputError(f"Expected one of {', '.join(COMMANDS)} and then options, not '{word}'. The model is the rest of the cell.")
        value: object = flag[2] or flag[4]
        if value is None:
            value = words.pop(0) if words and not re.match(r"--|-N", words[0]) else True
        values.setdefault((flag[1] or flag[3]).replace("-", "_"), []).append(value)
    return command, {name: given[0] if len(given) == 1 else given for name, given in values.items()}
