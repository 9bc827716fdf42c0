"""Every target must give the digest of `sparcap monitor`, and the host's results."""

import itertools
import json
import random
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import replay
from records import REFERENCE, simulate, spar_runs, with_faults

HERE = Path(__file__).resolve().parent
SIGNALS = ["--input=WindVxi", "--input=RotSpeed", "--input=BldPitch1", "--input=NcIMUTAxs"]
MODELS = {
    "mlp": [*SIGNALS, "--output=TwrBsMyt", "--hidden=8", "--memory=2"],
    "sgpr": [*SIGNALS, "--output=RootMyc1", "--inducing=8"],
    "poly": [*SIGNALS, "--output=RotTorq", "--degree=2"],
    "trees": [*SIGNALS, "--output=YawBrMyp", "--trees=10", "--depth=3"],
    "svr": [*SIGNALS, "--output=Fair1Ten"],
}


def tool(*arguments):
    result = subprocess.run([replay.TOOL, *arguments], capture_output=True, text=True)
    if result.returncode != 0:
        sys.exit(result.stderr)
    return result.stdout


def train_models(folder):
    """Quickly and poorly: only that all targets agree on them matters here."""
    loads = simulate(folder / "training.out", 40, seed=2)
    quick = ["--folds=2", "--effort=0.1"]
    for kind, options in MODELS.items():
        tool("train", loads, f"--model={kind}", *options, *quick, f"--out={folder}/{kind}.model")
    table = folder / "windows.csv"
    table.write_text("WindVxi_mean,WindVxi_sd,DEL\n" + "".join(
        f"{mean},{sd / 2},{500 * sd + 30 * mean}\n" for mean in range(2, 30, 3) for sd in range(8)))
    tool("train", table, "--model=gp", "--output=DEL", *quick, f"--out={folder}/window.model")


def agree(config, files, targets, folder):
    replay.export(config, files, folder, quiet=True)
    digest = json.loads(tool("monitor", config, *files, "--json"))["digest"]
    with ThreadPoolExecutor(2) as pool:
        results = list(pool.map(lambda target: replay.run(target, folder), ["host", *targets]))
    expected = digest, results[0]["results_digest"]
    wrong = [result for result in results
             if (result["digest"], result["results_digest"]) != expected]
    print(f"{'FAILED' if wrong else 'ok':6} {config.name:18} {files[0].name:24}", *expected)
    for result in wrong:
        print(f"{'':6} {result['target']:43}", result["digest"], result["results_digest"])
    return not wrong


def relay(config, files, targets, folder):
    """Hands one record from target to target, which must end as an unbroken run does."""
    replay.export(config, files, folder, quiet=True)
    unbroken = replay.run("host", folder, save="unbroken")
    # Before any sample, and on either side of a window's end, a change of mode and the gap.
    awkward = {0, 1, 199, 200, 3099, 3100, 4320, 4321, 4322}
    stops = sorted(awkward | set(random.Random(1).sample(range(unbroken["samples"]), 12)))
    start, state = 0, "-"
    for stop, target in zip([*stops, None], itertools.cycle(["host", *targets])):
        result = replay.run(target, folder, start=start, stop=stop, resume=state, save="state")
        start, state = stop, "state"
    same = (all(result[key] == unbroken[key] for key in ("digest", "results_digest"))
            and (folder / "state").read_bytes() == (folder / "unbroken").read_bytes())
    print(f"{'ok' if same else 'FAILED':6} {config.name:18} {f'moved {len(stops)} times':24}",
          result["digest"], result["results_digest"])
    return same


def main(targets, folder):
    train_models(folder)
    configs = [REFERENCE] + [Path(shutil.copy(HERE / name, folder))
                             for name in ("all_features.toml", "merged_peaks.toml")]
    faulty = with_faults(simulate(folder / "clean.out", 900, seed=1), folder / "faulty.out")
    # Only the simulated record has a column of modes.
    moded = folder / "with_modes.toml"
    moded.write_text(configs[1].read_text().replace("# mode_column", "mode_column"))

    cases = [(config, [faulty]) for config in (REFERENCE, moded, configs[2])]
    spar = [(config, [run]) for run in spar_runs() for config in configs]
    return all([agree(config, files, targets, folder) for config, files in cases + spar]
               + [relay(config, files, targets, folder) for config, files in cases])


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        sys.exit(0 if main(sys.argv[1:], Path(name)) else 1)
