import copy
import json
import math
import os
import sys
import warnings
from fractions import Fraction
from pathlib import Path

import pytest
from support import run

import peplab

PEPit = pytest.importorskip("PEPit")
numpy = pytest.importorskip("numpy")
bridge = pytest.importorskip("peplab.pepit")
functions, operators, steps = (pytest.importorskip(f"PEPit.{name}") for name in ("functions", "operators", "primitive_steps"))

pytestmark = pytest.mark.filterwarnings("error::peplab.PepLabWarning")


class Descent:
    """Gradient descent, whose worst case is L/(4nh + 2) on smooth convex functions."""

    def __init__(self, n=3, h=1, kind=functions.SmoothConvexFunction, bounded=True, **arguments):
        self.problem = PEPit.PEP()
        self.f = self.problem.declare_function(kind, **(arguments or {"L": 3}))
        self.xs = self.f.stationary_point()
        self.x0 = self.x = self.problem.set_initial_point()
        self.start = (self.x0 - self.xs) ** 2 <= 1
        if bounded:
            self.problem.set_initial_condition(self.start)
        for _ in range(n):
            self.x = self.x - h / 3 * self.f.gradient(self.x)
        self.gap = self.f(self.x) - self.f(self.xs)
        self.problem.set_performance_metric(self.gap)


def solve(problem, **keywords):
    return problem.solve(wrapper="peplab", verbose=0, **keywords)


def assert_pepit_accepts_the_solution(problem, bound):
    """By PEPit's own constraints: the worst case meets them, and the multipliers add them up to the bound."""
    total = problem.objective
    for constraint in problem._list_of_constraints_sent_to_wrapper:
        is_equality = constraint.equality_or_inequality == "equality"
        assert (abs(constraint.eval()) if is_equality else constraint.eval()) <= 1e-7, constraint.get_name()
        assert is_equality or constraint.eval_dual() >= 0
        total -= constraint.eval_dual() * constraint.expression
    for matrix in problem._list_of_psd_sent_to_wrapper:
        assert min(numpy.linalg.eigvalsh(matrix.eval()).min(), numpy.linalg.eigvalsh(matrix.eval_dual()).min()) >= -1e-7
        total += numpy.sum(matrix.eval_dual() * matrix.matrix_of_expressions)
    values = [weight for key, weight in total.decomposition_dict.items() if isinstance(key, PEPit.Expression)]
    assert max(map(abs, values), default=0) <= 1e-8
    spectrum = numpy.linalg.eigvalsh(problem.residual)
    assert spectrum.min() >= -1e-8 * max(1, spectrum.max())
    assert total.decomposition_dict[1] == pytest.approx(bound, rel=1e-5) == problem.objective.eval()


def test_the_model_is_readable_and_its_certificate_verifies():
    result = bridge.certify(Descent(n=2, h=0.1).problem)
    assert result.model.splitlines()[1:8] == [
        "function f : smooth_convex(L = 3)", "", "xs = minimizer(f)", "x0 = point()", "g0 = grad(f, x0)", "x1 = x0 - 1/30 * g0",
        "g1 = grad(f, x1)"]
    assert Fraction(15, 14) <= result.bound <= Fraction(15, 14) * 1.000002 and result.tight and not result.rounded
    assert peplab.verify(result).valid and peplab.certify(result.model).bound == result.bound


def test_solve_gives_the_bound_the_worst_case_and_the_multipliers():
    descent = Descent()
    bound = solve(descent.problem, solver=None, dimension_reduction_heuristic="trace")
    assert isinstance(bound, float) and Fraction(3, 14) <= bound == pytest.approx(3 / 14, rel=2e-6)
    assert descent.gap.eval() == pytest.approx(3 / 14, rel=2e-6) == descent.start.eval_dual()
    assert numpy.linalg.norm((descent.x0 - descent.xs).eval()) == pytest.approx(1)
    assert descent.f.get_class_constraints_duals()["smoothness_convexity"].shape == (5, 5)
    assert descent.problem.G_value.shape == (6, 6)
    assert_pepit_accepts_the_solution(descent.problem, bound)


@pytest.mark.parametrize("example, arguments", [
    ("composite_convex_minimization.proximal_gradient", dict(L=1, mu=0.1, gamma=1, n=2)),
    ("composite_convex_minimization.frank_wolfe", dict(L=1, D=1, R=math.inf, center=None, n=2)),
    ("composite_convex_minimization.douglas_rachford_splitting", dict(L=1, alpha=1, theta=1, n=2)),
    ("unconstrained_convex_minimization.gradient_exact_line_search", dict(L=1, mu=0.1, n=1)),
    ("unconstrained_convex_minimization.gradient_descent_quadratics", dict(mu=0.3, L=3, gamma=1 / 3, n=2)),
    ("unconstrained_convex_minimization.cyclic_coordinate_descent", dict(L=[1, 2], n=2)),
    ("monotone_inclusions_variational_inequalities.optimistic_gradient", dict(n=2, gamma=0.25, L=1)),
    ("nonconvex_optimization.gradient_descent", dict(L=1, gamma=1, n=2)),
])
def test_pepit_accepts_the_solution_of_its_example(example, arguments, monkeypatch):
    module = pytest.importorskip(f"PEPit.examples.{example}")
    problems = []
    monkeypatch.setattr(module, "PEP", lambda: problems.append(PEPit.PEP()) or problems[-1])
    with bridge.solving_all():
        bound, _ = getattr(module, f"wc_{example.partition('.')[2]}")(**arguments, verbose=-1)
    assert_pepit_accepts_the_solution(problems[0], bound)


