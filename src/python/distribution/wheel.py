"""Writes a wheel, by the Python Packaging User Guide's "Binary distribution format"."""
from __future__ import annotations

import base64
import hashlib
import stat
import zipfile
from pathlib import Path

from .program import REPOSITORY, Program, is_executable, version

SOURCE = REPOSITORY / "src" / "python"
PACKAGES = ("peplab", "peplab_program")


def info_folder() -> str:
    return f"peplab-{version()}.dist-info"


def metadata() -> dict[str, str]:
    """The files of the info folder that do not depend on the build."""
    fields = [
        "Metadata-Version: 2.1",
        "Name: peplab",
        f"Version: {version()}",
        "Summary: Proves how fast a first-order method converges, with exact certificates",
        "Author: PepLab contributors",
        "Requires-Python: >=3.9",
        "Classifier: Typing :: Typed",
        "Description-Content-Type: text/markdown",
    ]
    manual = (REPOSITORY / "docs" / "python.md").read_text(encoding="utf-8")
    return {
        "METADATA": "\n".join([*fields, "", manual]),
        "entry_points.txt": "[console_scripts]\npeplab = peplab_program:main\n",
    }


def write_wheel(program: Program, destination: Path) -> Path:
    tag = f"py3-none-{program.wheel_tag}"
    info = {**metadata(), "WHEEL": f"Wheel-Version: 1.0\nGenerator: peplab\nRoot-Is-Purelib: false\nTag: {tag}\n"}
    sources = sorted(path for package in PACKAGES for pattern in ("*.py", "py.typed") for path in (SOURCE / package).rglob(pattern))
    contents = {
        **{path.relative_to(SOURCE).as_posix(): path.read_bytes() for path in sources},
        **{f"peplab_program/bin/{name}": path.read_bytes() for name, path in program.files(with_or_tools=False).items()},
        **{f"{info_folder()}/{name}": text.encode() for name, text in info.items()},
    }
    record = f"{info_folder()}/RECORD"
    rows = [f"{name},sha256={_digest(content)},{len(content)}\n" for name, content in contents.items()]
    contents[record] = "".join([*rows, f"{record},,\n"]).encode()

    target = destination / f"peplab-{version()}-{tag}.whl"
    with zipfile.ZipFile(target, "w") as wheel:
        for name, content in contents.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = (stat.S_IFREG | (0o755 if is_executable(name) else 0o644)) << 16
            wheel.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return target


def _digest(content: bytes) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
