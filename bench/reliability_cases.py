"""Kinds of reliability problem that defeat simple methods, each with a known probability."""

import csv
import math
from dataclasses import dataclass
from pathlib import Path
from statistics import NormalDist
from typing import Callable

NORMAL = 'distribution = "normal", mean = 0, sd = 1'
EXPONENTIAL = 'distribution = "exponential", mean = 1'


@dataclass
class Case:
    name: str
    study: str
    pf: float


def tail(z: float) -> float:
    return 0.5 * math.erfc(z / math.sqrt(2))


def integral(function: Callable[[float], float], low: float, high: float) -> float:
    step = (high - low) / 40000
    return step * sum(function(low + (i + 0.5) * step) for i in range(40000))


def over_normal(function: Callable[[float], float]) -> float:
    return integral(lambda x: function(x) * NormalDist().pdf(x), -10, 10)


def over_chi_square(freedom: int, function: Callable[[float], float],
                    low: float = 0, high: float = 1000) -> float:
    half = freedom / 2
    return integral(lambda x: function(x) * math.exp(
        (half - 1) * math.log(x / 2) - x / 2 - math.lgamma(half)) / 2, low, high)


def chi_square(freedom: int, low: float, high: float) -> float:
    return over_chi_square(freedom, lambda x: 1, low, high)


def terms(form: str, first: int, last: int, separator: str = " + ") -> str:
    return separator.join(form.format(i) for i in range(first, last + 1))


def case(name: str, dimension: int, margins: list[str], pf: float, law: str = NORMAL) -> Case:
    lines = ["[variables]", *(f"x{i + 1} = {{ {law} }}" for i in range(dimension)),
             "[limit_states]", *(f'g{i + 1} = "{g}"' for i, g in enumerate(margins))]
    return Case(name, "\n".join(lines) + "\n", pf)


FOUR_BRANCH = case("four_branch", 2, [
    *(f"3 + 0.1*(x1 - x2)^2 {sign} (x1 + x2)/sqrt(2)" for sign in "-+"),
    "x1 - x2 + 7/sqrt(2)", "x2 - x1 + 7/sqrt(2)"], 2.222795e-3)


def reference_cases(data: Path) -> list[Case]:
    """Empty where the reference data is absent."""
    folder = data / "limit_states"
    if not folder.is_dir():
        return []
    return [Case(row["name"], (folder / f"{row['name']}.toml").read_text(), float(row["pf"]))
            for row in csv.DictReader((folder / "expected.csv").read_text().splitlines())]


def several_regions() -> list[Case]:
    def island(x: float) -> float:
        half = math.sqrt(max(0.0, 0.09 - (x + 3) ** 2))
        return tail(2 - half) - tail(2 + half)

    return [
        case("misleading_slopes", 2, ["min(x1 <= 3.5 ? 0.85 - 0.1*x1 : 4 - x1, "
                                      "x2 <= 2 ? 2.3 - x2 : 0.5 - 0.1*x2)"], tail(4) + tail(5)),
        case("hidden_cliff", 30, [f"x7 < -4.5 ? -1 : 5 - ({terms('x{}', 8, 30)})/sqrt(23) "
                                  f"+ 0*({terms('x{}', 1, 6)})"], tail(4.5) + tail(5)),
        case("island_and_plane", 2, ["min(4.2 - x1, (x1 + 3)^2 + (x2 - 2)^2 - 0.09)"],
             tail(4.2) + over_normal(island)),
        case("100_design_points", 50, [f"5 - max({terms('abs(x{})', 1, 50, ', ')})"],
             1 - (1 - 2 * tail(5)) ** 50),
        case("20_correlated_modes", 21, [f"4 - 0.8*x21 - 0.6*x{i}" for i in range(1, 21)],
             over_normal(lambda x: 1 - (1 - tail((4 - 0.8 * x) / 0.6)) ** 20)),
        case("slanting_cliff_100", 100, [f"({terms('x{}', 51, 100)})/sqrt(50) > 4.5 ? -1 : "
                                         f"4.5 - ({terms('x{}', 1, 50)})/sqrt(50)"], 2 * tail(4.5)),
        case("any_of_5_pairs", 10, ["3.2 - max(" + ", ".join(
            f"min(x{i}, x{i + 1})" for i in range(1, 10, 2)) + ")"], 1 - (1 - tail(3.2) ** 2) ** 5),
        case("waves", 2, ["4 + sin(5*x1) - x2"], over_normal(lambda x: tail(4 + math.sin(5 * x)))),
    ]


