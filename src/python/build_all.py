"""Builds an archive and a wheel for each system."""
import argparse
from pathlib import Path

from distribution.archive import write_archive
from distribution.platforms import WHEEL_TAGS, BuildError
from distribution.program import REPOSITORY, build
from distribution.wheel import write_wheel

RELEASED_RUNTIMES = ["linux-x64", "win-x64", "osx-arm64"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    released = ", ".join(RELEASED_RUNTIMES)
    parser.add_argument("--runtime", action="append", choices=list(WHEEL_TAGS), help=f"Repeatable. By default: {released}")
    parser.add_argument("--out", type=Path, default=REPOSITORY / "dist", help="The folder to write to. By default: dist")
    arguments = parser.parse_args()
    try:
        arguments.out.mkdir(parents=True, exist_ok=True)
        for runtime in arguments.runtime or RELEASED_RUNTIMES:
            program = build(runtime)
            print("wrote", write_archive(program, arguments.out))
            print("wrote", write_wheel(program, arguments.out))
    except (BuildError, OSError) as error:
        raise SystemExit(f"error: {error}") from None


if __name__ == "__main__":
    main()
