"""PEPit's classes of functions and operators, as PepLab's. docs/classes.md says what each of those is."""
from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

from .._errors import InputError

# PEPit covers all mixes with one matrix, which also excludes real operators. Each single mix is valid.
MIXES = "mixes = [1/32, 1/16, 1/10, 1/8, 1/6, 1/4, 1/2, 3/4, 5/6, 7/8, 9/10, 15/16, 31/32]"
MIXES_WARNING = "is stated by conditions that every member meets, and PEPit's own are stronger. So the bound may lie above PEPit's."


@dataclass(frozen=True)
class Class:
    keyword: str
    name: str
    # Attributes of PEPit's object, which have the names of PepLab's arguments. An infinite one or None is left out.
    arguments: tuple[str, ...] = ()
    extra: str | None = None
    # The class has a minimizer by definition, and its conditions are about that.
    has_minimizer: bool = False


CLASSES = {
    "ConvexFunction": Class("function", "convex"),
    "StronglyConvexFunction": Class("function", "strongly_convex", ("mu",)),
    "SmoothFunction": Class("function", "smooth", ("L",)),
    "SmoothConvexFunction": Class("function", "smooth_convex", ("L",)),
    "SmoothStronglyConvexFunction": Class("function", "smooth_strongly_convex", ("mu", "L")),
    "SmoothStronglyConvexQuadraticFunction": Class("function", "quadratic", ("mu", "L")),
    "ConvexLipschitzFunction": Class("function", "lipschitz_convex", ("M",)),
    "SmoothConvexLipschitzFunction": Class("function", "smooth_lipschitz_convex", ("L", "M")),
    "ConvexIndicatorFunction": Class("function", "indicator", ("D", "R", "center")),
    "ConvexSupportFunction": Class("function", "support", ("M",)),
    "ConvexQGFunction": Class("function", "quadratic_growth", ("L",), has_minimizer=True),
    "RsiEbFunction": Class("function", "restricted_secant", ("mu", "L"), has_minimizer=True),
    "SmoothQuadraticLojasiewiczFunctionCheap": Class("function", "lojasiewicz", ("mu", "L", "alpha"), has_minimizer=True),
    "SmoothQuadraticLojasiewiczFunctionExpensive": Class("function", "lojasiewicz", ("mu", "L"), "refined = 1", has_minimizer=True),
    "BlockSmoothConvexFunctionCheap": Class("function", "block_smooth_convex", ("partition", "L")),
    "BlockSmoothConvexFunctionExpensive": Class("function", "block_smooth_convex", ("partition", "L"), "refined = 1"),
    "MonotoneOperator": Class("operator", "monotone"),
    "StronglyMonotoneOperator": Class("operator", "strongly_monotone", ("mu",)),
    "CocoerciveOperator": Class("operator", "cocoercive", ("beta",)),
    "LipschitzOperator": Class("operator", "lipschitz", ("L",)),
    "NonexpansiveOperator": Class("operator", "nonexpansive"),
    "NegativelyComonotoneOperator": Class("operator", "negatively_comonotone", ("rho",)),
    "LinearOperator": Class("operator", "linear", ("L",)),
    "SymmetricLinearOperator": Class("operator", "symmetric_linear", ("mu", "L")),
    "SkewSymmetricLinearOperator": Class("operator", "skew_linear", ("L",)),
    "CocoerciveStronglyMonotoneOperatorCheap": Class("operator", "cocoercive_strongly_monotone", ("mu", "beta")),
    "CocoerciveStronglyMonotoneOperatorExpensive": Class("operator", "cocoercive_strongly_monotone", ("mu", "beta"), MIXES),
    "LipschitzStronglyMonotoneOperatorCheap": Class("operator", "lipschitz_strongly_monotone", ("mu", "L")),
    "LipschitzStronglyMonotoneOperatorExpensive": Class("operator", "lipschitz_strongly_monotone", ("mu", "L"), MIXES),
}

# Where an argument has a value that asks for nothing, PEPit's conditions are those of another class.
LIMITS = {
    "SmoothConvexFunction": ("L", math.inf, "ConvexFunction"),
    "SmoothStronglyConvexFunction": ("L", math.inf, "StronglyConvexFunction"),
    "SmoothConvexLipschitzFunction": ("L", math.inf, "ConvexLipschitzFunction"),
    "CocoerciveOperator": ("beta", 0, "MonotoneOperator"),
    "CocoerciveStronglyMonotoneOperatorCheap": ("beta", 0, "StronglyMonotoneOperator"),
}


def class_of(function: Any) -> Class:
    """A subclass, or a member with conditions of its own, may mean anything, so only PEPit's very classes are taken."""
    kind = type(function)
    name = kind.__name__
    if name not in CLASSES or not kind.__module__.startswith("PEPit."):
        raise InputError(f"The class {name} cannot be translated: it is not one of PEPit's. A model can state a class of its own.")
    if any(callable(member) and hasattr(kind, key) for key, member in vars(function).items()):
        raise InputError(f"This {name} cannot be translated: the script has replaced one of its methods.")
    if name in LIMITS:
        argument, limit, other = LIMITS[name]
        name = other if getattr(function, argument) == limit else name
    return CLASSES[name]
