"""One run: has CalculiX solve the sail for the inputs on the command line, as NAME=VALUE, and
prints the largest stress range of each part in MPa."""

import math
import os
import subprocess
import sys
from collections import defaultdict
from pathlib import Path

from model import Model
from sail import Inputs


def element_stresses(path: Path) -> dict[int, list[float]]:
    """xx, yy, zz, xy, xz and yz in MPa, as the means over each element's eight points."""
    means: dict[int, list[float]] = defaultdict(lambda: [0.0] * 6)
    for words in map(str.split, path.read_text().splitlines()):
        if words and words[0].isdigit():
            for i in range(6):
                means[int(words[0])][i] += float(words[2 + i]) / 8e6
    return means


def principal(first: float, second: float, shear: float) -> float:
    return abs(first + second) / 2 + math.hypot((first - second) / 2, shear)


def damaging_stress(gauge: str, stress: list[float]) -> float:
    xx, yy, zz, xy, _, yz = stress
    if gauge.endswith("core"):
        return abs(yz)
    if gauge.endswith("web"):
        return principal(yy, zz, yz)
    if gauge.startswith(("rib", "frames")):
        return principal(xx, yy, xy)
    return abs(zz)


def solve(inputs: Inputs, folder: Path) -> dict[str, float]:
    model = Model(inputs)
    (folder / "sail.inp").write_text(model.deck())
    with (folder / "ccx.log").open("w") as log:
        subprocess.run(["ccx", "sail"], cwd=folder, stdout=log, check=True,
                       env=os.environ | {"OMP_NUM_THREADS": "1"})
    stresses = element_stresses(folder / "sail.dat")
    return {gauge: max(damaging_stress(gauge, stresses[element]) for element in elements)
            for gauge, elements in model.gauges.items()}


if __name__ == "__main__":
    given = {name: float(value) for name, value in (word.split("=") for word in sys.argv[1:])}
    for part, stress_range in solve(Inputs(**given), Path.cwd()).items():
        print(f"{part} = {stress_range:.6g}")
