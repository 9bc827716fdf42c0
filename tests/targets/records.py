"""The loads that the targets are checked on."""

import os
import subprocess
from pathlib import Path

from replay import ROOT, TOOL

REFERENCE = ROOT / "examples" / "reference" / "monitor.toml"


def simulate(path, seconds, seed):
    subprocess.run([TOOL.with_name("simulate_turbine"), "--wind", "8,13,19", "--hold", "200",
                    "--seconds", str(seconds), "--seed", str(seed), "--out", path], check=True)
    return path


def with_faults(source, path):
    """A copy with a gap, and missing, stuck and absurd readings, and a column of modes."""
    lines = [line.split("\t") for line in source.read_text().splitlines()]
    header = next(i for i, cells in enumerate(lines) if cells[0].strip() == "Time")
    names = [name.strip() for name in lines[header]]
    rows = lines[header + 2:]
    for i, row in enumerate(rows):
        if i % 701 < 3:
            row[names.index("RootMyc1")] = "NaN"
        if i % 1999 == 5:
            row[names.index("TwrBsMxt")] = "3e12"
        if 2000 <= i < 2400:
            row[names.index("RotTorq")] = "4000"
        row.append(str(i // 3100 % 2))
    del rows[4321:4500]
    table = [names + ["Mode"], lines[header + 1] + ["(-)"]] + rows
    path.write_text("".join("\t".join(cells) + "\n" for cells in table))
    return path


def spar_runs():
    folder = Path(os.environ.get("SPARCAP_REFERENCE_DATA", "none")).resolve() / "loads"
    runs = [folder / f"oc3spar_{wind:02}ms_600s.outb" for wind in (8, 12, 18)]
    if all(run.exists() for run in runs):
        return runs
    print("Skipped: the three spar runs, since there is no reference data.")
    return []
