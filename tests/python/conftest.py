"""These tests run against an installed wheel, as .ci/python has it, or against src/python with PEPLAB_PROGRAM set."""
import os
import sys
import types
from importlib.util import find_spec

import pytest


def pytest_configure(config):
    # PEPLAB_PEPIT names a checkout of PEPit. It imports cvxpy, but needs it only for its own solver.
    if os.environ.get("PEPLAB_PEPIT"):
        sys.path.append(os.environ["PEPLAB_PEPIT"])
    if find_spec("PEPit") and not find_spec("cvxpy"):
        sys.modules["cvxpy"] = types.ModuleType("cvxpy")


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
