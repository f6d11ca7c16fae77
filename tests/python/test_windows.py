"""A smoke test of the Windows archive under Wine. PEPLAB_WINDOWS names the archive."""
import json
import os
import re
import shutil
import subprocess
import zipfile
from pathlib import Path

import pytest
from support import DESCENT, PATIENCE, built, run

import peplab_program

# Each command, with a field of its reply and what the theory or the command says that it is.
COMMANDS = {
    "prove": ("appm --out rate.json --proof rate.tex", "bound", "1/N^2"),
    "certify": ("gradient-descent -N 2 --plot w.svg --worst-case w.json", "certified_bound", "1/10"),
    "search": ("gradient-steps -N 1 --out tuned.pep", "coefficients", {"h[1]": "3/2"}),
    "verify": ("linux.json", "bound", "1/9"),
    "sweep": ("appm -N 1..3 --out results", "computed", 3),
    "crosscheck": ("appm -N 2", "passed", True),
    "run": ("basis-pursuit --iterations 20 --check", "iterations", 20),
    "report": ("--quick --only rates --out reports", "error", None),
    "export": ("appm -N 2 --sdpa out.dat-s", "file", "out.dat-s"),
    "sdp": ("linux.dat-s", "status", "optimal"),
    "list": ("appm", "error", None),
    "show": ("données.pep", "model", DESCENT),
    "completion": ("powershell", "error", None),
}

# The solver's last digits depend on the width of the vectors, and Wine 8 offers no AVX-512.
WITHOUT_AVX_512 = {"GLIBC_TUNABLES": "glibc.cpu.hwcaps=-AVX512F", "DOTNET_EnableAVX512": "0"}


@pytest.fixture(scope="module")
def windows(tmp_path_factory):
    # .ci/python keeps the system's folders off the path, so that no test finds dotnet.
    path = os.pathsep.join([os.environ["PATH"], os.defpath])
    if not shutil.which("wine", path=path):
        pytest.skip("Wine is not installed")
    archive = built("PEPLAB_WINDOWS", "the Windows archive")
    folder = tmp_path_factory.mktemp("wine")
    zipfile.ZipFile(archive).extractall(folder)
    program = folder / archive.stem / "peplab.exe"
    # Without mscoree's override, Wine would offer to download its own .NET while it makes the prefix.
    environment = {**os.environ, **WITHOUT_AVX_512, "PATH": path, "WINEPREFIX": str(folder / "prefix"), "WINEDEBUG": "-all"}
    environment["LC_ALL"] = "C.UTF-8"
    quiet = {"stdin": subprocess.DEVNULL, "stderr": subprocess.DEVNULL, "timeout": PATIENCE}
    subprocess.run(["wine", "wineboot", "--init"], env={**environment, "WINEDLLOVERRIDES": "mscoree,mshtml="}, check=True, **quiet)

    def start(*words):
        # A file, since Wine's server would hold a pipe open.
        with open(folder / "output", "wb") as output:
            code = subprocess.run(["wine", str(program), *words], env=environment, stdout=output, **quiet).returncode
        return code, (folder / "output").read_text(encoding="utf-8", errors="replace")

    yield start
    subprocess.run(["wineserver", "--wait"], env=environment, **quiet)
    shutil.rmtree(folder)


def linux(*words):
    assert run(peplab_program.path(), *words, env={**os.environ, **WITHOUT_AVX_512}).returncode == 0


def test_the_smoke_test_has_every_command(windows):
    listed = windows("--help")[1].partition("Commands:")[2]
    assert set(re.findall(r"^  (\w+)", listed, re.MULTILINE)) == set(COMMANDS)


@pytest.mark.parametrize("name", COMMANDS)
def test_a_command_works(windows, name):
    linux("certify", "appm", "-N", "3", "--out", "linux.json")
    linux("export", "appm", "-N", "2", "--sdpa", "linux.dat-s")
    Path("données.pep").write_text(DESCENT)
    words, field, expected = COMMANDS[name]
    code, output = windows(name, *words.split(), "--json")
    assert code == 0 and json.loads(output).get(field) == expected, output


@pytest.mark.parametrize("words", [
    "certify appm -N 10", "certify gradient-descent -N 5 --set h=1/2", "certify fista -N 5", "certify ogm -N 3", "prove appm"])
def test_windows_writes_the_same_certificate(windows, words):
    linux(*words.split(), "--out", "linux.json")
    assert windows(*words.split(), "--out", "windows.json")[0] == 0
    assert Path("windows.json").read_bytes() == Path("linux.json").read_bytes()
