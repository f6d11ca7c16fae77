"""PEPit's own examples, unchanged, against the values of tests/reference/pep-gallery.csv."""
import ast
import csv
import importlib
import inspect
import math
from collections import defaultdict

import pytest
from support import REPOSITORY

pytest.importorskip("PEPit")
pytest.importorskip("scipy")
bridge = pytest.importorskip("peplab.pepit")

TOLERANCE = 2e-6

# Their proofs need an identity between irrational numbers, which the script's floats have lost. They may have no bound, but no wrong one.
LOST_TO_ROUNDING = {
    "composite_convex_minimization/improved_interior_algorithm",
    "potential_functions/accelerated_gradient_method",
    "unconstrained_convex_minimization/robust_momentum",
}

# PEPit's conditions for its class are stronger than PepLab's; docs/classes.md has the reason.
SLIGHTLY_ABOVE = {"monotone_inclusions_variational_inequalities/optimistic_gradient_refined": 1e-4}

CASES = defaultdict(list)
with open(REPOSITORY / "tests/reference/pep-gallery.csv", newline="", encoding="utf-8") as table:
    for row in csv.DictReader(table):
        CASES[row["example"]].append(row)


def argument(example, name, text):
    is_list = name == "gammas" or (name == "L" and "cyclic" in example) or " " in text
    if is_list:
        return [float(entry) for entry in text.split()]
    try:
        return math.inf if text == "inf" else ast.literal_eval(text)
    except ValueError:
        return text


def test_the_table_has_all_examples():
    assert len(CASES) == 96


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("example", CASES)
def test_an_example_agrees_with_the_reference(example):
    module = importlib.import_module("PEPit.examples." + example.replace("/", "."))
    worst_case, = (member for name, member in vars(module).items() if name.startswith("wc_"))
    for case in CASES[example]:
        settings = (setting.split("=") for setting in case["parameters"].split(";") if setting)
        arguments = {name: argument(example, name, text) for name, text in settings}
        if "center" in inspect.signature(worst_case).parameters:
            arguments["center"] = None
        with bridge.solving_all():
            bound, _ = worst_case(**arguments, verbose=-1)
        if bound is None and example in LOST_TO_ROUNDING:
            pytest.skip("The rounded model has no certified bound")
        reference = float(case["worst_case"])
        error, allowed = (bound - reference) / max(abs(reference), 0.01), float(case["accuracy"]) + TOLERANCE
        assert -allowed <= error <= SLIGHTLY_ABOVE.get(example, allowed), case
