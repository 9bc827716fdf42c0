#!/usr/bin/python3
"""Error, interval coverage and time of `sparcap reliability` over many seeds.

Runs the reference problems, where that data is present, and those of reliability_cases.py. Exits
with 1 if a target is missed.
"""

import argparse
import json
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from reliability_cases import FOUR_BRANCH, Case, hard_cases, reference_cases

ROOT = Path(__file__).resolve().parents[1]
LEAST_COVERAGE = 0.88
COV = 0.05
MOST_SECONDS = 2.0
ACTIVE_ERROR, ACTIVE_CALLS = 0.05, 150


@dataclass
class Run:
    ratio: float
    covered: bool
    cov: float
    calls: int
    cpu_s: float
    wall_s: float


def cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run_once(command: list[str], true_pf: float) -> Run:
    cpu_start, wall_start = cpu_seconds(), time.perf_counter()
    result = json.loads(subprocess.run(command, check=True, capture_output=True).stdout)
    system = result["system"]
    covered = system["low"] is not None and system["low"] <= true_pf <= system["high"]
    return Run(system["pf"] / true_pf, covered, system["cov"] or 0.0, result["calls"],
               cpu_seconds() - cpu_start, time.perf_counter() - wall_start)


def run_case(tool: str, case: Case, seeds: int, *flags: str, threads: int = 1) -> list[Run]:
    with tempfile.NamedTemporaryFile("w", suffix=".toml") as study:
        study.write(case.study)
        study.flush()
        command = [tool, "reliability", study.name, *flags, "--threads", str(threads), "--json"]
        return [run_once([*command, "--seed", str(seed + 1)], case.pf) for seed in range(seeds)]


def common_parser(description: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--data", type=Path, default=ROOT.parent / "shared/data",
                        help="the folder that holds limit_states/")
    parser.add_argument("--tool", default=str(ROOT / "build/release/bin/sparcap"))
    parser.add_argument("--quick", action="store_true", help="a smoke run, which judges nothing")
    return parser


def judge(figure: str, target: str, met: bool) -> bool:
    print(f"{figure}; target {target}: {'met' if met else 'MISSED'}", flush=True)
    return met


def check_default_method(tool: str, cases: list[Case], seeds: int) -> bool:
    print(f"{'problem':22} {'true pf':>9} {'mean/true':>9} {'rms error':>9} {'worst CoV':>9} "
          f"{'coverage':>8} {'most calls':>10} {'worst CPU s':>11}")
    coverages = []
    every_run = []
    for case in cases:
        runs = run_case(tool, case, seeds)
        every_run += runs
        coverages.append(statistics.fmean(run.covered for run in runs))
        error = statistics.fmean((run.ratio - 1) ** 2 for run in runs) ** 0.5
        print(f"{case.name:22} {case.pf:9.2e} {statistics.fmean(run.ratio for run in runs):9.3f} "
              f"{error:9.1%} {max(run.cov for run in runs):9.1%} {coverages[-1]:8.0%} "
              f"{max(run.calls for run in runs):10} {max(run.cpu_s for run in runs):11.3f}",
              flush=True)
    cov, seconds = max(run.cov for run in every_run), max(run.cpu_s for run in every_run)
    return all([
        judge(f"coverage over {seeds} seeds: mean {statistics.fmean(coverages):.1%}, "
              f"least {min(coverages):.0%}", f"{LEAST_COVERAGE:.0%}",
              min(coverages) >= LEAST_COVERAGE),
        judge(f"worst CoV {cov:.2%}", f"{COV:.0%}", cov <= COV),
        judge(f"longest run {seconds:.2f} CPU s", f"{MOST_SECONDS} s", seconds < MOST_SECONDS)])


def check_active_learning(tool: str, seeds: int) -> bool:
    runs = run_case(tool, FOUR_BRANCH, seeds, "--method", "active")
    error, calls = max(abs(run.ratio - 1) for run in runs), max(run.calls for run in runs)
    return judge(f"active learning of four_branch, worst of {seeds} seeds: error {error:.1%}, "
                 f"{calls} calls", f"{ACTIVE_ERROR:.0%} in {ACTIVE_CALLS} calls",
                 error <= ACTIVE_ERROR and calls <= ACTIVE_CALLS)


def main() -> int:
    parser = common_parser(__doc__)
    parser.add_argument("--seeds", type=int, default=50)
    parser.add_argument("--only", default="", help="the problems whose name holds this text")
    arguments = parser.parse_args()
    seeds = 1 if arguments.quick else arguments.seeds
    met = []
    for title, cases in (("reference", reference_cases(arguments.data)), ("hard", hard_cases())):
        chosen = [case for case in cases if arguments.only in case.name]
        print(f"\n{len(chosen)} {title} problems")
        if chosen:
            met.append(check_default_method(arguments.tool, chosen, seeds))
    if arguments.only in FOUR_BRANCH.name:
        print()
        met.append(check_active_learning(arguments.tool, seeds))
    return 0 if arguments.quick or all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
