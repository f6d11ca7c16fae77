"""Writes the archive of a program, OR-Tools included."""
from __future__ import annotations

import tarfile
import zipfile
from pathlib import Path

from .program import Program, is_executable, version


def write_archive(program: Program, destination: Path) -> Path:
    stem = f"peplab-{version()}-{program.runtime}"
    files = {f"{stem}/{name}": path for name, path in program.files(with_or_tools=True).items()}
    if program.runtime.startswith("win"):
        target = destination / f"{stem}.zip"
        with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as zipped:
            for name, path in files.items():
                zipped.write(path, name)
    else:
        target = destination / f"{stem}.tar.gz"
        with tarfile.open(target, "w:gz", compresslevel=6) as tarred:
            for name, path in files.items():
                tarred.add(path, name, filter=_for_anyone)
    return target


def _for_anyone(entry: tarfile.TarInfo) -> tarfile.TarInfo:
    entry.mode = 0o755 if is_executable(entry.name) else 0o644
    entry.uid, entry.gid, entry.uname, entry.gname = 0, 0, "", ""
    return entry
