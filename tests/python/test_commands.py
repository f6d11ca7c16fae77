import math
import os
import pickle
import random
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from xml.etree import ElementTree

import pytest
from support import DESCENT

import peplab
from peplab._numbers import float_above, read_fraction, short_fraction, write_fraction
from peplab._typeset import formula_latex, number_text


def is_just_above(bound, rate):
    return rate <= bound <= rate * (1 + Fraction(2, 10**6))


def is_svg(text):
    return ElementTree.fromstring(text.encode()).tag.endswith("svg")


def test_a_result_is_exact_and_its_certificate_verifies():
    result = peplab.certify("appm", N=10, params={"lambda": 2})
    assert (result.status, result.claim, result.tight) == ("certified", "proved", True)
    assert result.bound == Fraction(1, 100) and isinstance(result.attained, Fraction)
    assert result.params == {"N": 10, "lambda": 2}
    result.save("cert.json")
    for certificate in ("cert.json", Path("cert.json"), result, result.certificate):
        verdict = peplab.verify(certificate)
        assert verdict and verdict.valid and verdict.bound == Fraction(1, 100)
    assert os.listdir() == ["cert.json"]
    assert pickle.loads(pickle.dumps(result)).bound == result.bound


def test_a_forged_certificate_is_false():
    verdict = peplab.verify(peplab.certify("appm", N=10).certificate.replace('"bound": "1/100"', '"bound": "1/101"'))
    assert not verdict and verdict.reason


@pytest.mark.parametrize("form", ["text", "one line", "name", "path", "odd name"])
def test_every_form_of_a_model_gives_the_known_rate(form):
    Path("mein Modell é.pep").write_bytes(DESCENT.replace("\n", "\r\n").encode("utf-16"))
    Path("-m.pep").write_text(DESCENT)
    model = {
        "text": DESCENT, "one line": DESCENT.strip().replace("\n", "; "), "name": "gradient-descent",
        "path": Path("mein Modell é.pep"), "odd name": "-m.pep"}[form]
    assert is_just_above(peplab.certify(model, N=3).bound, Fraction(1, 14))


@pytest.mark.parametrize("h, meant", [(0.1, "1/10"), (1 / 3, "1/3"), (0.1 * 3, "3/10"), (Fraction(2, 7), "2/7"), ("1/7", "1/7"),
                                      (Decimal("0.25"), "1/4"), (0.123456789, "123456789/1000000000")])
def test_a_float_means_the_short_fraction(h, meant):
    result = peplab.certify(DESCENT, params={"h": h})
    assert result.params["h"] == Fraction(meant) and not result.warnings
    assert is_just_above(result.bound, 1 / (12 * Fraction(meant) + 2))


def test_numpy_numbers_are_taken():
    numpy = pytest.importorskip("numpy")
    assert peplab.certify(DESCENT, N=numpy.int64(2), params={"h": numpy.float32(0.1)}).params == {"N": 2, "h": Fraction(1, 10)}
    rows = peplab.sweep(DESCENT, params={"h": numpy.linspace(0.1, 0.3, 3)})
    assert [row.params["h"] for row in rows] == [Fraction(k, 10) for k in (1, 2, 3)]


def test_a_long_float_is_rounded_with_a_warning():
    with pytest.warns(peplab.PepLabWarning, match="rounded"):
        result = peplab.certify(DESCENT, params={"h": math.sqrt(0.5)})
    assert result.params["h"] == Fraction("0.7071067811865476") and "rounded" in str(result)


def test_short_fractions_are_recovered_and_roots_are_not():
    draw = random.Random(1)
    for _ in range(1000):
        fraction = Fraction(draw.randint(-9999, 9999), draw.randint(1, 9999))
        assert short_fraction(float(fraction)) == fraction
        assert float_above(fraction) >= fraction > math.nextafter(float_above(fraction), -math.inf)
    assert [n for n in range(1, 400) if short_fraction(math.sqrt(n)) is not None] == [k * k for k in range(1, 20)]
    assert short_fraction(1 + 1e-13) is None and short_fraction(1e-30) == Fraction(1, 10**30)


def test_fractions_of_any_length_are_read_and_shown_outward():
    long = Fraction(10**5000 + 1, 3 * 10**5000)
    assert read_fraction(write_fraction(long)) == long
    assert (number_text(long, up=False), number_text(long, up=True)) == ("0.333333333", "0.333333334")


def test_a_list_sets_the_entries_of_a_parameter():
    model = DESCENT.replace("param h = 1", "param h = [1, 1]").replace("for k in 1..N { x = x - h *", "for s in h { x = x - s *")
    assert is_just_above(peplab.certify(model, params={"h": [0.5, 0.5, 0.5]}).bound, Fraction(1, 8))
    with pytest.raises(peplab.InputError, match="shorter"):
        peplab.certify(model, params={"h": [0.5]})