def test_rounded_weights_still_add_up_to_one():
    # z - xs is (a + b)(1 - a) + a times x0 - xs, and f(z) - f(xs) is at most L/2 times its square.
    descent = Descent(n=0)
    a, b = math.sqrt(0.1), 1 / math.pi
    y = a * descent.x0 + b * descent.x0 + (1 - a - b) * descent.xs
    z = (1 - a) * y + a * descent.x0
    descent.problem.list_of_performance_metrics = [descent.f(z) - descent.f(descent.xs)]
    with pytest.warns(peplab.PepLabWarning, match="rounded"):
        result = bridge.certify(descent.problem)
    assert result.rounded and float(result.bound) == pytest.approx(3 / 2 * ((a + b) * (1 - a) + a) ** 2, rel=2e-6)
    assert "rounded" in result.warnings[0] and "rounded values" in result.certificate


@pytest.mark.parametrize("is_infeasible", [False, True])
def test_a_rounded_model_without_a_bound_has_the_warning(is_infeasible):
    descent = Descent(h=math.sqrt(0.5), bounded=is_infeasible)
    if is_infeasible:
        descent.problem.add_constraint((descent.x0 - descent.xs) ** 2 >= 2)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        assert solve(descent.problem) is None
    assert "may be due to the rounding" in str(caught[0].message) and "rounding" in str(descent.problem.peplab_result)
    with pytest.raises(peplab.Error, match="nothing to evaluate"):
        descent.x0.eval()


def test_a_stationary_point_is_not_taken_for_a_global_minimizer():
    # On -L·x²/2, the start is lower than the stationary point by L/2.
    descent = Descent(n=0, kind=functions.SmoothFunction)
    descent.problem.list_of_performance_metrics = [-descent.gap]
    assert solve(descent.problem) == pytest.approx(3 / 2, rel=2e-6)


def test_a_matrix_is_symmetric_and_semidefinite():
    problem = PEPit.PEP()
    x, t, u = problem.set_initial_point(), PEPit.Expression(), PEPit.Expression()
    problem.set_initial_condition(x ** 2 <= 4)
    problem.add_psd_matrix([[x ** 2, t], [u, 1]])
    problem.set_performance_metric(t)
    assert solve(problem) == pytest.approx(2, rel=2e-6) == u.eval()


def test_a_deactivated_constraint_is_left_out():
    descent = Descent(n=1)
    wrong = (descent.x0 - descent.xs) ** 2 <= 1 / 4
    descent.problem.add_constraint(wrong)
    assert solve(descent.problem) == pytest.approx(1 / 8, rel=2e-6)
    wrong.deactivate()
    assert solve(descent.problem) == pytest.approx(1 / 2, rel=2e-6) and wrong.eval_dual() == 0
    descent.f.tables_of_constraints["smoothness_convexity"].iloc[0, 2].deactivate()
    with pytest.warns(peplab.PepLabWarning, match="deactivated"):
        assert solve(descent.problem) > 0.51


def test_names_of_the_script_are_kept_but_cannot_change_the_model():
    descent = Descent(n=1)
    descent.f.set_name("grad")
    descent.x0.set_name("x_{0}")
    descent.xs.set_name("x_{0}")
    descent.start.set_name("start\nassume 1 <= 0")
    result = bridge.certify(descent.problem)
    assert "x__0 = minimizer(f0)" in result.model and float(result.bound) == pytest.approx(1 / 2, rel=2e-6)


def test_an_earlier_problem_keeps_its_own_parts():
    problems = [Descent(n=n).problem for n in (1, 2)]
    assert [float(bridge.certify(problem).bound) for problem in problems] == pytest.approx([3 / 6, 3 / 10], rel=2e-6)


def test_a_copy_of_a_point_is_that_point():
    problem = PEPit.PEP()
    x = problem.set_initial_point()
    shallow, deep = copy.copy(x), copy.deepcopy(x)
    problem.set_initial_condition(x ** 2 <= 1)
    problem.set_performance_metric(shallow * deep)
    assert float(bridge.certify(problem).bound) == pytest.approx(1, rel=2e-6)


