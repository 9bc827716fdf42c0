#!/usr/bin/python3
"""Measures the accuracy and the training time of `sparcap train` on public data.

DATA holds regression/ (SET.train.csv, SET.test.csv and baselines.csv) and loads/ (the three 600 s
runs of the OC3 spar). Test rows are used only to score finished models. Exits with 1 if a goal for
accuracy is missed; times are shown beside their goals, since they depend on the machine.
"""
import argparse
import csv
import json
import math
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Iterable

Columns = dict[str, list[float]]

SENSOR_INPUTS = ["GenTq", "BldPitch1", "RotSpeed", "NcIMUTAxs", "PtfmPitch",
                 "RootMyc1", "RootMyc2", "RootMyc3"]
SENSOR_OUTPUT = "TwrBsMyt"


@dataclass
class Training:
    summary: Any
    wall_s: float
    cpu_s: float

    def times(self) -> str:
        return f"{self.wall_s:5.1f} s ({self.cpu_s:.1f} CPU s)"


@dataclass
class Tool:
    """Runs sparcap, keeping the last model that it trained."""

    program: Path
    folder: Path

    def run(self, *arguments: object) -> str:
        done = subprocess.run([self.program, *map(str, arguments)], capture_output=True, text=True)
        if done.returncode != 0:
            sys.exit(done.stderr)
        return done.stdout

    def train(self, *arguments: object) -> Training:
        cpu_before, start = children_cpu_s(), time.monotonic()
        summary = json.loads(self.run("train", *arguments, "--json", "--out", self.folder / "m"))
        return Training(summary, time.monotonic() - start, children_cpu_s() - cpu_before)

    def predict(self, data: Path) -> str:
        return self.run("predict", self.folder / "m", data)

    def fatigue(self, *arguments: object) -> Any:
        return json.loads(self.run("fatigue", *arguments, "--channel", SENSOR_OUTPUT, "--m", 4,
                                   "--neq", 600, "--json"))["channels"][0]


def children_cpu_s() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def columns_of(text: str) -> Columns:
    header, *rows = csv.reader(text.splitlines())
    return {name: [float(row[i]) for row in rows] for i, name in enumerate(header)}


def rmse(pairs: Iterable[tuple[float, float]]) -> float:
    return math.sqrt(statistics.fmean((a - b) ** 2 for a, b in pairs))


def each_with(flag: str, values: Iterable[str]) -> list[str]:
    return [word for value in values for word in (flag, value)]


def bench_auto(tool: Tool, data: Path) -> bool:
    folder = data / "regression"
    best: dict[str, dict[str, float]] = {}
    for row in csv.DictReader((folder / "baselines.csv").read_text().splitlines()):
        outputs = best.setdefault(row["set"], {})
        outputs[row["output"]] = min(outputs.get(row["output"], math.inf), float(row["rmse"]))
    print("auto: test RMSE over the best baseline's (goal: 120 s a set)")
    ratios = []
    for name, outputs in best.items():
        training = tool.train(folder / f"{name}.train.csv", *each_with("--output", outputs))
        test = folder / f"{name}.test.csv"
        truth, predicted = columns_of(test.read_text()), columns_of(tool.predict(test))
        for output in training.summary["outputs"]:
            column = output["name"]
            error = rmse(zip(truth[column], predicted[column]))
            ratios.append(error / outputs[column])
            print(f"  {name:9}{column:14}{error:10.5g} /{outputs[column]:9.5g} = {ratios[-1]:.3f}"
                  f"  {training.times()}  {output['model']}: {output['settings']}", flush=True)
    mean = statistics.geometric_mean(ratios)
    print(f"  geometric mean {mean:.3f} (goal: at most 1)")
    return mean <= 1.0


def bench_sgpr(tool: Tool, data: Path) -> bool:
    test = data / "regression/power.test.csv"
    truth = columns_of(test.read_text())["power"]
    print("sgpr with 64 points on power (goals: 5 s; 92-98 % covered)")
    top_errors, coverages = [], []
    for alpha in (0, 5):
        training = tool.train(data / "regression/power.train.csv", "--output", "power",
                              "--model", "sgpr", "--inducing", 64, "--alpha", alpha)
        predicted = columns_of(tool.predict(test))
        pairs = list(zip(truth, predicted["power"]))
        coverages.append(statistics.fmean(
            abs(a - b) <= 1.96 * sd for (a, b), sd in zip(pairs, predicted["power_sd"])))
        top_errors.append(rmse(sorted(pairs)[-len(pairs) // 10:]))
        print(f"  alpha {alpha}: RMSE {rmse(pairs):.3f}, on the top tenth {top_errors[-1]:.3f}, "
              f"{coverages[-1]:.1%} covered, {training.times()}")
    gain = 1 - top_errors[1] / top_errors[0]
    print(f"  extreme weights gain {gain:.1%} on the top tenth (goal: 5 %)")
    return gain >= 0.05 and all(0.92 <= coverage <= 0.98 for coverage in coverages)


def bench_sensor(tool: Tool, data: Path) -> bool:
    runs = sorted((data / "loads").glob("oc3spar_*_600s.outb"))
    print(f"virtual sensor: error in the DEL of {SENSOR_OUTPUT} on a run left out (goal: 3 %)")
    errors = []
    for run in runs:
        training = tool.train(*(other for other in runs if other != run), "--memory", 10,
                              *each_with("--input", SENSOR_INPUTS), "--output", SENSOR_OUTPUT)
        estimate = tool.folder / "estimate.csv"
        estimate.write_text(tool.predict(run))
        estimated = tool.fatigue(estimate, "--rate", training.summary["rate_hz"])
        errors.append(estimated["del"][0]["value"] / tool.fatigue(run)["del"][0]["value"] - 1)
        output = training.summary["outputs"][0]
        print(f"  {run.name}: {errors[-1]:+.2%}  {training.times()}  "
              f"{output['model']}: {output['settings']}", flush=True)
    return len(errors) > 0 and max(map(abs, errors)) <= 0.03


def main() -> int:
    benches = {"sgpr": bench_sgpr, "sensor": bench_sensor, "auto": bench_auto}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sparcap", type=Path, help="the built tool")
    parser.add_argument("data", type=Path, metavar="DATA")
    parser.add_argument("--only", choices=list(benches))
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        tool = Tool(arguments.sparcap.resolve(), Path(folder))
        met = [bench(tool, arguments.data) for name, bench in benches.items()
               if arguments.only in (None, name)]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
