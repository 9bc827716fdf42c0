"""Runs a monitor over load files on an emulated target, and prints its digests as JSON.

On a Cortex-M it also prints what the library cost, in instructions (not cycles) and bytes.
"""

import argparse
import json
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


def run(target: str, folder: Path, profile: bool = False) -> Result:
    """Replays what `export` wrote into the folder."""
    command = [str(ROOT / "ports" / "run"), target, "replay", "bundle.bin", "samples.bin"]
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


def main() -> int:
    parser = argparse.ArgumentParser(
        prog="tools/dev replay", description=__doc__,
        epilog="Example: tools/dev replay cortex-m4f examples/reference/monitor.toml loads.outb")
    parser.add_argument("target", choices=TARGETS, metavar="TARGET", help=", ".join(TARGETS))
    parser.add_argument("config", type=Path, metavar="CONFIG.toml")
    parser.add_argument("files", type=Path, nargs="+", metavar="FILE",
                        help="consecutive parts of one record")
    parser.add_argument("--profile", action="store_true",
                        help="Cortex-M: add the whole run's instructions in each function")
    arguments = parser.parse_args()
    try:
        with tempfile.TemporaryDirectory(prefix="sparcap-") as name:
            export(arguments.config, arguments.files, Path(name))
            result = run(arguments.target, Path(name), arguments.profile)
    except subprocess.CalledProcessError as error:
        return error.returncode if error.returncode > 0 else 1  # It has said why.
    print(json.dumps(result, indent=2))
    return 0


if __name__ == "__main__":
    sys.exit(main())
