#!/usr/bin/python3
"""CPU time, memory and agreement of `sparcap system` beside scram, on static Open-PSA trees.

Runs the reference trees, where that data is present, or the files given; else a made-up one. Exits
with 1 if a target is missed.
"""

import argparse
import json
import os
import random
import re
import resource
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
MOST_BYTES = 2 * 1024**3
MOST_SECONDS = 60
TOLERANCE = 1e-5
QUICK_BYTES = 20_000


@dataclass
class Run:
    output: str | None  # None if it failed.
    cpu_s: float
    megabytes: float


def set_limits() -> None:
    resource.setrlimit(resource.RLIMIT_AS, (MOST_BYTES, MOST_BYTES))
    resource.setrlimit(resource.RLIMIT_CPU, (MOST_SECONDS, MOST_SECONDS))


def run(command: list[str]) -> Run:
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True,
                          preexec_fn=set_limits) as child:
        assert child.stdout is not None
        output = child.stdout.read()
        _, status, usage = os.wait4(child.pid, 0)
    return Run(output if status == 0 else None, usage.ru_utime + usage.ru_stime,
               usage.ru_maxrss / 1024)


def made_up_tree(folder: Path) -> Path:
    """Thirty products of three events, which they share."""
    choice = random.Random(1)
    products = "".join(
        "<and>" + "".join(f'<basic-event name="e{e}"/>' for e in choice.sample(range(40), 3))
        + "</and>" for _ in range(30))
    events = "".join(f'<define-basic-event name="e{e}"><float value="{0.001 * (e + 1)}"/>'
                     "</define-basic-event>" for e in range(40))
    path = folder / "made_up.xml"
    path.write_text(f'<opsa-mef><define-fault-tree name="t"><define-gate name="top"><or>{products}'
                    f"</or></define-gate></define-fault-tree><model-data>{events}</model-data>"
                    "</opsa-mef>")
    return path


def compare(tool: str, tree: Path) -> bool:
    """Prints one row, and returns whether it meets the targets."""
    ours = run([tool, "system", str(tree), "--json"])
    if ours.output is None:
        print(f"{tree.stem:10} no answer within {MOST_SECONDS} s and 2 GB  MISSED")
        return False
    result = json.loads(ours.output)
    row = (f"{tree.stem:10} {result['probability']:12.6g} {result['method']:10}"
           f" {ours.cpu_s:8.3f} {ours.megabytes:6.0f}")
    # Cut sets of order 1 are the least that scram can be asked for; its probability stays exact.
    peer = run(["scram", "--bdd", "--probability", "true", "-l", "1", str(tree)])
    found = re.search(r'<sum-of-products[^>]* probability="([^"]+)"', peer.output or "")
    if found is None:
        print(f"{row} no answer from scram; ours is {result['low']:.6g} to {result['high']:.6g}")
        return True
    error = abs(result["probability"] - float(found[1])) / max(float(found[1]), 1e-300)
    met = bool(error <= TOLERANCE and ours.cpu_s <= peer.cpu_s)
    print(f"{row} {peer.cpu_s:8.3f} {peer.cpu_s / max(ours.cpu_s, 1e-3):8.1f} {error:10.1e}"
          + ("" if met else "  MISSED"), flush=True)
    return met


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("trees", nargs="*", type=Path)
    parser.add_argument("--tool", default=str(ROOT / "build/release/bin/sparcap"))
    parser.add_argument("--data", type=Path, default=ROOT.parent / "shared/data")
    parser.add_argument("--quick", action="store_true", help="only the small trees")
    options = parser.parse_args()
    if shutil.which("scram") is None:
        sys.exit("this benchmark needs the Debian package scram")
    trees = options.trees or sorted((options.data / "fault_trees").glob("*.xml"))
    if options.quick:
        trees = [tree for tree in trees if tree.stat().st_size < QUICK_BYTES]
    print(f"{'tree':10} {'probability':>12} {'method':10} {'CPU s':>8} {'MB':>6} {'scram s':>8}"
          f" {'ratio':>8} {'difference':>10}")
    with tempfile.TemporaryDirectory() as folder:
        met = [compare(options.tool, tree) for tree in trees or [made_up_tree(Path(folder))]]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
