"""The systems that PepLab is built for."""
from __future__ import annotations

import platform

# The tag of a wheel, by .NET's runtime identifier. .NET 10 sets the least versions of glibc and macOS.
WHEEL_TAGS = {
    "linux-x64": "manylinux_2_27_x86_64",
    "linux-arm64": "manylinux_2_27_aarch64",
    "osx-arm64": "macosx_12_0_arm64",
    "osx-x64": "macosx_12_0_x86_64",
    "win-x64": "win_amd64",
}

NATIVE_RUNTIME = "linux-x64"


class BuildError(Exception):
    """The build cannot go on, for the reason in the message."""


def this_runtime() -> str:
    system = {"Linux": "linux", "Darwin": "osx", "Windows": "win"}.get(platform.system())
    processor = {"x86_64": "x64", "amd64": "x64", "arm64": "arm64", "aarch64": "arm64"}.get(platform.machine().lower())
    runtime = f"{system}-{processor}"
    if runtime not in WHEEL_TAGS:
        raise BuildError(f"There is no build for {platform.system()} on {platform.machine()}, only for {', '.join(WHEEL_TAGS)}.")
    return runtime


def native_wheel_tag() -> str:
    """Native code is linked against this machine's glibc, and glibc 2.34 changed how a program starts."""
    linked = tuple(int(part) for part in platform.libc_ver()[1].split(".")[:2])
    major, minor = max(linked, (2, 34))
    return f"manylinux_{major}_{minor}_x86_64"