@pytest.mark.parametrize("kind, arguments, worst_case", [
    ("MonotoneOperator", {}, 1),
    ("StronglyMonotoneOperator", {"mu": 1}, 1 / 4),
    ("CocoerciveOperator", {"beta": 0}, 1),
    ("NegativelyComonotoneOperator", {"rho": 0.25}, 1),
    ("LipschitzOperator", {"L": 0.5}, 4),
    ("LinearOperator", {"L": 0.5}, 4),
    ("SymmetricLinearOperator", {"mu": 1, "L": 2}, 1 / 4),
    ("SkewSymmetricLinearOperator", {"L": 2}, 1),
    ("CocoerciveStronglyMonotoneOperatorCheap", {"mu": 1, "beta": 0.5}, 1 / 4),
    ("LipschitzStronglyMonotoneOperatorCheap", {"mu": 1, "L": 2}, 1 / 4),
    ("ConvexSupportFunction", {}, 1),
    ("SmoothConvexLipschitzFunction", {"L": 1, "M": 1}, 1),
    ("SmoothStronglyConvexFunction", {"mu": 2, "L": math.inf}, 1 / 9),
])
def test_a_resolvent_has_the_known_lipschitz_constant(kind, arguments, worst_case):
    # The worst case is 1/|1 + a|² for the slope a of the class that is nearest to -1.
    problem = PEPit.PEP()
    operator = problem.declare_function(getattr(operators, kind, None) or getattr(functions, kind), **arguments)
    x, y = problem.set_initial_point(), problem.set_initial_point()
    problem.set_initial_condition((x - y) ** 2 <= 1)
    problem.set_performance_metric((steps.proximal_step(x, operator, 1)[0] - steps.proximal_step(y, operator, 1)[0]) ** 2)
    assert solve(problem) == pytest.approx(worst_case, rel=2e-6)


def test_a_long_run_is_translated():
    problem = PEPit.PEP()
    x = start = problem.set_initial_point()
    for _ in range(3000):
        x = -(x + start) + start
    problem.set_initial_condition(start ** 2 <= 1)
    problem.set_performance_metric(x * start)
    assert float(bridge.certify(problem).bound) == pytest.approx(1, rel=2e-6)


def test_what_cannot_be_translated_is_refused():
    class Mine(functions.SmoothConvexFunction):
        pass

    with pytest.raises(peplab.InputError, match="class Mine"):
        bridge.certify(Descent(kind=Mine).problem)
    with pytest.raises(peplab.InputError, match="L = inf"):
        bridge.certify(Descent(kind=functions.SmoothFunction, L=math.inf).problem)
    with pytest.raises(peplab.InputError, match="not a finite number"):
        bridge.certify(Descent(h=math.nan).problem)
    with pytest.raises(peplab.InputError, match="no performance metric"):
        bridge.certify(PEPit.PEP())
    with pytest.raises(peplab.InputError, match="not str"):
        bridge.certify("appm")
    descent = Descent()
    descent.f.add_class_constraints = lambda: None
    with pytest.raises(peplab.InputError, match="replaced"):
        bridge.certify(descent.problem)


def test_other_wrappers_still_go_to_pepit():
    with pytest.raises(KeyError, match="other"):
        Descent().problem.solve(wrapper="other", safe_mode=False, verbose=0)


def python(*words):
    """Another interpreter, which finds PEPit as this one does."""
    if not hasattr(sys.modules["cvxpy"], "__file__"):
        Path("cvxpy.py").touch()
    path = [os.getcwd(), str(Path(PEPit.__file__).parents[1]), *filter(None, [os.environ.get("PYTHONPATH")])]
    return run(sys.executable, *words, env={**os.environ, "PYTHONPATH": os.pathsep.join(path)})


def test_an_unknown_version_is_refused():
    done = python("-c", "import PEPit; PEPit.__version__ = '0.6.0'; import peplab.pepit")
    assert "The PEPit version 0.6.0 is not known" in done.stderr


def test_a_script_runs_as_it_is():
    done = python("-m", "peplab.pepit", Path(PEPit.__file__).parent / "examples/unconstrained_convex_minimization/gradient_descent.py")
    assert done.returncode == 0 and "(PepLab) certified" in done.stdout and "0.166667" in done.stdout, done.stderr


def test_a_problem_that_is_older_than_the_import_is_certified():
    done = python("-c", """if True:
        from PEPit import PEP, functions
        problem = PEP()
        f = problem.declare_function(functions.SmoothConvexFunction, L=3)
        xs, x = f.stationary_point(), problem.set_initial_point()
        problem.set_initial_condition((x - xs) ** 2 <= 1)
        problem.set_performance_metric(f(x - f.gradient(x) / 3) - f(xs))
        import peplab.pepit
        print(problem.solve(wrapper="peplab", verbose=0))""")
    assert json.loads(done.stdout) == pytest.approx(1 / 2, rel=2e-6), done.stderr
