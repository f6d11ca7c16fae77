"""Compiles the peplab program for one system."""
from __future__ import annotations

import os
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree

from .platforms import NATIVE_RUNTIME, WHEEL_TAGS, BuildError, native_wheel_tag, this_runtime

REPOSITORY = Path(__file__).resolve().parents[3]
BUILD = REPOSITORY / "artifacts" / "build"

# AVX2 and AVX-512. launcher.sh chooses between them.
INSTRUCTION_SETS = ("x86-64-v3", "x86-64-v4")

# Standalone.targets writes this list of OR-Tools' native libraries.
OR_TOOLS_LIST = "or-tools.txt"

# Debian's copies of the licences whose text must go with CSparse and OR-Tools.
COMMON_LICENCES = [Path("/usr/share/common-licenses", name) for name in ("LGPL-2.1", "Apache-2.0")]


@dataclass(frozen=True)
class Program:
    """A folder that runs without .NET."""

    runtime: str
    wheel_tag: str
    folder: Path
    or_tools: frozenset[str]

    def files(self, with_or_tools: bool) -> dict[str, Path]:
        """The files by their names within the folder."""
        paths = sorted(path for path in self.folder.rglob("*") if path.is_file())
        return {path.relative_to(self.folder).as_posix(): path for path in paths if with_or_tools or path.name not in self.or_tools}


def version() -> str:
    return ElementTree.parse(REPOSITORY / "Directory.Build.props").findtext("PropertyGroup/Version", "")


def is_executable(name: str) -> bool:
    """By name, since a build on Windows has no permissions to copy."""
    return name.rpartition("/")[2] in {"peplab", "createdump", *(f"peplab-{level}" for level in INSTRUCTION_SETS)}


def build(runtime: str) -> Program:
    folder = BUILD / "programs" / runtime
    shutil.rmtree(folder, ignore_errors=True)
    if _builds_natively(runtime):
        for level in INSTRUCTION_SETS:
            _publish(runtime, folder, f"-p:InstructionSet={level}")
            (folder / "peplab").rename(folder / f"peplab-{level}")
        shutil.copy(Path(__file__).with_name("launcher.sh"), folder / "peplab")
        (folder / "peplab").chmod(0o755)
        tag = native_wheel_tag()
    else:
        _publish(runtime, folder)
        tag = WHEEL_TAGS[runtime]

    or_tools = frozenset((folder / OR_TOOLS_LIST).read_text(encoding="utf-8").splitlines())
    for unwanted in [folder / OR_TOOLS_LIST, *folder.glob("*.pdb"), *folder.glob("*.dbg")]:
        unwanted.unlink()
    for licence in [REPOSITORY / "docs" / "licences.md", *filter(Path.exists, COMMON_LICENCES)]:
        shutil.copy(licence, folder / "licences")
    return Program(runtime, tag, folder, or_tools)


def _builds_natively(runtime: str) -> bool:
    if runtime != NATIVE_RUNTIME or os.environ.get("PEPLAB_NATIVE") == "0":
        return False
    has_linker = shutil.which("clang") or shutil.which("gcc")
    if this_runtime() == NATIVE_RUNTIME and has_linker:
        return True
    print("warning: A native build needs Linux x64 with clang or gcc. This one is larger, and starts more slowly.", file=sys.stderr)
    return False


def _publish(runtime: str, folder: Path, *properties: str) -> None:
    dotnet = shutil.which("dotnet")
    if dotnet is None:
        raise BuildError("Building PepLab needs the .NET 10 SDK, and dotnet is not on the PATH. A finished wheel installs without it.")
    command = [
        dotnet, "publish", str(REPOSITORY / "src" / "PepLab.Cli"), "--configuration", "Release", "--runtime", runtime,
        "--artifacts-path", str(BUILD), "--output", str(folder), "--nologo", "-p:Standalone=true", *properties,
        # A build node that stayed behind would hold pip's pipe open.
        "-nodeReuse:false",
    ]
    if subprocess.run(command, stdin=subprocess.DEVNULL).returncode != 0:
        raise BuildError(f"dotnet publish failed for {runtime}.")
