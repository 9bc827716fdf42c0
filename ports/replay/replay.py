"""Runs a monitor over load files on an emulated target, and prints its digests as JSON.

On a Cortex-M it also prints what the library cost, in instructions (not cycles) and bytes.
"""

import argparse
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from hot_spots import instructions_by_function

ROOT = Path(__file__).resolve().parents[2]
TOOL = ROOT / "build" / "release" / "bin" / "sparcap"
TARGETS = ("host", "cortex-m4f", "cortex-m7", "armhf", "aarch64", "i686", "powerpc")

Result = dict[str, Any]


def export(config: Path, files: list[Path], folder: Path, quiet: bool = False) -> None:
    """Writes bundle.bin and samples.bin. They are the same for every target."""
    command = [str(TOOL), "export", str(config.absolute()), "--target=host", f"--out={folder}",
               *(f"--samples={file}" for file in files)]
    done = subprocess.run(command, capture_output=True, check=False)
    if done.returncode != 0 or not quiet:
        sys.stderr.buffer.write(done.stderr)
    done.check_returncode()


def parse(output: str) -> Result:
    """A line is a name and a number. Indented lines give the cost of so many calls of that name."""
    lines: Result = {}
    function = ""
    for line in output.splitlines():
        name, value = line.split()
        if line.startswith(" "):
            if not isinstance(lines[function], dict):
                lines[function] = {"calls": lines[function]}
            lines[function][name] = int(value)
        else:
            function = name
            lines[name] = value if name.endswith("digest") else int(value)
    return lines


def run(target: str, folder: Path, *, start: int = 0, stop: int | None = None, resume: str = "-",
        save: str = "-", profile: bool = False, program: str = "replay") -> Result:
    """Replays what `export` wrote into the folder. `resume` and `save` name files there."""
    command = [str(ROOT / "ports" / "run"), target, program, "bundle.bin", "samples.bin",
               str(start), "-" if stop is None else str(stop), resume, save]
    lines = parse(subprocess.check_output(command, cwd=folder, text=True))
    result = {"target": target, "digest": lines.pop("digest"),
              "results_digest": lines.pop("results_digest"), "samples": lines.pop("samples")}
    if "step" in lines:
        step = lines.pop("step")
        mean = step["total"] / step["calls"] if step["calls"] else None
        del lines["gap_or_mode"]["stack_bytes"]  # It is part of the step's figure.
        result |= {"instructions": {"mean": mean, "max": step["max"]},
                   "stack_bytes": step["stack_bytes"],
                   "flash_bytes": sum(lines[f"{part}_bytes"]
                                      for part in ("code", "runtime", "bundle"))}
        if profile:
            library = ROOT / "build" / target / "src" / "libsparcap.a"
            lines["profile"] = instructions_by_function(command, folder, library)
    return result | lines


def smallest_image(target: str, folder: Path, with_states: bool) -> tuple[str, str]:
    """The preset and the program that take the least flash and still accept the bundle."""
    if target == "cortex-m4f":
        lean = f"{target}-lean", "replay" if with_states else "replay_without_states"
        no_samples = [str(ROOT / "ports" / "run"), *lean, "bundle.bin", "samples.bin", "0", "0"]
        trial = subprocess.run([*no_samples, "-", "-"], cwd=folder, capture_output=True,
                               check=False)
        if trial.returncode == 0:
            return lean
    return target, "replay"


def replay_in(folder: Path, arguments: argparse.Namespace) -> Result:
    """The target sees only plain names in one folder: semihosting cannot pass a space."""
    export(arguments.config, arguments.files, folder)
    resume = "-"
    if arguments.resume:
        resume = "resumed/" + re.sub(r"[^\w.-]", "_", arguments.resume.name, flags=re.ASCII)
        (folder / "resumed").mkdir()
        shutil.copyfile(arguments.resume, folder / resume)
    preset, program = smallest_image(arguments.target, folder,
                                     bool(arguments.resume or arguments.save))
    result = run(preset, folder, start=arguments.start, stop=arguments.stop, resume=resume,
                 save="saved" if arguments.save else "-", profile=arguments.profile,
                 program=program)
    result |= {"target": arguments.target, "lean": preset != arguments.target}
    if arguments.save:
        unfinished = Path(f"{arguments.save}.{os.getpid()}.tmp")
        shutil.copyfile(folder / "saved", unfinished)
        unfinished.replace(arguments.save)
    return result


def count(text: str) -> int:
    if not text.isdecimal():
        raise argparse.ArgumentTypeError(f"'{text}' is not a whole number")
    return int(text)


def main() -> int:
    parser = argparse.ArgumentParser(
        prog="tools/dev replay", description=__doc__,
        epilog="Example: tools/dev replay cortex-m4f examples/reference/monitor.toml loads.out")
    parser.add_argument("target", choices=TARGETS, metavar="TARGET", help=", ".join(TARGETS))
    parser.add_argument("config", type=Path, metavar="CONFIG.toml")
    parser.add_argument("files", type=Path, nargs="+", metavar="FILE",
                        help="consecutive parts of one record")
    parser.add_argument("--start", type=count, default=0, metavar="N",
                        help="leave out the first N samples")
    parser.add_argument("--stop", type=count, metavar="N",
                        help="and all after the first N")
    parser.add_argument("--resume", type=Path, metavar="STATE",
                        help="go on from this state, of the same configuration and any target")
    parser.add_argument("--save", type=Path, metavar="STATE", help="save the state at the end")
    parser.add_argument("--profile", action="store_true",
                        help="Cortex-M: add the whole run's instructions in each function")
    try:
        with tempfile.TemporaryDirectory(prefix="sparcap-") as name:
            result = replay_in(Path(name), parser.parse_args())
    except subprocess.CalledProcessError as error:
        return error.returncode if error.returncode > 0 else 1  # It has said why.
    except OSError as error:
        print(f"tools/dev replay: {error.filename}: {error.strerror}", file=sys.stderr)
        return 2
    print(json.dumps(result, indent=2))
    return 0


if __name__ == "__main__":
    sys.exit(main())
