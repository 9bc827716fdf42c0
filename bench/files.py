#!/usr/bin/python3
"""Whole-process time and memory of `sparcap fatigue`, beside a plain C program and pandas.

The files repeat the 14 load channels of three OpenFAST runs, or of simulated runs without the
reference data, and are read from the page cache. Each time is the best of several runs: CPU time,
except that threads are judged by the clock. A full run exits with 1 if it misses a target.
"""

import argparse
import io
import json
import math
import resource
import struct
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any, Callable

import numpy
import pandas

ROOT = Path(__file__).resolve().parents[1]
NAMES = ("RootMxc1 RootMxc2 RootMxc3 RootMyc1 RootMyc2 RootMyc3 RotTorq LSSGagMya LSSGagMza "
         "YawBrMyp YawBrMzp TwrBsMxt TwrBsMyt Fair1Ten").split()
STEP_S = 0.1
Job = list[str | Path] | Callable[[], Any]


def read_outb(path: Path) -> Any:
    """Reads format id 2 or 4."""
    data = io.BytesIO(path.read_bytes())

    def take(layout: str) -> tuple[Any, ...]:
        return struct.unpack("<" + layout, data.read(struct.calcsize("<" + layout)))

    width = take("h")[0] if take("h")[0] == 4 else 10
    channels, rows, _, _ = take("iidd")
    gains, biases = numpy.array(take(f"{2 * channels}f")).reshape(2, -1)
    data.read(take("i")[0])
    labels = [data.read(width).decode("latin-1").strip() for _ in range(2 * channels + 2)]
    packed = numpy.frombuffer(data.read(2 * rows * channels), "<i2").reshape(rows, channels)
    return pandas.DataFrame((packed - biases) / gains, columns=labels[1:channels + 1])


def reference_loads(arguments: argparse.Namespace, folder: Path) -> Any:
    published = (arguments.data / "loads").is_dir()
    print("Loads:", "OpenFAST, OC3 spar" if published else "simulated by examples/turbine")
    runs = []
    for wind in (8, 12, 18):
        if published:
            runs.append(read_outb(arguments.data / f"loads/oc3spar_{wind:02}ms_600s.outb"))
            continue
        path = folder / "simulated.out"
        subprocess.run([arguments.bin / "simulate_turbine", "--wind", str(wind), "--out", path],
                       check=True)
        lines = path.read_text().splitlines()
        header = next(i for i, line in enumerate(lines) if line.startswith("Time"))
        del lines[header + 1]
        runs.append(pandas.read_csv(io.StringIO("\n".join(lines[header:])), sep=r"\s+"))
    return pandas.concat(runs)[NAMES].to_numpy()


def write_outb(path: Path, loads: Any, samples: float) -> Path:
    channels = loads.shape[1]
    repeats = math.ceil(samples / loads.size)
    gains = (65000 / numpy.ptp(loads, axis=0)).astype("<f4")
    biases = (-32500 - gains * loads.min(axis=0)).astype("<f4")
    labels = ["Time", *(f"Load{i}" for i in range(channels)), "(s)", *["(kN-m)"] * channels]
    period = numpy.rint(loads * gains + biases).astype("<i2").tobytes()
    with path.open("wb") as file:
        file.write(struct.pack("<hiidd", 2, channels, repeats * len(loads), 0, STEP_S))
        file.write(gains.tobytes() + biases.tobytes() + struct.pack("<i", 0))
        file.write("".join(label.ljust(10) for label in labels).encode())
        file.writelines([period] * repeats)
    return path


def write_csv(path: Path, loads: Any, size: float) -> Path:
    rows = [",".join(f"{value:.7g}" for value in row) for row in loads]
    with path.open("w") as file:
        file.write(",".join(["Time", *NAMES]) + "\n")
        first = 0
        while file.tell() < size:
            file.writelines(f"{i * STEP_S:.1f},{row}\n" for i, row in enumerate(rows, first))
            first += len(rows)
    return path


def cpu_seconds() -> float:
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + children.ru_utime + children.ru_stime


