"""The hooks that pip calls (PEP 517)."""
from __future__ import annotations

from pathlib import Path

from .platforms import BuildError, this_runtime
from .program import build
from .wheel import info_folder, metadata, write_wheel


class UnsupportedOperation(Exception):
    """PEP 517's name for the refusal of a hook."""


def prepare_metadata_for_build_wheel(metadata_directory: str, config_settings: object = None) -> str:
    folder = Path(metadata_directory, info_folder())
    folder.mkdir(parents=True, exist_ok=True)
    for name, text in metadata().items():
        (folder / name).write_bytes(text.encode())
    return folder.name


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: str | None = None) -> str:
    try:
        return write_wheel(build(this_runtime()), Path(wheel_directory)).name
    except BuildError as error:
        raise SystemExit(f"error: {error}") from None


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    raise UnsupportedOperation("The source of PepLab is its whole repository. Build a wheel from a clone or from its git URL.")
