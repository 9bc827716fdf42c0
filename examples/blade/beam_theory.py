"""The same blade as an Euler-Bernoulli beam with thin-walled sections, to check the shell model."""

import math

from blade import (BAY_LENGTH, CAPS, HUB_RADIUS, LENGTH, STATIONS, WALLS, Inputs, corners,
                   wall_thickness, wind_load)
from solve import DEFLECTION_RINGS

SLICES = 330  # Eleven in each bay, so that one is at its middle.
STEP = LENGTH / SLICES


class Section:
    def __init__(self, z: float) -> None:
        self.z = z
        self.corners = corners(z)
        # Two Gauss points on each straight wall give its second moments exactly.
        lumps = [(*self.on_wall(wall, 0.5 + side / math.sqrt(12)), wall_thickness(wall, z)
                  * math.dist(self.corners[wall[0]], self.corners[wall[1]]) / 2)
                 for wall in WALLS for side in (-1, 1)]
        self.area = sum(area for _, _, area in lumps)
        self.x = sum(x * area for x, _, area in lumps) / self.area
        self.y = sum(y * area for _, y, area in lumps) / self.area
        self.xx = sum((x - self.x) ** 2 * area for x, _, area in lumps)
        self.yy = sum((y - self.y) ** 2 * area for _, y, area in lumps)
        self.xy = sum((x - self.x) * (y - self.y) * area for x, y, area in lumps)

    def on_wall(self, wall: tuple[int, int], share: float) -> tuple[float, float]:
        (x0, y0), (x1, y1) = self.corners[wall[0]], self.corners[wall[1]]
        return x0 + share * (x1 - x0), y0 + share * (y1 - y0)


def stress_plane(inputs: Inputs, cut: Section,
                 outboard: list[Section]) -> tuple[float, float, float]:
    """The axial stress at the centroid, and its slopes in x and y."""
    tension = moment_x = moment_y = 0.0
    for section in outboard:
        spin = inputs.density * section.area * inputs.rotor_speed ** 2
        pull = spin * (HUB_RADIUS + section.z) * STEP
        wind_x, wind_y = wind_load(inputs, section.z)
        arm = (section.z - cut.z) * STEP
        tension += pull
        moment_x += pull * (section.x - cut.x) - (wind_x + spin * section.x) * arm
        moment_y += pull * (section.y - cut.y) - wind_y * arm
    determinant = cut.xx * cut.yy - cut.xy ** 2
    return (tension / cut.area, (moment_x * cut.yy - moment_y * cut.xy) / determinant,
            (moment_y * cut.xx - moment_x * cut.xy) / determinant)


def solve_as_beam(inputs: Inputs) -> dict[str, float]:
    sections = [Section((i + 0.5) * STEP) for i in range(SLICES)]
    planes = [stress_plane(inputs, cut, sections[i + 1:]) for i, cut in enumerate(sections)]
    results = {}
    for name, bay in STATIONS.items():
        index = int((bay + 0.5) * BAY_LENGTH / STEP)
        cut, (axial, slope_x, slope_y) = sections[index], planes[index]
        stress = max(abs(axial + slope_x * (x - cut.x) + slope_y * (y - cut.y))
                     for x, y in (cut.on_wall(wall, 0.5) for wall in CAPS))
        results[f"stress_{name}"] = stress / 1e6
        results[f"strain_{name}"] = stress / inputs.modulus
    for name, ring in DEFLECTION_RINGS.items():
        results[f"deflection_{name}"] = sum(
            -plane[2] / inputs.modulus * max(0.0, ring * BAY_LENGTH - section.z) * STEP
            for section, plane in zip(sections, planes))
    return results