class Bench:
    def __init__(self, arguments: argparse.Namespace, folder: Path) -> None:
        self.bin: Path = arguments.bin
        self.size = 0.04 if arguments.quick else 1.0
        self.repeats = 2 if arguments.quick else 15
        self.folder = folder
        self.loads = reference_loads(arguments, folder)
        self.met = True

    def fatigue(self, *files: Path, threads: int = 1) -> list[str | Path]:
        return [self.bin / "sparcap", "fatigue", *files, "--m", "4", "--json",
                "--threads", str(threads)]

    def seconds(self, *jobs: Job, clock: Callable[[], float] = cpu_seconds) -> list[float]:
        """The jobs take turns, so that a spell of other work on the machine meets them all."""
        best = [math.inf] * len(jobs)
        for _ in range(self.repeats):
            for i, job in enumerate(jobs):
                start = clock()
                if callable(job):
                    job()
                else:
                    subprocess.run(job, check=True, stdout=subprocess.DEVNULL)
                best[i] = min(best[i], clock() - start)
        return best

    def megabytes(self, command: list[str | Path]) -> float:
        # A child of this process would report this process's memory as its own peak.
        run = subprocess.run(["/usr/bin/time", "-f", "%M", *command], check=True,
                             capture_output=True)
        return int(run.stderr.split()[-1]) * 1024 / 1e6

    def report(self, work: str, figure: float, least: float = 0, most: float = math.inf) -> None:
        met = least <= figure <= most
        self.met = self.met and met
        target = f"at least {least:g}" if least else f"at most {most:g}"
        print(f"{work:68} {figure:6.2f}  {target}{'' if met else '  MISSED'}", flush=True)

    def binary(self) -> None:
        path = write_outb(self.folder / "loads.outb", self.loads, 50e6 * self.size)
        plain: list[str | Path] = [self.bin / "bench_plain_count", path]
        channels = json.loads(subprocess.check_output(self.fatigue(path)))["channels"]
        for channel, line in zip(channels, subprocess.check_output(plain).splitlines(),
                                 strict=True):
            cycles, load = map(float, line.split())
            if cycles != channel["cycles"] or abs(channel["del"][0]["value"] / load - 1) > 1e-6:
                sys.exit("the baseline gives another answer")
        theirs, ours = self.seconds(plain, self.fatigue(path))
        self.report(f".outb: plain C {theirs:.3f} s over sparcap {ours:.3f} s", theirs / ours, 6)

    def text(self) -> None:
        path = write_csv(self.folder / "loads.csv", self.loads, 100e6 * self.size)
        theirs, ours = self.seconds(lambda: pandas.read_csv(path), self.fatigue(path))
        self.report(f"CSV: pandas.read_csv alone {theirs:.3f} s over sparcap {ours:.3f} s",
                    theirs / ours, 3)

    def copies(self, count: int) -> list[Path]:
        """Files the size of a usual OpenFAST run: 600 s of 140 channels."""
        source = write_outb(self.folder / "run.outb", numpy.tile(self.loads[:6001], 10), 1)
        paths = [self.folder / f"run{i}.outb" for i in range(count)]
        for path in paths:
            if not path.exists():
                path.hardlink_to(source)
        return paths

    def threads(self) -> None:
        files = self.copies(round(1000 * self.size))
        one, two = self.seconds(self.fatigue(*files), self.fatigue(*files, threads=2),
                                clock=time.perf_counter)
        self.report(f"{len(files)} files: one thread {one:.3f} s over two {two:.3f} s",
                    one / two, 1.8)

    def memory(self) -> None:
        size = 1e9 * self.size
        for write, name, amount in ((write_outb, "large.outb", size / 2),
                                    (write_csv, "large.csv", size)):
            path = write(self.folder / name, self.loads, amount)
            self.report(f"MB of memory for {size / 1e6:.0f} MB of {path.suffix}",
                        self.megabytes(self.fatigue(path)), most=50)
            path.unlink()

    def scaling(self) -> None:
        samples = 20e6 * self.size
        usual = [write_outb(self.folder / "usual.outb", self.loads, samples)]
        longer = [write_outb(self.folder / "long.outb", self.loads, 10 * samples)]
        wider = [write_outb(self.folder / "wide.outb", numpy.tile(self.loads, 10), 10 * samples)]
        files = self.copies(10 * round(100 * self.size))
        for what, small, large in (("rows", usual, longer), ("channels", usual, wider),
                                   ("files", files[:len(files) // 10], files)):
            before, after = self.fatigue(*small), self.fatigue(*large)
            short, long = self.seconds(before, after)
            self.report(f"ten times the {what}: growth of time", long / short, most=15)
            self.report(f"ten times the {what}: growth of memory",
                        self.megabytes(after) / self.megabytes(before), most=2)


def main() -> int:
    parts = ["binary", "text", "threads", "memory", "scaling"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", nargs="?", type=Path, default=ROOT.parent / "shared/data",
                        help="the folder that holds loads/")
    parser.add_argument("--bin", type=Path, default=ROOT / "build/release/bin")
    parser.add_argument("--only", choices=parts, action="append")
    parser.add_argument("--quick", action="store_true", help="small files, and no verdict")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(arguments, Path(folder))
        for part in arguments.only or parts:
            getattr(bench, part)()
    return 0 if bench.met or arguments.quick else 1


if __name__ == "__main__":
    sys.exit(main())
