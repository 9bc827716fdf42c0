#!/usr/bin/python3
"""Time, error and interval coverage of `sparcap reliability` over many seeds.

Runs the problems of reliability_cases.py, or those of a data folder: limit_states/NAME.toml, with
their true values in limit_states/expected.csv. Exits with 1 if a problem's intervals hold the true
value in fewer than 88 % of runs, or a run misses its coefficient of variation.
"""

import argparse
import csv
import json
import resource
import statistics
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from reliability_cases import Case, hard_cases

LEAST_COVERAGE = 0.88
COV = 0.05


@dataclass
class Run:
    ratio: float
    covered: bool
    cov: float
    calls: int
    seconds: float


def rows_of(path: Path) -> list[dict[str, str]]:
    return list(csv.DictReader(path.read_text().splitlines()))


def published_cases(folder: Path) -> list[Case]:
    return [Case(row["name"], (folder / f"{row['name']}.toml").read_text(), float(row["pf"]))
            for row in rows_of(folder / "expected.csv")]


def cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run_once(command: list[str], true_pf: float) -> Run:
    start = cpu_seconds()
    result = json.loads(subprocess.run(command, check=True, capture_output=True).stdout)
    system = result["system"]
    covered = system["low"] is not None and system["low"] <= true_pf <= system["high"]
    return Run(system["pf"] / true_pf, covered, system["cov"] or 0.0, result["calls"],
               cpu_seconds() - start)


def run_case(case: Case, arguments: argparse.Namespace) -> list[Run]:
    with tempfile.NamedTemporaryFile("w", suffix=".toml") as study:
        study.write(case.study)
        study.flush()
        command = [arguments.tool, "reliability", study.name, "--method", arguments.method,
                   "--cov", str(COV), "--threads", "1", "--json", "--seed"]
        return [run_once([*command, str(seed + 1)], case.pf) for seed in range(arguments.seeds)]


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", nargs="?", type=Path, help="the folder that holds limit_states/")
    parser.add_argument("--tool", default=str(Path(__file__).resolve().parents[1]
                                              / "build/release/bin/sparcap"))
    parser.add_argument("--seeds", type=int, default=50)
    parser.add_argument("--method", default="auto")
    parser.add_argument("--only", default="", help="the problems whose name holds this text")
    return parser.parse_args()


def main() -> int:
    arguments = parse_arguments()
    cases = published_cases(arguments.data / "limit_states") if arguments.data else hard_cases()
    print(f"{'problem':22} {'true pf':>9} {'mean/true':>9} {'rms error':>9} {'worst CoV':>9} "
          f"{'coverage':>8} {'most calls':>10} {'worst CPU s':>11}")
    costs = []
    passed = True
    for case in (case for case in cases if arguments.only in case.name):
        runs = run_case(case, arguments)
        coverage = statistics.fmean(run.covered for run in runs)
        square_error = statistics.fmean((run.ratio - 1) ** 2 for run in runs)
        worst_cov = max(run.cov for run in runs)
        costs.append(square_error * statistics.fmean(run.seconds for run in runs))
        passed = passed and coverage >= LEAST_COVERAGE and worst_cov <= COV
        print(f"{case.name:22} {case.pf:9.2e} {statistics.fmean(run.ratio for run in runs):9.3f} "
              f"{square_error ** 0.5:9.1%} {worst_cov:9.1%} {coverage:8.0%} "
              f"{max(run.calls for run in runs):10} {max(run.seconds for run in runs):11.3f}",
              flush=True)
    print(f"CPU seconds x squared relative error: {statistics.geometric_mean(costs):.2e} "
          "(geometric mean)")
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
