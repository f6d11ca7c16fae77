"""Times the native program against the managed one, as whole processes in turn, on the commands of docs/performance.md."""
from __future__ import annotations

import argparse
import os
import re
import resource
import statistics
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path

SOLVERS = Path(__file__).resolve().with_name("Solvers")
DATA = Path(os.environ.get("PEPLAB_DATA", "data"))

# The most that the native time may be, as a share of the managed one.
START_UP_TARGET, ROW_TARGET = 1 / 3, 1.15


@dataclass(frozen=True)
class Case:
    section: str
    commands: list[list[str]]
    title: str
    runs: int = 1
    target: float = ROW_TARGET


def case(section: str, line: str, runs: int = 1, target: float = ROW_TARGET) -> Case:
    words = [str(SOLVERS / word) if word.endswith(".pep") else word for word in line.split()]
    return Case(section, [words], f"`{line}`", runs, target)


def cases() -> list[Case]:
    def certify(section: str, *lines: str) -> list[Case]:
        return [case(section, f"certify {line} --no-hints") for line in lines]

    plain = ["appm", "ppm", "gradient-descent"]
    primal_dual = ["pdfp", "apdfp", "spapc", "pdhg-residual", "chambolle-pock.pep", "condat-vu.pep"]
    linear = ["fista", "douglas-rachford-contraction", "davis-yin-contraction", "triple-momentum"]
    searches = ["general-ppm -N 10", "general-ppm-strongly-monotone -N 10", "general-gradient -N 10", "gradient-steps -N 7"]
    gallery = sorted(SOLVERS.parents[2].glob("pep-models/*/*.pep"))
    models = [path.stem for path in gallery if re.search(r"(?m)^param N\b", path.read_text("utf-8"))]
    sdplib = sorted(DATA.glob("sdplib/*.dat-s"))
    found = [
        case("start", "certify appm -N 10", runs=11, target=START_UP_TARGET),
        case("start", "certify appm -N 10 --no-hints", runs=11, target=START_UP_TARGET),
        *certify("peer", *(f"{model} -N 60" for model in plain), *(f"{model} -N 60 --constraints all --solver ipm" for model in plain)),
        *certify("peer", "ppm -N 60 --constraints all --solver admm --tol 1e-4", "appm -N 200 --tol 1e-5"),
        *certify("peer", "gradient-descent -N 200 --tol 1e-5", "appm -N 1000 --tol 1e-4"),
        *certify("runs", *(f"{model} -N 50" for model in primal_dual), *(f"{model} -N 100" for model in linear)),
        *certify("runs", "gradient-descent -N 60 --solver admm --tol 1e-4"),
        *(case("search", f"search {line}") for line in searches),
        case("applications", "run ct --iterations 50 --tol 0"),
        case("applications", "run fused-lasso --iterations 1000 --tol 0"),
        case("applications", "run logistic --iterations 2000 --tol 0"),
        Case("sdplib", [["sdp", str(path)] for path in sdplib], f"`sdp` on {len(sdplib)} problems of SDPLIB"),
        *certify("long", *(f"{model} -N 100" for model in primal_dual), "appm -N 1000"),
        *(case("long", f"search {line}") for line in ("general-ppm -N 20", "gradient-steps -N 10")),
        Case("gallery", [["certify", model, "-N", "30", "--no-hints"] for model in models], f"`certify -N 30` on {len(models)} models"),
    ]
    return [item for item in found if item.commands]


def measure(program: str, commands: list[list[str]]) -> tuple[float, float, list[int]]:
    """Processor seconds, seconds on the clock, and the exit codes."""
    def processor() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    used, began = processor(), time.perf_counter()
    codes = [subprocess.run([program, *words], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL).returncode for words in commands]
    return processor() - used, time.perf_counter() - began, codes


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("native")
    parser.add_argument("managed")
    parser.add_argument("--only", default="^(start|peer|runs|search|applications|sdplib):", help="A pattern for 'section: command'.")
    parser.add_argument("--by", choices=["clock", "processor"], default="clock", help="Which time must meet the targets.")
    arguments = parser.parse_args()
    print("| Command | Native, s | Managed, s | Ratio | Ratio of processor times |\n|---|---|---|---|---|")
    misses = 0
    for item in cases():
        if not re.search(arguments.only, f"{item.section}: {item.title}"):
            continue
        turns = [[measure(program, item.commands) for program in (arguments.native, arguments.managed)] for _ in range(item.runs)]
        (native_work, native), (managed_work, managed) = (
            [statistics.median(turn[side][kind] for turn in turns) for kind in (0, 1)] for side in (0, 1))
        ratio = native / managed if arguments.by == "clock" else native_work / managed_work
        codes = turns[0][0][2]
        has_run = codes == turns[0][1][2] and 0 in codes
        remark = " FAILED" if not has_run else " OVER" if ratio > item.target else ""
        misses += bool(remark)
        cells = [item.title, f"{native:.3f}", f"{managed:.3f}", f"{native / managed:.2f}", f"{native_work / managed_work:.2f}{remark}"]
        print(f"| {' | '.join(cells)} |", flush=True)
    raise SystemExit(f"{misses} rows miss their target." if misses else 0)


if __name__ == "__main__":
    main()
