"""The peplab program, as the wheel holds it. This is apart from the peplab package, so that the command starts quickly."""
import os
import sys


def path() -> str:
    """The program to run. PEPLAB_PROGRAM names another one, such as an archive's or the .NET tool."""
    own = os.path.join(os.path.dirname(__file__), "bin", "peplab.exe" if os.name == "nt" else "peplab")
    return os.environ.get("PEPLAB_PROGRAM") or own


def main() -> int:
    """The peplab command."""
    program = path()
    if os.path.realpath(program) == os.path.realpath(sys.argv[0]):
        # PEPLAB_PROGRAM names this very command, which would start itself for ever.
        del os.environ["PEPLAB_PROGRAM"]
        program = path()
    try:
        if os.name == "nt":
            return _wait_for(program)
        os.execv(program, [program, *sys.argv[1:]])
    except OSError as error:
        print(f"error: Cannot start {program}: {error.strerror}.", file=sys.stderr)
        return 2


def _wait_for(program: str) -> int:
    """Windows cannot replace a process. The program gets Ctrl-C from the console, and ends by itself."""
    import signal
    import subprocess

    signal.signal(signal.SIGINT, lambda number, frame: None)
    return subprocess.call([program, *sys.argv[1:]])
