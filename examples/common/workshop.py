"""What the scripts of the example studies share: their flags, and running the tool."""

import argparse
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any

BUILD = Path(__file__).resolve().parents[2] / "build"


def heading(text: str) -> None:
    print(f"\n== {text}\n", flush=True)


def each(flag: str, values: list[str]) -> list[str]:
    return [word for value in values for word in (flag, value)]


class Workshop:
    """A folder of results, which starts with a copy of the example's own files."""

    def __init__(self, example: Path, description: str | None, programs: list[str]) -> None:
        parser = argparse.ArgumentParser(description=description)
        parser.add_argument("--bin", type=Path, default=BUILD / "release/bin",
                            help="the folder of the built programs")
        parser.add_argument("--out", type=Path, default=BUILD / example.name,
                            help="the folder of results; runs that it has are not repeated")
        parser.add_argument("--quick", action="store_true", help="fewer runs, and rougher results")
        flags = parser.parse_args()
        self.folder: Path = flags.out.resolve()
        self.quick: bool = flags.quick
        os.environ["PATH"] = f"{flags.bin.resolve()}{os.pathsep}{os.environ['PATH']}"
        for program in ["sparcap", *programs]:
            if shutil.which(program) is None:
                remedy = "install examples" if program == "ccx" else "build"
                sys.exit(f"{program} is missing; run tools/dev {remedy}")
        if self.folder == example:
            sys.exit("--out must not be the example's own folder")
        self.folder.mkdir(parents=True, exist_ok=True)
        for file in example.glob("*.*"):
            shutil.copy(file, self.folder)

    def show(self, *words: str) -> None:
        print("$ sparcap", *words, flush=True)
        print(self.output(*words), flush=True)

    def result(self, *words: str) -> Any:
        return json.loads(self.output(*words, "--json"))

    def output(self, *words: str) -> str:
        done = subprocess.run(["sparcap", *words], cwd=self.folder, text=True,
                              stdout=subprocess.PIPE)
        if done.returncode != 0:
            sys.exit(f"stopped at: sparcap {' '.join(words)}")
        return done.stdout

    def simulate(self, study: str, points: int, method: str, folder: str) -> str:
        """Runs a design, all of which must succeed, and returns the path of its results."""
        self.show("simulate", study, "-n", str(points), "--method", method, "--out", folder)
        results = f"{folder}/results.csv"
        rows = (self.folder / results).read_text().splitlines()[1:]
        if not all(row.endswith(",ok") for row in rows):
            sys.exit(f"some runs gave no result; see {self.folder / results}")
        return results
