"""Refuses a PEPit whose classes the bridge may not know."""
from __future__ import annotations

import importlib
from importlib import metadata
from pathlib import Path
from typing import Any

from .._errors import InputError

KNOWN_SERIES = "0.5"

# A checkout has no version number, so its interface must tell. The first four came with 0.5.
INTERFACE = [
    "PEP._prepare_constraints", "Constraint.deactivate", "PSDMatrix.deactivate", "functions.BlockSmoothConvexFunctionCheap",
    "PEP.solve", "Function.list_of_functions", "BlockPartition.list_of_partitions", "Point.list_of_leaf_points",
    "Expression.list_of_leaf_expressions",
]


class UnknownPepit(InputError, ImportError):
    """PEPit is missing, or is of a version that the bridge does not know."""


def import_pepit() -> Any:
    advice = f"peplab.pepit needs PEPit {KNOWN_SERIES}: pip install 'PEPit=={KNOWN_SERIES}.*'"
    try:
        pepit = importlib.import_module("PEPit")
    except ImportError as error:
        raise UnknownPepit(f"PEPit cannot be imported ({error}). {advice}") from None
    version = _version(pepit)
    if version is not None and not f"{version}.".startswith(f"{KNOWN_SERIES}."):
        raise UnknownPepit(f"The PEPit version {version} is not known. {advice}")
    for member in INTERFACE:
        if not _has(pepit, member):
            raise UnknownPepit(f"This PEPit version is not known, as it has no {member}. {advice}")
    return pepit


def _version(pepit: Any) -> str | None:
    """That of the copy which was imported, since another one may be installed too."""
    beside = metadata.distributions(name="PEPit", path=[str(Path(pepit.__file__).parent.parent)])
    return getattr(pepit, "__version__", None) or next((distribution.version for distribution in beside), None)


def _has(pepit: Any, member: str) -> bool:
    owner, name = member.split(".")
    try:
        return hasattr(getattr(pepit, owner, None) or importlib.import_module(f"PEPit.{owner}"), name)
    except ImportError:
        return False


PEPit = import_pepit()
