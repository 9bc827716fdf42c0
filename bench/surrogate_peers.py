"""The sparse Gaussian process beside scikit-learn's exact one, and training at ten times the rows.

Both sides run on one thread, and times are CPU times.
"""

import ctypes
import json
import math
import random
import time
import warnings
from pathlib import Path
from typing import Any, Callable, Optional

from sklearn.gaussian_process import GaussianProcessRegressor, kernels
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from threadpoolctl import threadpool_info, threadpool_limits

from surrogate_runs import Tool, columns_of, output_of, rmse

Rows = list[list[float]]  # The last value of a row is its output.


def friedman(x: list[float]) -> float:
    return 10 * math.sin(math.pi * x[0] * x[1]) + 20 * (x[2] - 0.5) ** 2 + 10 * x[3] + 5 * x[4]


def tower_load(x: list[float]) -> float:
    """Shaped like a fatigue load: thrust that peaks at rated wind, with turbulence and waves."""
    wind = 4 + 20 * x[0]
    thrust = min(wind / 11.4, 11.4 / wind) ** 1.5
    return math.hypot(20 * thrust * (0.5 + x[1]), 8 * x[2] * (1.5 - x[3]))


def simulated(response: Callable[[list[float]], float], count: int, seed: int) -> Rows:
    """Eight uniform inputs, some of which do not matter, and noise of standard deviation 1."""
    draws = random.Random(seed)
    points = ([draws.random() for _ in range(8)] for _ in range(count))
    return [[*x, response(x) + draws.gauss(0, 1)] for x in points]


def saved(rows: Rows, path: Path) -> Path:
    names = [f"x{i}" for i in range(len(rows[0]) - 1)]
    lines = [",".join([*names, "y"]), *(",".join(map(str, row)) for row in rows)]
    path.write_text("\n".join(lines) + "\n")
    return path


def loaded(path: Path) -> Rows:
    return [list(row) for row in zip(*columns_of(path.read_text()).values())]


def exact_process(inputs: int, optimizer: Optional[str]) -> Any:
    kernel = kernels.ConstantKernel() * kernels.RBF([math.sqrt(inputs)] * inputs)
    return GaussianProcessRegressor(kernel + kernels.WhiteKernel(0.1), optimizer=optimizer,
                                    normalize_y=True)


def keep_freed_memory() -> None:
    """As `train` does. Page faults for NumPy's temporaries could cost the peer most of its time."""
    trim_threshold, most_mappings = -1, -4  # From glibc's malloc.h.
    ctypes.CDLL(None).mallopt(trim_threshold, 1 << 30)
    ctypes.CDLL(None).mallopt(most_mappings, 0)


def cpu_s(work: Callable[[], object]) -> float:
    keep_freed_memory()
    with threadpool_limits(1), warnings.catch_warnings():
        warnings.simplefilter("ignore")  # It warns of every input that does not matter.
        start = time.process_time()
        work()
        return time.process_time() - start


def bench_batches(tool: Tool, quick: bool) -> None:
    record = tool.folder / "times.json"
    output_of(tool.program.with_name("bench_surrogate_speed"), "--benchmark_filter=sgpr",
              f"--benchmark_out={record}", *["--quick"] * quick)
    runs = [run for run in json.loads(record.read_text())["benchmarks"]
            if run["run_type"] == "iteration"]
    rows = simulated(friedman, 4096, 1)
    points = StandardScaler().fit_transform([row[:-1] for row in rows])
    peer = exact_process(8, None).fit(points[:64], [row[-1] for row in rows[:64]])
    libraries = {pool["internal_api"] for pool in threadpool_info() if pool["user_api"] == "blas"}
    print("sgpr in batches, 64 points and 8 inputs, against scikit-learn with "
          f"{', '.join(libraries) or 'the reference BLAS'} (target: 10x)")
    for name, with_sd in (("sgpr64_batch", False), ("sgpr64_batch_with_sd", True)):
        ours = min(run["cpu_time"] / run["rows"] for run in runs
                   if run["name"].startswith(name + "/"))
        # The peer gets the batch size that suits it best.
        theirs = min(1e9 / size * cpu_s(lambda: peer.predict(points[:size], return_std=with_sd))
                     for size in (256, 1024, 4096) for _ in range(3 if quick else 30))
        print(f"  {'mean and sd' if with_sd else 'mean':12}{ours:7.1f} ns a row against "
              f"{theirs:7.1f}: {theirs / ours:.1f}x")


def bench_training(tool: Tool, data: Optional[Path], quick: bool) -> None:
    count = 200 if quick else 1000
    sets = {f"{response.__name__} (simulated)": (simulated(response, count, 1),
                                                 simulated(response, 2000, 2))
            for response in ([friedman] if quick else [friedman, tower_load])}
    for name in ("power", "kin8nm") if data and not quick else ():
        rows = loaded(Path(f"{data}/regression/{name}.train.csv"))
        sets[name] = ([rows[i * len(rows) // count] for i in range(count)],
                      loaded(Path(f"{data}/regression/{name}.test.csv")))
    print(f"sgpr training with its cross-validation, against one fit of scikit-learn's exact GP, "
          f"on the same {count} rows\n(target: faster, with RMSE within 5 % on most sets)")
    for name, (rows, fresh) in sets.items():
        ours = tool.train(saved(rows, tool.folder / "rows.csv"), "--output", "y", "--model", "sgpr",
                          "--alpha", 0, "--threads", 1)
        means = columns_of(tool.predict(saved(fresh, tool.folder / "fresh.csv")))["y"]
        peer = make_pipeline(StandardScaler(), exact_process(len(rows[0]) - 1, "fmin_l_bfgs_b"))
        seconds = cpu_s(lambda: peer.fit([row[:-1] for row in rows], [row[-1] for row in rows]))
        truth = [row[-1] for row in fresh]
        peer_error = rmse(zip(truth, peer.predict([row[:-1] for row in fresh])))
        print(f"  {name:24}{ours.cpu_s:5.2f} s against {seconds:5.2f}: "
              f"{seconds / ours.cpu_s:4.1f}x, with {rmse(zip(truth, means)) / peer_error:.3f} "
              "of its RMSE", flush=True)


def bench_scaling(tool: Tool, quick: bool) -> None:
    few = 100 if quick else 5000
    tables = [saved(simulated(friedman, count, 1), tool.folder / f"{count}.csv")
              for count in (few, 10 * few)]
    print(f"training on {few} and {10 * few} simulated rows (target: at most 10 times as much)")
    for model in ("trees",) if quick else ("sgpr", "mlp", "trees", "svr", "gp"):
        # So little effort leaves one candidate, and so the same job at both sizes.
        small, large = (tool.train(table, "--output", "y", "--model", model, "--folds", 2,
                                   "--effort", 1e-6, "--threads", 1) for table in tables)
        print(f"  {model:6}{small.cpu_s:6.2f} to {large.cpu_s:5.2f} CPU s, "
              f"{small.peak_mb:4.0f} to {large.peak_mb:3.0f} MB: "
              f"{large.cpu_s / max(small.cpu_s, 0.01):4.1f} and "
              f"{large.peak_mb / small.peak_mb:.1f} times", flush=True)
