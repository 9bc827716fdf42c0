#!/usr/bin/python3
"""Measures the accuracy and the speed of sparcap's surrogate models.

DATA holds regression/ (SET.train.csv, SET.test.csv and baselines.csv) and loads/ (the three 600 s
runs of the OC3 spar). Without it only speed is measured, on simulated rows. Test rows are used only
to score finished models. Exits with 1 if a goal for accuracy is missed; times are shown beside
their goals, since they depend on the machine.
"""
import argparse
import csv
import json
import math
import statistics
import sys
import tempfile
from pathlib import Path
from typing import Iterable

from surrogate_peers import bench_batches, bench_scaling, bench_training
from surrogate_runs import Tool, columns_of, rmse

SENSOR_INPUTS = ["GenTq", "BldPitch1", "RotSpeed", "NcIMUTAxs", "PtfmPitch",
                 "RootMyc1", "RootMyc2", "RootMyc3"]
SENSOR_OUTPUT = "TwrBsMyt"


def sensor_del(tool: Tool, *arguments: object) -> float:
    result = json.loads(tool.run("fatigue", *arguments, "--channel", SENSOR_OUTPUT, "--m", 4,
                                 "--neq", 600, "--json"))
    return float(result["channels"][0]["del"][0]["value"])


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
        estimated = sensor_del(tool, estimate, "--rate", training.summary["rate_hz"])
        errors.append(estimated / sensor_del(tool, run) - 1)
        output = training.summary["outputs"][0]
        print(f"  {run.name}: {errors[-1]:+.2%}  {training.times()}  "
              f"{output['model']}: {output['settings']}", flush=True)
    return len(errors) > 0 and all(abs(error) <= 0.03 for error in errors)


def main() -> int:
    accuracy = {"sgpr": bench_sgpr, "sensor": bench_sensor, "auto": bench_auto}
    speed = ["batches", "training", "scaling"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", nargs="?", type=Path, metavar="DATA")
    parser.add_argument("--tool", type=Path,
                        default=Path(__file__).resolve().parents[1] / "build/release/bin/sparcap")
    parser.add_argument("--only", choices=[*speed, *accuracy])
    parser.add_argument("--quick", action="store_true", help="a few seconds of the speed parts")
    arguments = parser.parse_args()
    data, quick = arguments.data, arguments.quick
    if arguments.only in accuracy and not data:
        parser.error(f"--only {arguments.only} needs DATA")
    everything = [*speed, *accuracy] if data and not quick else speed
    wanted = [arguments.only] if arguments.only else everything
    with tempfile.TemporaryDirectory() as folder:
        tool = Tool(arguments.tool.resolve(), Path(folder))
        if "batches" in wanted:
            bench_batches(tool, quick)
        if "training" in wanted:
            bench_training(tool, data, quick)
        if "scaling" in wanted:
            bench_scaling(tool, quick)
        met = [bench(tool, data) for name, bench in accuracy.items() if name in wanted]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
