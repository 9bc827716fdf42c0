#!/usr/bin/python3
"""The cost of `sparcap reliability` against OpenTURNS's subset sampling, and on two threads.

Cost is CPU time x the mean squared relative error over seeds. sparcap is timed as a whole process,
on one thread; OpenTURNS only while it samples, with 10,000 points a level. Exits with 1 if a target
is missed, except with --quick.
"""

import statistics
import sys
import time
import tomllib
from typing import Any

import openturns as ot

from reliability import common_parser, judge, run_case
from reliability_cases import FOUR_BRANCH, Case, hard_cases, reference_cases

LEAST_GAIN = 10.0
LEAST_SPEED_UP = 1.8
PER_LEVEL = 10_000
BLOCK = 1_000  # One block for a whole level multiplies its error by up to three.
WITHOUT_DATA = {"waves", "concave", "outside_sphere_10", "beta_9", "20_exponentials_low"}


def peer_law(law: dict[str, Any]) -> Any:
    name = law["distribution"]
    if name == "uniform":
        return ot.Uniform(law["min"], law["max"])
    if name == "exponential":
        return ot.Exponential(1 / law["mean"])
    if name == "normal":
        return ot.Normal(law["mean"], law["sd"])
    by_moments = {"lognormal": ot.LogNormalMuSigma, "gumbel": ot.GumbelMuSigma}[name]
    return by_moments(law["mean"], law["sd"]).getDistribution()


def peer_event(case: Case) -> Any:
    study = tomllib.loads(case.study)
    margins = [margin.replace("_pi", "pi_") for margin in study["limit_states"].values()]
    formula = margins[0] if len(margins) == 1 else f"min({', '.join(f'({g})' for g in margins)})"
    laws = ot.ComposedDistribution([peer_law(law) for law in study["variables"].values()])
    function = ot.SymbolicFunction(list(study["variables"]), [formula])
    return ot.ThresholdEvent(ot.CompositeRandomVector(function, ot.RandomVector(laws)),
                             ot.Less(), 0.0)


def run_peer(event: Any, seed: int) -> tuple[float, float]:
    ot.RandomGenerator.SetSeed(seed)
    start = time.process_time()
    sampling = ot.SubsetSampling(event)
    sampling.setBlockSize(BLOCK)
    sampling.setMaximumOuterSampling(PER_LEVEL // BLOCK)
    sampling.run()
    return sampling.getResult().getProbabilityEstimate(), time.process_time() - start


def time_and_variance(runs: list[tuple[float, float]]) -> tuple[float, float]:
    return (statistics.fmean(seconds for _, seconds in runs),
            statistics.fmean((ratio - 1) ** 2 for ratio, _ in runs))


def compare_with_peer(tool: str, cases: list[Case], seeds: int) -> bool:
    ot.TBB.Disable()
    print(f"{'':22} {'sparcap':>19} {'OpenTURNS ' + ot.__version__:>19}")
    print(f"{'problem':22}" + 2 * f" {'CPU ms':>9} {'rms error':>9}" + f" {'gain':>9}")
    gains = []
    for case in cases:
        event = peer_event(case)
        ours = time_and_variance([(run.ratio, run.cpu_s) for run in run_case(tool, case, seeds)])
        peer = time_and_variance([(pf / case.pf, seconds) for pf, seconds in
                                  (run_peer(event, seed + 1) for seed in range(seeds))])
        gains.append(peer[0] * peer[1] / (ours[0] * ours[1]))
        cells = "".join(f" {1e3 * seconds:9.1f} {variance ** 0.5:9.1%}"
                        for seconds, variance in (ours, peer))
        print(f"{case.name:22}{cells} {gains[-1]:8.1f}x", flush=True)
    gain = statistics.geometric_mean(gains)
    return judge(f"time x variance, geometric mean: {gain:.1f}x less", f"{LEAST_GAIN:.0f}x",
                 gain >= LEAST_GAIN)


def compare_threads(tool: str, case: Case, flags: str, repeats: int) -> bool:
    times = [run_case(tool, case, 1, *flags.split(), threads=threads)[0].wall_s
             for threads in (1, 2) * repeats]
    one, two = min(times[::2]), min(times[1::2])
    return judge(f"{case.name} {flags}: {one:.2f} s, and {two:.2f} s on 2 threads, "
                 f"{one / two:.2f}x", f"{LEAST_SPEED_UP}x", one / two >= LEAST_SPEED_UP)


def main() -> int:
    arguments = common_parser(__doc__).parse_args()
    hard = {case.name: case for case in hard_cases()}
    cases = reference_cases(arguments.data)
    if not cases:
        print("No reference data, so these are problems of our own.")
        cases = [FOUR_BRANCH, *(hard[name] for name in sorted(WITHOUT_DATA))]
    seeds, repeats, calls = (2, 1, "5e5") if arguments.quick else (30, 5, "1e7")
    met = [compare_with_peer(arguments.tool, cases, seeds)]
    print()
    for case, method in ((FOUR_BRANCH, "auto"), (hard["outside_sphere_10"], "auto"),
                         (FOUR_BRANCH, "mc"), (FOUR_BRANCH, "subset")):
        flags = f"--method {method} --cov 0 --max-calls {calls}"
        met.append(compare_threads(arguments.tool, case, flags, repeats))
    return 0 if arguments.quick or all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
