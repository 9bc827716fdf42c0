"""The reference monitor's costs on the emulated Cortex-M4F, against their budgets."""

import json
import re
import struct
import subprocess
import sys
import tempfile
from pathlib import Path

import replay
from records import REFERENCE, simulate, spar_runs

TARGET = "cortex-m4f"
BUILD = replay.ROOT / "build" / TARGET
KIB = 1024
CHANNELS = 14
RESIDUE = 128


class Budgets:
    def __init__(self):
        self.missed = []

    def show(self, what, measured, most=None):
        verdict = "" if most is None else f"{most:12,} " + ("ok" if measured <= most else "MISSED")
        print(f"  {what:48}{measured:12,.0f}{verdict}")
        if most is not None and measured > most:
            self.missed.append(what)

    def show_unmet(self, what, measured, goal, so_far):
        """For a goal that is known to be missed: it stays in view, and the figure may not grow."""
        verdict = "ok" if measured <= goal else "not met"
        print(f"  {what:48}{measured:12,.0f}{goal:12,} {verdict}")
        self.show("  and against its largest size so far", measured, so_far)


def check_record(budgets, loads, folder):
    replay.export(REFERENCE, [loads], folder, quiet=True)
    result = replay.run(TARGET, folder, save="state")
    assessment = result["assessment"]
    print(loads.name)
    budgets.show("a step, mean instructions", result["instructions"]["mean"], 800)
    budgets.show("a step, most instructions", result["instructions"]["max"], 5_000)
    budgets.show("a step, stack bytes", result["stack_bytes"], KIB)
    budgets.show("an assessment, instructions", assessment["total"], 10_000_000)
    budgets.show("an assessment, largest slice", assessment["max"], 100_000)
    budgets.show("an assessment, stack bytes", assessment["stack_bytes"])
    return result


def ring_down(first, last):
    """Fills the residue with ever smaller swings, then closes them all with one large one.

    The cycles close from the smallest up, so each also moves the spectrum and the sums. Before
    that, enough peaks come to fill the events' histogram, which the last swings must then widen.
    """
    def settle(value):
        return [value, 0.0] + [0.0] * 150

    samples = [x for i in range(140) for x in settle(last * (2 + i % 97 / 97))]
    count = RESIDUE - 4
    samples += [(-1) ** i * first * (last / first) ** (i / (count - 1)) for i in range(count)]
    return samples + [last / 2] * 200 + [2 * first, 0.0, first]


def worst_step(samples, folder):
    rows = b"".join(struct.pack("<f", sample) * CHANNELS for sample in samples)
    (folder / "samples.bin").write_bytes(struct.pack("<II", 0, len(samples)) + rows)
    return replay.run(TARGET, folder)


def arena_bytes(states, folder):
    config = folder / "states.toml"
    edges = list(range(1, states))
    config.write_text(f'{REFERENCE.read_text()}\n[states]\nchannel = "RotTorq"\nedges = {edges}\n')
    command = [replay.TOOL, "export", config, "--target", TARGET, "--out", folder / "x", "--json"]
    return json.loads(subprocess.check_output(command))["ram_bytes"]


def binutil(name, *arguments):
    return subprocess.check_output([f"arm-none-eabi-{name}", *arguments], text=True)


def check_whole_library(budgets, folder):
    whole = folder / "whole.o"
    binutil("ld", "-r", "--whole-archive", BUILD / "src" / "libsparcap.a", "-o", whole)
    code, data, zeros = map(int, binutil("size", whole).splitlines()[1].split()[:3])
    needed = [name for name in binutil("nm", "-uj", whole).split()
              if not re.fullmatch(r"mem(cpy|move|set|cmp)|str(len|cmp)|__aeabi_[dfiul]\w+", name)]
    budgets.show_unmet("the whole library, code bytes", code, 48 * KIB, 67 * KIB)
    budgets.show("the whole library, bytes of globals", data + zeros, 0)
    budgets.show(f"calls beyond memory and arithmetic {' '.join(needed)}", len(needed), 0)


def main(folder):
    budgets = Budgets()
    print(f"{'The reference monitor on an emulated Cortex-M4F':50}{'measured':>12}{'budget':>12}")
    for loads in [simulate(folder / "simulated.out", 3600, seed=1), *spar_runs()]:
        result = check_record(budgets, loads, folder)
    restored = replay.run(TARGET, folder, stop=0, resume="state")
    lean = replay.run(f"{TARGET}-lean", folder, program="replay_without_states")
    lean_with_states = replay.run(f"{TARGET}-lean", folder)
    for other in (restored, lean, lean_with_states):
        assert other["results_digest"] == result["results_digest"]
    result["restore"] = restored["restore"]

    with_gain = folder / "gain.toml"
    with_gain.write_text(f"{REFERENCE.read_text()}gain = 1.5\n")
    replay.export(with_gain, [loads], folder, quiet=True)
    general = replay.run(TARGET, folder)["instructions"]["mean"]
    budgets.show("a step where a channel has a gain, mean", general, 1_200)
    replay.export(REFERENCE, [loads], folder, quiet=True)

    print("Inputs built to cause the worst step")
    # These two budgets only keep the figures of docs/firmware.md from growing unseen.
    for name, first, last, most in (("a ring-down over 3 decades", 1e4, 10, 215_000),
                                    ("a ring-down over all floats", 1e36, 1e-36, 700_000)):
        worst = worst_step(ring_down(first, last), folder)
        budgets.show(f"{name}, instructions", worst["instructions"]["max"], most)
        budgets.show(f"{name}, stack bytes", worst["stack_bytes"], KIB)

    print("Other calls")
    for call in ("init", "restore", "snapshot", "checkpoint"):
        budgets.show(f"{call}, instructions", result[call]["max"])
        budgets.show(f"{call}, stack bytes", result[call]["stack_bytes"])

    print("Sizes")
    budgets.show("state, bytes", result["ram_bytes"], 32 * KIB)
    budgets.show("each further operating state, bytes",
                 arena_bytes(3, folder) - arena_bytes(2, folder), 10 * KIB)
    budgets.show("snapshot, bytes", result["snapshot_bytes"])
    budgets.show("bundle, bytes", result["bundle_bytes"])
    budgets.show("checkpoint, bytes", result["checkpoint_bytes"])
    budgets.show("code that this monitor needs, bytes", lean["code_bytes"], 32 * KIB)
    budgets.show("the same with checkpoints, bytes", lean_with_states["code_bytes"])
    budgets.show("the same with every part, bytes", result["code_bytes"])
    budgets.show("the compiler's run-time code in it, bytes", result["runtime_bytes"])
    check_whole_library(budgets, folder)
    return 1 if budgets.missed else 0


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        sys.exit(main(Path(name)))
