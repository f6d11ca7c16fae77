import os

import pytest

import peplab


def fista(shift):
    """The model's method has the shift 0."""
    def run(params, points, ask):
        step = 1 / params["L"]
        x = before = points["x[0]"]
        for k in range(1, params["N"] + 1):
            y = [a + (k - 1 + shift) / (k + 2 + shift) * (a - b) for a, b in zip(x, before)]
            before, x = x, ask("prox", "g", [a - step * g for a, g in zip(y, ask("grad", "f", y))], step)
        return {f"x[{params['N'] + 1}]": x}

    return run


def test_the_right_method_passes_for_several_horizons():
    result = peplab.crosscheck("fista", fista(0), N=[2, 3], arrays=False)
    assert result and result.passed and result.same_as_model and "<svg" in result.plot
    assert {row["N"] for row in result.rows} == {2, 3}
    result.raise_if_failed()


def test_a_wrong_momentum_fails_and_is_replayed():
    result = peplab.crosscheck("fista", fista(1), N=5)
    assert not result and result.same_as_model is False and not os.listdir()
    with pytest.raises(AssertionError, match="not the model's method"):
        result.raise_if_failed()
    result.save("failure.json")
    assert not peplab.crosscheck(None, fista(1), replay="failure.json").passed
    assert peplab.crosscheck(None, fista(0), replay="failure.json").passed


def test_numpy_code_runs_in_this_process_and_may_print():
    numpy = pytest.importorskip("numpy")
    seen = set()

    def run(params, points, ask):
        x = points["x"]
        seen.add((os.getpid(), type(x), x.dtype.name))
        for _ in range(params["N"]):
            print("f =", ask("value", "f", x))
            x -= params["h"] * ask("grad", "f", x)
        return {"x": x}

    assert peplab.crosscheck("gradient-descent", run, N=3, params={"h": 1 / 3}).same_as_model
    assert seen == {(os.getpid(), numpy.ndarray, "float64")}


def test_an_exception_of_the_method_is_raised_as_it_is():
    with pytest.raises(ZeroDivisionError):
        peplab.crosscheck("gradient-descent", lambda params, points, ask: 1 / 0, N=1)


@pytest.mark.parametrize("run, cause", [
    (lambda params, points, ask: ask("grad", "q", points["x"]), "Unknown oracle 'q'"),
    (lambda params, points, ask: ask("grad", "f", 1.0), "vector of numbers"),
    (lambda params, points, ask: {}, "'x'"),
    (lambda params, points, ask: points["x"], "must return a dict"),
    ("solver.py", "must be a function"),
])
def test_a_broken_method_gets_a_clear_error(run, cause):
    with pytest.raises(peplab.InputError, match=cause):
        peplab.crosscheck("gradient-descent", run, N=1)


def test_a_wrong_model_is_refused():
    with pytest.raises(peplab.InputError, match="no such file"):
        peplab.crosscheck("fist", fista(0), N=1)