def curved() -> list[Case]:
    return [
        case("concave", 2, ["6 - x1 - 0.4*x2^2"], over_normal(lambda x: tail(6 - 0.4 * x * x))),
        case("needle", 2, ["4 - x1 + 200*x2^2"], over_normal(lambda x: tail(4 + 200 * x * x))),
        case("inner_product", 10, ["20 - (x1*x2 + x3*x4 + x5*x6 + x7*x8 + x9*x10)"],
             over_chi_square(5, lambda x: tail(20 / math.sqrt(x)), 0, 150)),
        case("outside_sphere_4", 4, [f"70 - ({terms('x{}^2', 1, 4)})"], 36 * math.exp(-35)),
        case("outside_sphere_10", 10, [f"47 - ({terms('x{}^2', 1, 10)})"], chi_square(10, 47, 200)),
        case("outside_sphere_100", 100, [f"180 - ({terms('x{}^2', 1, 100)})"],
             chi_square(100, 180, 400)),
        case("inside_sphere_20", 20, [f"{terms('x{}^2', 1, 20)} - 3"], chi_square(20, 0, 3)),
        case("concave_in_5_of_100", 100,
             [f"6 - ({terms('x{}', 6, 100)})/sqrt(95) - 0.15*({terms('x{}^2', 1, 5)})"],
             over_chi_square(5, lambda x: tail(6 - 0.15 * x), 0, 150)),
        case("paraboloid_300", 300, [f"0.1*({terms('x{}^2', 2, 300)}) - 20 - x1"],
             over_chi_square(299, lambda x: tail(0.1 * x - 20))),
    ]


def not_smooth() -> list[Case]:
    return [
        case("step", 2, ["x1 + x2 > 7 ? -1 : 1"], tail(7 / math.sqrt(2))),
        case("step_50", 50, [f"{terms('x{}', 1, 50)} > 32 ? -1 : 1"], tail(32 / math.sqrt(50))),
        case("corner_6", 6, [f"1.8 - min({terms('x{}', 1, 6, ', ')})"], tail(1.8) ** 6),
        case("thin_strip", 2, ["abs((x1 + x2)/sqrt(2) - 3) - 1e-4"], tail(2.9999) - tail(3.0001)),
    ]


def extreme_sizes() -> list[Case]:
    weights = [1 + i % 7 for i in range(500)]
    plane = " + ".join(f"{weight}*x{i + 1}" for i, weight in enumerate(weights))
    return [
        case("beta_9", 3, ["9*sqrt(3) - x1 - x2 - x3"], tail(9)),
        case("plane_500", 500, [f"{5 * math.hypot(*weights)} - ({plane})"], tail(5)),
        case("20_exponentials_low", 20, [f"{terms('x{}', 1, 20)} - 6"], chi_square(40, 0, 12),
             EXPONENTIAL),
        case("200_exponentials_high", 200, [f"270 - ({terms('x{}', 1, 200)})"],
             chi_square(400, 540, 1000), EXPONENTIAL),
        case("uniform_corner", 5, [f"{terms('x{}', 1, 5)} - 0.1"], 0.1 ** 5 / 120,
             'distribution = "uniform", min = 0, max = 1'),
        case("nearly_certain", 2, ["x1 + x2 - 4"], 1 - tail(4 / math.sqrt(2))),
    ]


def hard_cases() -> list[Case]:
    return several_regions() + curved() + not_smooth() + extreme_sizes()
