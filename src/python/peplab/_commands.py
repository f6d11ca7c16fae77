"""The commands, as functions."""
from __future__ import annotations

import os
from functools import partial
from typing import Iterable, Mapping

from ._call import Call, FilePath, Reply, checked_parameters, entries, is_list
from ._errors import InputError
from ._results import CertifyResult, ProveResult, SearchResult, SweepResult, VerifyResult


def certify(model: FilePath, N: int | None = None, params: Mapping[str, object] | None = None, **options: object) -> CertifyResult:
    """Finds the worst case of a model at one N, and proves a bound on it.

    The model is a built-in name, a path, or a model's text.
    """
    with Call("certify") as call:
        call.add_argument(call.model_word(model))
        call.add_parameters(N, params)
        call.add_options(options)
        call.collect("out", "certificate.json")
        for option in {"plot", "worst_case"}.intersection(name for name in options if options[name]):
            call.collect(option, option)
        settings = {name: options[name] for name in ("solver", "constraints", "tol", "no_hints", "time_limit") if name in options}
        result = CertifyResult(call.run(), partial(certify_for_file, settings=settings))
    _check_lists(params, result.params)
    return result


def certify_for_file(model: str, params: Mapping[str, object], option: str, settings: Mapping[str, object]) -> Reply:
    """Certifies a model for the file of an option that costs extra work, such as its plot."""
    with Call("certify") as call:
        call.add_argument(call.store("model.pep", model))
        call.add_parameters(None, params)
        call.add_options(settings)
        call.collect(option, option)
        call.collect("out", "certificate.json")
        return call.run()


def prove(
    model: FilePath,
    params: Mapping[str, object] | None = None,
    free: str | Iterable[str] | Mapping[str, tuple[object, object] | None] | None = None,
    **options: object,
) -> ProveResult:
    """Proves a rate for every N.

    ``free`` leaves parameters free: ``"all"``, names such as ``["L", "h"]``, or ranges such as ``{"h": (0, 1)}``.
    """
    with Call("prove") as call:
        call.add_argument(call.model_word(model))
        call.add_parameters(None, params)
        if isinstance(free, Mapping):
            free = [name if ends is None else f"{name}={_range_word(call, name, ends)}" for name, ends in free.items()]
        call.add_options({"for": entries(free) if is_list(free) else free})
        call.add_options(options)
        call.collect("out", "certificate.json")
        call.collect("proof", "proof.md")
        result = ProveResult(call.run())
    _check_lists(params, result.params)
    return result


def verify(
    certificate: FilePath | CertifyResult | ProveResult, N: int | None = None, params: Mapping[str, object] | None = None, **options: object
) -> VerifyResult:
    """Checks a certificate in exact arithmetic: a path, its text, or a result. ``N`` unrolls one from ``prove``."""
    if isinstance(certificate, (CertifyResult, ProveResult)):
        if certificate.certificate is None:
            raise InputError("This result has no certificate.")
        certificate = certificate.certificate
    if not isinstance(certificate, (str, os.PathLike)):
        raise InputError(f"A certificate is a path, a text or a result, not {type(certificate).__name__}.")
    with Call("verify") as call:
        word = os.fspath(certificate)
        is_text = isinstance(certificate, str) and word.lstrip("\ufeff \t\r\n").startswith("{") and not os.path.exists(word)
        call.add_argument(call.store("certificate.json", word) if is_text else word)
        call.add_parameters(N, params)
        call.add_options(options)
        return VerifyResult(call.run())


def search(model: FilePath, N: int | None = None, params: Mapping[str, object] | None = None, **options: object) -> SearchResult:
    """Tunes the coefficients that a model marks with ``tune``, and certifies the method that results."""
    with Call("search") as call:
        call.add_argument(call.model_word(model))
        call.add_parameters(N, params)
        call.add_options(options)
        call.collect("out", "tuned.pep")
        if not options.get("rate"):
            call.collect("plot", "search.svg")
        return SearchResult(call.run())


def sweep(
    model: FilePath, N: int | str | Iterable[int] | None = None, params: Mapping[str, object] | None = None, **options: object
) -> SweepResult:
    """Certifies a grid. N and each parameter may be a list, a range, or a text such as ``"0.1..1.9:0.2"``."""
    with Call("sweep") as call:
        call.add_argument(call.model_word(model))
        call.add_options({
            "N": None if N is None else call.grid_word("N", N),
            "set": [f"{name}={call.grid_word(name, values)}" for name, values in checked_parameters(params).items()],
        })
        call.add_options(options)
        if options.get("out") and not options.get("shard") and not options.get("plot"):
            # The folder keeps its own plot, as it does from the command line.
            call.add_options({"plot": os.path.join(str(options["out"]), "sweep.svg")})
        call.collect("plot", "sweep.svg")
        return SweepResult(call.run())


def show(model: FilePath) -> str:
    """The text of a model, such as a built-in one to start from."""
    with Call("show") as call:
        call.add_argument(call.model_word(model))
        return str(call.run().fields["model"])


def _range_word(call: Call, name: str, ends: object) -> str:
    if not is_list(ends) or len(entries(ends)) != 2:
        raise InputError(f"The range of {name} must be a pair of numbers, not {ends!r}.")
    return "..".join(call.number_word(name, end) for end in entries(ends))


def _check_lists(given: Mapping[str, object] | None, used: Mapping[str, object]) -> None:
    """The program sets entries one by one, so a short list would be filled up from the default without a word."""
    for name, values in checked_parameters(given).items():
        if is_list(values) and f"{name}[{len(entries(values)) + 1}]" in used:
            raise InputError(f"The list {name} is shorter than the model's default, and a list can only be changed or extended.")
