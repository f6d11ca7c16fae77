"""A notebook's interrupt is a SIGINT to Python alone, so the package must end what it has started."""
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest
from support import PATIENCE

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="The processes are found in /proc")

# Each has the number of processes that it runs, Python included.
WORK = {
    "certify": (2, "peplab.certify('gradient-descent', N=150, constraints='all', solver='admm', tol=1e-12, no_hints=True)"),
    "search": (2, "peplab.search('general-ppm', N=25)"),
    "crosscheck": (3, "peplab.crosscheck('fista', lambda *_: (open('started', 'w').close(), time.sleep(3600)), N=2, time_limit=3600)"),
}


def status(process):
    """Its state and its parent's id; None once it is gone."""
    try:
        state, parent = Path(f"/proc/{process}/stat").read_text().rpartition(")")[2].split()[:2]
        return state, int(parent)
    except OSError:
        return None


def is_running(process):
    return (status(process) or "Z")[0] != "Z"


def family(process):
    """The process and its descendants."""
    children = [int(name) for name in os.listdir("/proc") if name.isdigit() and (status(name) or (None, None))[1] == process]
    return [process, *(member for child in children for member in family(child))]


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.1)


@pytest.mark.parametrize("name", WORK)
def test_ctrl_c_leaves_no_process_and_no_file(name, tmp_path):
    count, work = WORK[name]
    scratch = tmp_path / "scratch"
    scratch.mkdir()
    script = f"""
import signal, time, peplab
signal.signal(signal.SIGINT, signal.default_int_handler)
try:
    {work}
except KeyboardInterrupt:
    print('interrupted')
"""
    python = subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE, text=True, env={**os.environ, "TMPDIR": str(scratch)})
    try:
        wait_until(lambda: len(family(python.pid)) >= count and (name != "crosscheck" or Path("started").exists()))
        # By now the program is at its work. If the machine is too busy for that, an early signal must work too.
        time.sleep(1)
        started = family(python.pid)
        python.send_signal(signal.SIGINT)
        assert python.communicate(timeout=PATIENCE)[0] == "interrupted\n"
        assert len(started) >= count and not is_running(started[1])
        wait_until(lambda: not any(map(is_running, started)))
        assert not list(scratch.glob("peplab-*"))
    finally:
        python.kill()
