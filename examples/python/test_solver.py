"""Run this with pytest, or with python3. The peplab command must be on the PATH."""
import json
import pathlib
import shlex
import subprocess
import sys


def test_fista_keeps_its_certified_rate():
    program = shlex.join([sys.executable, str(pathlib.Path(__file__).with_name("check_fista.py"))])
    command = ["peplab", "crosscheck", "--model", "fista", "-N", "5", "--exec", program, "--json"]
    result = json.loads(subprocess.run(command, stdout=subprocess.PIPE, timeout=300).stdout)
    assert result.get("passed") and result["same_as_model"], result


if __name__ == "__main__":
    test_fista_keeps_its_certified_rate()
    print("passed")
