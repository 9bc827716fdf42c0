"""Runs `sparcap train` and `predict` for the surrogate benchmarks."""

import csv
import json
import math
import statistics
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Iterable

Columns = dict[str, list[float]]


@dataclass
class Training:
    summary: Any
    wall_s: float
    cpu_s: float
    peak_mb: float

    def times(self) -> str:
        return f"{self.wall_s:5.1f} s ({self.cpu_s:.1f} CPU s)"


@dataclass
class Tool:
    """Runs sparcap, keeping the last model that it trained."""

    program: Path
    folder: Path

    def run(self, *arguments: object) -> str:
        return output_of(self.program, *arguments)

    def train(self, *arguments: object) -> Training:
        usage = self.folder / "usage"
        summary = output_of("/usr/bin/time", "-f", "%e %U %S %M", "-o", usage, self.program,
                            "train", *arguments, "--json", "--out", self.folder / "model")
        wall_s, user_s, system_s, peak_kb = map(float, usage.read_text().split())
        return Training(json.loads(summary), wall_s, user_s + system_s, peak_kb / 1024)

    def predict(self, data: Path) -> str:
        return self.run("predict", self.folder / "model", data)


def output_of(*command: object) -> str:
    done = subprocess.run([str(word) for word in command], capture_output=True, text=True)
    if done.returncode != 0:
        sys.exit(done.stderr)
    return done.stdout


def columns_of(text: str) -> Columns:
    header, *rows = csv.reader(text.splitlines())
    return {name: [float(row[i]) for row in rows] for i, name in enumerate(header)}


def rmse(pairs: Iterable[tuple[float, float]]) -> float:
    return math.sqrt(statistics.fmean((a - b) ** 2 for a, b in pairs))
