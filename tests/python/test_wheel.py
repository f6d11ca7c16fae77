"""The wheel, in a virtual environment that has nothing else: no dotnet on its path, and no NumPy."""
import json
import sys
import zipfile

import pytest
from support import built, run

USE = """
import importlib.util, shutil, peplab
from fractions import Fraction
assert not shutil.which("dotnet") and not importlib.util.find_spec("numpy")

def descend(params, points, ask):
    x = points["x"]
    assert type(x) is list
    for _ in range(params["N"]):
        x = [a - g for a, g in zip(x, ask("grad", "f", x))]
    return {"x": x}

result = peplab.certify("appm", N=10)
assert result.bound == Fraction(1, 100) and peplab.verify(result).valid
assert peplab.prove("appm").bound == "1/N^2"
assert peplab.search("gradient-steps", N=1).coefficients == {"h[1]": Fraction(3, 2)}
assert peplab.crosscheck("gradient-descent", descend, N=3).same_as_model
try:
    import peplab.pepit
except peplab.InputError as error:
    print(error)
"""


@pytest.fixture(scope="module")
def scripts(tmp_path_factory):
    wheel = built("PEPLAB_WHEEL", "a wheel")
    folder = tmp_path_factory.mktemp("wheel") / "mes données"
    assert run(sys.executable, "-m", "venv", "--without-pip", folder).returncode == 0
    installed = run(sys.executable, "-m", "pip", "--python", folder / "bin/python", "install", "--no-index", "--no-compile", wheel)
    assert installed.returncode == 0, installed.stderr
    return folder / "bin"


def command(scripts, *words, **variables):
    return run(scripts / "peplab", *words, env={"PATH": str(scripts), **variables})


def test_the_package_works_with_nothing_else(scripts):
    done = run(scripts / "python", "-c", USE, env={"PATH": str(scripts)})
    assert done.returncode == 0, done.stderr
    assert "needs PEPit 0.5" in done.stdout


def test_the_wheel_is_native_typed_and_has_its_licences_but_no_or_tools():
    wheel = built("PEPLAB_WHEEL", "a wheel")
    names = zipfile.ZipFile(wheel).namelist()
    programs = {name.removeprefix("peplab_program/bin/") for name in names if name.startswith("peplab_program/bin/")}
    assert {name for name in programs if "/" not in name} == {"peplab", "peplab-x86-64-v3", "peplab-x86-64-v4"}
    assert {"licences/licences.md", "licences/dotnet-LICENSE.txt"} <= programs and "peplab/py.typed" in names


def test_check_says_where_or_tools_is(scripts):
    done = command(scripts, "run", "basis-pursuit", "--iterations", "5", "--check")
    assert done.returncode == 2 and "archives" in done.stderr


@pytest.mark.parametrize("words", [
    "certify gradient-descent -N 2 --worst-case w.json --plot w.svg --proof p.tex",
    "certify ppm -N 5 --solver admm --tol 1e-3 --no-hints",
    "prove appm --proof p.v",
    "sweep appm -N 1..3 --out results",
    "crosscheck appm -N 2 --plot c.svg",
    "run denoise --size 32 --iterations 5 --out image.png",
    "run logistic --iterations 5 --out x.json --plot run.svg",
    "run monotone --iterations 5",
    "export appm -N 2 --sdpa appm.dat-s",
    "list",
    "completion bash",
])
def test_the_native_program_has_all_that_its_commands_need(scripts, words):
    done = command(scripts, *words.split(), "--json")
    assert done.returncode == 0 and "error" not in json.loads(done.stdout), done.stderr


def test_a_processor_without_avx_512_gets_the_same_bound(scripts):
    done = command(scripts, "certify", "appm", "-N", "30", "--no-hints", "--exact", "--json", GLIBC_TUNABLES="glibc.cpu.hwcaps=-AVX512F")
    assert json.loads(done.stdout)["certified_bound"] == "1/900"


def test_a_processor_without_avx2_is_told_what_to_do(scripts):
    done = command(scripts, "list", GLIBC_TUNABLES="glibc.cpu.hwcaps=-AVX2")
    assert done.returncode == 2 and "AVX2" in done.stderr and "PEPLAB_NATIVE=0" in done.stderr


def test_the_command_does_not_start_itself_for_ever(scripts):
    assert command(scripts, "--version", PEPLAB_PROGRAM=str(scripts / "peplab")).returncode == 0