def test_a_refuted_claim_and_an_unbounded_model_are_results():
    refuted = peplab.certify(DESCENT + "claim 1/15")
    assert (refuted.claim, refuted.exit_code) == ("refuted", 1) and refuted.attained > Fraction(1, 15)
    unbounded = peplab.certify(DESCENT.replace("assume", "# assume"))
    assert (unbounded.status, unbounded.bound) == ("unbounded", None) and peplab.verify(unbounded).unbounded


@pytest.mark.parametrize("call, cause", [
    (lambda: peplab.certify("apm"), "no such file or built-in model"),
    (lambda: peplab.certify("x = \nmaximize x"), "^model.pep:1:"),
    (lambda: peplab.certify(3), "not int"),
    (lambda: peplab.certify("appm", params={"lamda": 1}), "lamda"),
    (lambda: peplab.certify("appm", params={"lambda": math.nan}), "finite number"),
    (lambda: peplab.certify("appm", params={"lambda": None}), "finite number"),
    (lambda: peplab.certify("appm", params=[1]), "dict"),
    (lambda: peplab.certify("appm", tolerance=1), "--tolerance"),
    (lambda: peplab.certify("appm", N=2, out="missing/cert.json"), "missing"),
    (lambda: peplab.certify("appm", N=2).save("missing/cert.json"), "Cannot write"),
    (lambda: peplab.certify("a\0b"), "null"),
    (lambda: peplab.verify("missing.json"), "missing.json"),
    (lambda: peplab.prove("gradient-descent", free={"h": 1}), "pair"),
    (lambda: peplab.search("appm"), "tune"),
    (lambda: peplab.sweep("appm", N=[]), "empty"),
])
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(peplab.InputError, match=cause):
        call()


def test_a_missing_program_is_an_error(monkeypatch):
    monkeypatch.setenv("PEPLAB_PROGRAM", "nowhere/peplab")
    with pytest.raises(peplab.Error, match="Cannot start nowhere"):
        peplab.certify("appm")


def test_a_file_of_the_caller_is_written_and_an_old_one_is_not_taken_for_the_result():
    assert peplab.certify("appm", N=2, out="cert.json").certificate == Path("cert.json").read_text(encoding="utf-8")
    assert peplab.prove(DESCENT.replace("assume", "# assume"), out="cert.json").certificate is None


def test_prove_gives_a_rate_for_every_horizon():
    result = peplab.prove("appm")
    assert (result.status, result.bound, result.claim) == ("proved", "1/N^2", "proved")
    assert r"\frac{1}{N^{2}}" in result._repr_latex_() and "Theorem" in result._repr_markdown_()
    assert peplab.verify(result).bound == "1/N^2"
    assert peplab.verify(result, N=4).fixed["bound"] == "1/16"


def test_prove_leaves_a_parameter_free():
    bound = peplab.prove(DESCENT + "claim 1/(4*N*h + 2)", free={"h": (0, 1)}).bound
    assert eval(bound.replace("^", "**"), {"N": Fraction(5), "h": Fraction(1, 3)}) == Fraction(3, 26)


def test_search_finds_the_best_step():
    # Drori and Teboulle's best single step is 3/2, with the worst case 1/8.
    result = peplab.search("gradient-steps", N=1)
    assert result.coefficients == {"h[1]": Fraction(3, 2)} and is_just_above(result.bound, Fraction(1, 8)) and is_svg(result.plot)
    result.save("tuned.pep")
    assert is_just_above(peplab.certify("tuned.pep").bound, Fraction(1, 8))


def test_sweep_certifies_a_grid():
    result = peplab.sweep(DESCENT, N=range(1, 4), params={"h": [1 / 3, 1]})
    assert len(result) == 6 and is_svg(result.plot)
    assert all(is_just_above(row.bound, 1 / (4 * row.params["N"] * row.params["h"] + 2)) for row in result)


def test_a_worst_case_is_drawn_on_demand():
    result = peplab.certify("gradient-descent", N=1)
    assert is_svg(result._repr_svg_()) and result.worst_case["value"] == pytest.approx(1 / 6)
    assert r"\frac{1}{6}" in result._repr_latex_()


def test_show_gives_a_model_to_start_from():
    assert peplab.certify(peplab.show("appm"), N=3).bound == Fraction(1, 9)


@pytest.mark.parametrize("formula, latex", [
    ("R^2/(4*lambda*N)", r"\frac{R^{2}}{4\,{\lambda}\,N}"),
    ("(1 - mu)^(2*N)", r"\left(1 - {\mu}\right)^{2\,N}"),
    ("a - (b + t[N])*2", r"a - \left(b + t_{N}\right) \cdot 2"),
    ("a - (b - step_size)", r"a - \left(b - \mathit{step\_size}\right)"),
])
def test_formulas_are_typeset(formula, latex):
    assert formula_latex(formula) == latex
