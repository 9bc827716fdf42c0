"""The shape of a 61.5 m glass-fibre blade of our own design, and the wind's load on it.

SI units. z runs from the root to the tip, y downwind along the rotor's axis, and x the way the
blade moves.
"""

import bisect
import math
from dataclasses import dataclass

LENGTH = 61.5
HUB_RADIUS = 1.5
PITCH = math.radians(10.0)
BAYS = 30  # Rows of elements along the span.
BAY_LENGTH = LENGTH / BAYS
STATIONS = {"inner": 7, "middle": 15, "outer": 22}  # The bays where results are read.

# Each list gives one dimension at these shares of the span.
SPAN = [0.0, 1 / 30, 0.2, 0.5, 0.8, 1.0]
CHORD = [3.5, 3.5, 4.6, 3.6, 2.4, 1.2]
DEPTH = [3.5, 3.5, 2.2, 1.15, 0.55, 0.22]
TWIST_DEGREES = [13.0, 13.0, 13.0, 6.5, 2.0, 0.0]
CAP_THICKNESS = [0.060, 0.060, 0.060, 0.055, 0.030, 0.008]
SKIN_THICKNESS = [0.045, 0.045, 0.016, 0.010, 0.007, 0.004]

# A section's corners on each side, from the leading edge: their share of the chord, and the share
# of the depth that an aerofoil has there. The spar caps lie between the two shear webs.
CHORD_SHARES = [0.0, 0.05, 0.2, 0.35, 0.5, 0.8, 1.0]
AEROFOIL_DEPTHS = [0.0, 0.59, 0.96, 1.0, 0.88, 0.44, 0.0]
RING = 2 * (len(CHORD_SHARES) - 1)
WEBS = [(2, RING - 2), (4, RING - 4)]
CAPS = [(2, 3), (3, 4), (RING - 4, RING - 3), (RING - 3, RING - 2)]
WALLS = [(i, (i + 1) % RING) for i in range(RING)] + WEBS
SPAR_CORNERS = [corner for web in WEBS for corner in web]


@dataclass
class Inputs:
    wind_speed: float
    turbulence: float
    viscosity_ratio: float
    air_density: float
    air_viscosity: float
    density: float
    modulus: float
    poisson: float
    rotor_speed: float


def along_span(values: list[float], z: float) -> float:
    i = min(bisect.bisect_right(SPAN, z / LENGTH), len(SPAN) - 1)
    share = (z / LENGTH - SPAN[i - 1]) / (SPAN[i] - SPAN[i - 1])
    return values[i - 1] + share * (values[i] - values[i - 1])


def setting_angle(z: float) -> float:
    return PITCH + math.radians(along_span(TWIST_DEGREES, z))


def corners(z: float) -> list[tuple[float, float]]:
    """A section, which turns from a circle at the root into an aerofoil."""
    roundness = along_span([1.0, 1.0, 0.0, 0.0, 0.0, 0.0], z)
    pitch_axis = 0.35 + 0.15 * roundness
    cosine, sine = math.cos(setting_angle(z)), math.sin(setting_angle(z))
    points = []
    for corner in range(RING):
        index, side = (corner, 1) if corner <= RING // 2 else (RING - corner, -1)
        share = CHORD_SHARES[index]
        depth = (roundness * 2 * math.sqrt(share * (1 - share))
                 + (1 - roundness) * AEROFOIL_DEPTHS[index])
        ahead = (pitch_axis - share) * along_span(CHORD, z)
        across = side * depth * along_span(DEPTH, z) / 2
        points.append((ahead * cosine + across * sine, across * cosine - ahead * sine))
    return points


def wall_thickness(wall: tuple[int, int], z: float) -> float:
    return along_span(CAP_THICKNESS if wall in CAPS else SKIN_THICKNESS, z)


def wind_load(inputs: Inputs, z: float) -> tuple[float, float]:
    """The force on a metre of span, in x and y: strip theory in a gust, with no induction."""
    gust = inputs.wind_speed * (1 + 2 * inputs.turbulence)
    own_speed = inputs.rotor_speed * (HUB_RADIUS + z)
    speed, inflow = math.hypot(gust, own_speed), math.atan2(gust, own_speed)
    attack = inflow - setting_angle(z)
    chord = along_span(CHORD, z)
    viscosity = inputs.air_viscosity * (1 + inputs.viscosity_ratio)
    friction = 0.148 * (inputs.air_density * speed * chord / viscosity) ** -0.2
    aerofoil = along_span([0.0, 0.0, 1.0, 1.0, 1.0, 1.0], z)
    tip_loss = math.sqrt(max(0.0, 1 - (z / LENGTH) ** 8))
    lift = aerofoil * tip_loss * 1.2 * math.tanh(2 * math.pi * attack / 1.2)
    drag = friction + aerofoil * 1.3 * math.sin(attack) ** 2 + (1 - aerofoil) * 0.6
    force = 0.5 * inputs.air_density * speed ** 2 * chord
    return (force * (lift * math.sin(inflow) - drag * math.cos(inflow)),
            force * (lift * math.cos(inflow) + drag * math.sin(inflow)))
