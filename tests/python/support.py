"""What several test files use."""
import os
import subprocess
from pathlib import Path

import pytest

REPOSITORY = Path(__file__).resolve().parents[2]

# Only a hang takes this long, however busy the machine is.
PATIENCE = 600

DESCENT = """
param N = 3
param h = 1
function f : smooth_convex(L = 1)
xs = minimizer(f)
x = point()
assume sqnorm(x - xs) <= 1
for k in 1..N { x = x - h * grad(f, x) }
maximize f(x) - f(xs)
"""


def run(*words, **keywords):
    return subprocess.run([str(word) for word in words], capture_output=True, encoding="utf-8", timeout=PATIENCE, **keywords)


def built(variable, what):
    """The path of something that .ci/python has built. The test is skipped without it."""
    if not os.environ.get(variable):
        pytest.skip(f"{variable} does not name {what}")
    return Path(os.environ[variable])
