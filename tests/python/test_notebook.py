import json
import re
import sys

import pytest
from support import DESCENT, PATIENCE, REPOSITORY, run

import peplab


def test_the_example_notebook_runs_and_shows_mathematics_and_plots(tmp_path, monkeypatch):
    pytest.importorskip("nbconvert")
    pytest.importorskip("ipykernel")
    # The system's kernel would be another Python, which has no peplab.
    assert run(sys.executable, "-m", "ipykernel", "install", "--prefix", tmp_path).returncode == 0
    monkeypatch.setenv("JUPYTER_PATH", str(tmp_path / "share/jupyter"))
    done = run(
        sys.executable, "-m", "nbconvert", "--to", "notebook", "--execute", f"--ExecutePreprocessor.startup_timeout={PATIENCE}",
        "--stdout", REPOSITORY / "examples/notebook/tour.ipynb")
    assert done.returncode == 0, done.stderr
    outputs = [output.get("data", {}) for cell in json.loads(done.stdout)["cells"] for output in cell.get("outputs", [])]
    mathematics = "".join("".join(output.get("text/latex", "")) for output in outputs)
    assert r"\frac{1}{100}" in mathematics and r"\frac{1}{N^{2}}" in mathematics and r"\frac{1}{8}" in mathematics
    assert sum("image/svg+xml" in output for output in outputs) >= 3


@pytest.fixture
def shell():
    shell = pytest.importorskip("IPython").InteractiveShell.instance()
    shell.run_line_magic("load_ext", "peplab")
    return shell


def test_the_magic_takes_the_options_of_the_command(shell):
    result = shell.run_cell_magic("peplab", "-N 2 --set h=1/2 --exact --out 'my cert.json'", DESCENT + "claim 1/6")
    assert result.claim == "proved" and peplab.verify("my cert.json").bound * 6 == 1
    assert len(shell.run_cell_magic("peplab", "sweep -N1..2 --set=h=1/2,1", DESCENT)) == 4


@pytest.mark.parametrize("line, cell, cause", [("certfy", DESCENT, "Expected one of"), ("", "x = ", "model.pep:1"), ("'", DESCENT, "quot")])
def test_the_magic_reports_bad_input_without_a_traceback(shell, line, cell, cause):
    from IPython.core.error import UsageError

    with pytest.raises(UsageError, match=cause):
        shell.run_cell_magic("peplab", line, cell)


def test_the_first_example_of_the_manual_runs():
    manual = (REPOSITORY / "docs/python.md").read_text(encoding="utf-8")
    names = {}
    exec(re.search(r"```python\n(.*?)```", manual, re.DOTALL)[1], names)
    assert names["result"].bound * 100 == 1
