"""One run: builds the blade's shell model from inputs.json, has CalculiX solve it, and prints the
stress (MPa) and strain in the spar caps and the downwind deflection (m)."""

import json
import math
import os
import subprocess
from collections import defaultdict
from pathlib import Path

from blade import (BAY_LENGTH, BAYS, CAPS, HUB_RADIUS, RING, SPAR_CORNERS, STATIONS, WALLS, Inputs,
                   corners, wall_thickness, wind_load)

DEFLECTION_RINGS = {"middle": STATIONS["middle"], "outer": STATIONS["outer"], "tip": BAYS}


def node(ring: int, corner: int) -> int:
    return 1 + ring * RING + corner


def element(bay: int, wall: tuple[int, int]) -> int:
    return 1 + bay * len(WALLS) + WALLS.index(wall)


def mesh() -> list[str]:
    lines = ["*NODE"]
    for ring in range(BAYS + 1):
        z = ring * BAY_LENGTH
        lines += [f"{node(ring, i)}, {x:.8f}, {y:.8f}, {z:.8f}"
                  for i, (x, y) in enumerate(corners(z))]
    for bay in range(BAYS):
        for name, walls in ((f"CAP{bay}", CAPS),
                            (f"SKIN{bay}", [wall for wall in WALLS if wall not in CAPS])):
            lines.append(f"*ELEMENT, TYPE=S4, ELSET={name}")
            lines += [f"{element(bay, (a, b))}, {node(bay, a)}, {node(bay, b)}, "
                      f"{node(bay + 1, b)}, {node(bay + 1, a)}" for a, b in walls]
            lines += [f"*SHELL SECTION, ELSET={name}, MATERIAL=LAMINATE",
                      f"{wall_thickness(walls[0], (bay + 0.5) * BAY_LENGTH):.8f}"]
    lines += ["*ELSET, ELSET=BLADE, GENERATE", f"1, {BAYS * len(WALLS)}",
              "*ELSET, ELSET=GAUGES", *(f"CAP{bay}" for bay in STATIONS.values()),
              "*NSET, NSET=ROOT, GENERATE", f"1, {RING}", "*NSET, NSET=TARGETS"]
    return lines + [f"{node(ring, corner)}" for ring in DEFLECTION_RINGS.values()
                    for corner in SPAR_CORNERS]


def loads(inputs: Inputs) -> list[str]:
    lines = ["*DLOAD",
             f"BLADE, CENTRIF, {inputs.rotor_speed ** 2:.12e}, 0, 0, {-HUB_RADIUS}, 0, 1, 0",
             "*CLOAD"]
    for ring in range(1, BAYS + 1):
        # Each bay's load goes in equal parts to the corners of the spar at its two ends.
        bays = [wind_load(inputs, (bay + 0.5) * BAY_LENGTH)
                for bay in (ring - 1, ring) if bay < BAYS]
        for axis in (0, 1):
            force = sum(load[axis] for load in bays) * BAY_LENGTH / (2 * len(SPAR_CORNERS))
            lines += [f"{node(ring, corner)}, {axis + 1}, {force:.12e}" for corner in SPAR_CORNERS]
    return lines


def deck(inputs: Inputs) -> str:
    return "\n".join([
        *mesh(),
        "*MATERIAL, NAME=LAMINATE",
        "*ELASTIC", f"{inputs.modulus:.12e}, {inputs.poisson:.12e}",
        "*DENSITY", f"{inputs.density:.12e}",
        "*BOUNDARY", "ROOT, 1, 3",
        "*STEP", "*STATIC",
        *loads(inputs),
        "*NODE PRINT, NSET=TARGETS", "U",
        "*EL PRINT, ELSET=GAUGES, GLOBAL=YES", "S, E",
        "*END STEP", ""])


def read_tables(path: Path) -> dict[str, dict[int, list[float]]]:
    """CalculiX's printed tables by their first word, with each element's points averaged."""
    rows: dict[str, dict[int, list[list[float]]]] = defaultdict(lambda: defaultdict(list))
    title = ""
    for words in filter(None, map(str.split, path.read_text().splitlines())):
        if not words[0].isdigit():
            title = words[0]
        else:
            numbers = words[1:] if title == "displacements" else words[2:8]
            rows[title][int(words[0])].append([float(word) for word in numbers])
    return {title: {key: [sum(column) / len(points) for column in zip(*points)]
                    for key, points in table.items()} for title, table in rows.items()}


def von_mises(stress: list[float]) -> float:
    xx, yy, zz, *shear = stress
    return math.sqrt(((xx - yy) ** 2 + (yy - zz) ** 2 + (zz - xx) ** 2) / 2
                     + 3 * sum(value ** 2 for value in shear))


def solve(inputs: Inputs, folder: Path) -> dict[str, float]:
    (folder / "blade.inp").write_text(deck(inputs))
    with (folder / "ccx.log").open("w") as log:
        subprocess.run(["ccx", "-i", "blade"], cwd=folder, stdout=log, check=True,
                       env={**os.environ, "OMP_NUM_THREADS": "1"})
    tables = read_tables(folder / "blade.dat")
    results = {}
    for name, bay in STATIONS.items():
        caps = [element(bay, wall) for wall in CAPS]
        results[f"stress_{name}"] = max(von_mises(tables["stresses"][cap]) for cap in caps) / 1e6
        results[f"strain_{name}"] = max(abs(tables["strains"][cap][2]) for cap in caps)
    for name, ring in DEFLECTION_RINGS.items():
        moves = [tables["displacements"][node(ring, corner)][1] for corner in SPAR_CORNERS]
        results[f"deflection_{name}"] = sum(moves) / len(moves)
    return results


if __name__ == "__main__":
    given = Inputs(**json.loads(Path("inputs.json").read_text()))
    for output, value in solve(given, Path.cwd()).items():
        print(f"{output} = {value:.7g}")
