"""A rigid wing sail of our own design, and its loads in one roll of the ship.

SI units. z runs up from the deck, x aft along the chord, and y across it. A steel box stands on
the deck, and above its first 4 m, the foundation, it is the spar of the main wing. The nose and the
tail are sandwich panels on steel frames. The flap hangs on the tail.
"""

import math
from dataclasses import dataclass

FOUNDATION_HEIGHT = 4.0
BAY = 2.0
BAYS = 16
TOP = FOUNDATION_HEIGHT + BAYS * BAY
RIB_LEVELS = [0, 4, 8, 12]  # In bays above the foundation. Every other level has a frame.
FLAP_CHORD = 4.0

# The section's stations along the chord, and its half thickness at each.
STATIONS = [0.0, 0.8, 2.0, 2.4, 4.1, 4.5, 6.3, 8.0]
HALF_THICKNESSES = [0.15, 0.55, 0.7, 0.7, 0.7, 0.7, 0.45, 0.1]
FRONT_SPAR, REAR_SPAR = 2, 5
# What lies between each station and the next, and its share of the main wing's lift.
STRIPS = ["leading_edge", "leading_edge", "front_beam", "spar_cap", "rear_beam", "trailing_edge",
          "trailing_edge"]
LIFT_SHARES = [0.25, 0.25, 0.06, 0.2, 0.04, 0.13, 0.07]

# Ribs and frames are mostly holes, and have the thickness of a whole plate of their weight.
THICKNESS = {"foundation": 0.016, "beam": 0.014, "cap": 0.005, "web": 0.004, "rib": 0.001,
             "frame": 0.0005, "face": 0.001, "core": 0.012}
PANEL_SPAN = 4.0  # A panel is bonded to every second frame.
# The pressure on each kind of panel, over the wing's mean pressure.
PANEL_PRESSURES = {"leading_edge": 3.5, "trailing_edge": 1.5, "flap": 3.0}

ROLL_PERIOD = 14.0
DECK_ABOVE_ROLL_AXIS = 20.0
GUST_RANGE = 0.6  # Of the wind's pressure in one roll, over its mean.


@dataclass
class Inputs:
    wind: float
    attack: float  # degrees
    vessel_speed: float
    air_density: float
    roll: float  # The amplitude, in degrees.
    steel_modulus: float  # GPa
    core_modulus: float  # In shear, MPa.
    face_modulus: float  # GPa


def pressure_range(inputs: Inputs) -> float:
    """The range of the mean pressure across the wing, with the true wind abeam."""
    lift = 2.2 * math.tanh(0.13 * inputs.attack / 2.2)
    return GUST_RANGE * lift * inputs.air_density * (inputs.wind**2 + inputs.vessel_speed**2) / 2


def acceleration_range(inputs: Inputs, z: float) -> float:
    """Across the wing, from side to side: the tilted weight, and the inertia of the roll."""
    swing = (2 * math.pi / ROLL_PERIOD) ** 2 * (DECK_ABOVE_ROLL_AXIS + z)
    angle = math.radians(inputs.roll)
    return 2 * (9.81 * math.sin(angle) + swing * angle)
