"""Runs a PEPit script as it is, with PepLab as its solver: python -m peplab.pepit script.py [arguments]"""
import os
import runpy
import sys

from .._errors import Error
from . import solving_all


def main() -> None:
    if len(sys.argv) < 2 or not os.path.isfile(sys.argv[1]):
        print(__doc__ if len(sys.argv) < 2 else f"error: {sys.argv[1]}: no such file.", file=sys.stderr)
        sys.exit(2)
    del sys.argv[0]
    sys.path.insert(0, os.path.dirname(os.path.abspath(sys.argv[0])))
    try:
        with solving_all():
            runpy.run_path(sys.argv[0], run_name="__main__")
    except Error as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(2)


if __name__ == "__main__":
    main()
