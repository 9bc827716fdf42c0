"""The CalculiX model: the sail in shell elements and, beside it, a strip of each sandwich panel in
solid ones. All is linear, so the ranges of the loads give the ranges of the stresses."""

from collections import defaultdict

import sail
from sail import BAY, BAYS, FOUNDATION_HEIGHT, FRONT_SPAR, REAR_SPAR, THICKNESS, Inputs

Point = tuple[float, float, float]
SIDES = (1, -1)
STRIP_ELEMENTS = 20
STRIP_WIDTH = 0.1
# Two rows as high as the plate is thick give the stresses from which a hot spot's is extrapolated.
FOUNDATION_LEVELS = [0.0, THICKNESS["foundation"], 2 * THICKNESS["foundation"], 0.4, 1.5, 2.5, 4.0]
FOUNDATION_GAUGES = {0: "foundation_near", 1: "foundation_far", 4: "foundation_nominal"}


def point(station: int, side: int, z: float) -> Point:
    return sail.STATIONS[station], side * sail.HALF_THICKNESSES[station], z


class Model:
    def __init__(self, inputs: Inputs) -> None:
        self.inputs = inputs
        self.nodes: dict[Point, int] = {}
        self.elements: dict[str, list[str]] = defaultdict(list)  # By their section.
        self.count = 0
        self.gauges: dict[str, list[int]] = defaultdict(list)
        self.forces: dict[int, float] = defaultdict(float)  # In y.
        self.pressures_and_inertia: list[str] = []
        self.clamped: list[int] = []
        self.add_foundation()
        for level in range(BAYS + 1):
            self.add_level(level)
        for bay in range(BAYS):
            self.add_bay(bay)
        for place, name in enumerate(sail.PANEL_PRESSURES):
            self.add_strip(name, -1.0 - place)

    def node(self, place: Point) -> int:
        return self.nodes.setdefault(place, len(self.nodes) + 1)

    def element(self, section: str, corners: list[Point], gauge: str | None) -> int:
        self.count += 1
        self.elements[section].append(", ".join(map(str, [self.count, *map(self.node, corners)])))
        if gauge:
            self.gauges[gauge].append(self.count)
        return self.count

    def shell(self, section: str, corners: list[Point], gauge: str | None) -> None:
        acceleration = sail.acceleration_range(self.inputs, sum(z for _, _, z in corners) / 4)
        number = self.element(section, corners, gauge)
        self.pressures_and_inertia.append(f"{number}, GRAV, {acceleration:.6e}, 0, 1, 0")

    def wall(self, section: str, ends: list[tuple[int, int]], low: float, high: float,
             gauge: str | None) -> None:
        first, second = ends
        self.shell(section, [point(*first, low), point(*second, low), point(*second, high),
                             point(*first, high)], gauge)

    def add_foundation(self) -> None:
        for row, (low, high) in enumerate(zip(FOUNDATION_LEVELS, FOUNDATION_LEVELS[1:])):
            for side in SIDES:
                for station in range(FRONT_SPAR, REAR_SPAR):
                    self.wall("foundation", [(station, side), (station + 1, side)], low, high,
                              FOUNDATION_GAUGES.get(row))
            for station in (FRONT_SPAR, REAR_SPAR):
                self.wall("foundation", [(station, 1), (station, -1)], low, high, None)
        self.clamped += [number for (_, _, z), number in self.nodes.items() if z == 0]

    def add_level(self, level: int) -> None:
        z = FOUNDATION_HEIGHT + level * BAY
        is_rib = level in sail.RIB_LEVELS
        for station in range(len(sail.STRIPS)):
            self.shell("rib" if is_rib else "frame",
                       [point(station, -1, z), point(station + 1, -1, z), point(station + 1, 1, z),
                        point(station, 1, z)],
                       f"rib_{sail.RIB_LEVELS.index(level) + 1}" if is_rib else "frames")

    def add_bay(self, bay: int) -> None:
        low = FOUNDATION_HEIGHT + bay * BAY
        last = len(sail.STRIPS)
        lift = sail.pressure_range(self.inputs) * BAY

        def push(force: float, stations: list[int]) -> None:
            corners = [point(station, side, z) for station in stations for side in SIDES
                       for z in (low, low + BAY)]
            for corner in corners:
                self.forces[self.node(corner)] += force / len(corners)

        for station, strip in enumerate(sail.STRIPS):
            for side in SIDES:
                kind = strip.split("_")[1]
                section, part = ("skin", f"{strip}_skin") if kind == "edge" else (kind, strip)
                self.wall(section, [(station, side), (station + 1, side)], low, low + BAY, part)
            push(lift * sail.STATIONS[last] * sail.LIFT_SHARES[station], [station, station + 1])
        push(lift * sail.FLAP_CHORD, [last])
        for station, gauge in ((0, None), (FRONT_SPAR, "front_web"), (REAR_SPAR, "rear_web"),
                               (last, None)):
            self.wall("web" if gauge else "skin", [(station, 1), (station, -1)], low, low + BAY,
                      gauge)

    def add_strip(self, name: str, x: float) -> None:
        face, core = THICKNESS["face"], THICKNESS["core"]
        faces = [0.0, face, face + core, 2 * face + core]
        ends = [sail.PANEL_SPAN * i / STRIP_ELEMENTS for i in range(STRIP_ELEMENTS + 1)]
        pressure = sail.PANEL_PRESSURES[name] * sail.pressure_range(self.inputs)
        for layer, section in enumerate(("face", "core", "face")):
            for low, high in zip(ends, ends[1:]):
                corners = [(across, y, z) for z in (low, high)
                           for across, y in ((x, faces[layer]), (x + STRIP_WIDTH, faces[layer]),
                                             (x + STRIP_WIDTH, faces[layer + 1]),
                                             (x, faces[layer + 1]))]
                number = self.element(section, corners, f"{name}_{section}")
                if layer == 0:
                    self.pressures_and_inertia.append(f"{number}, P3, {pressure:.6e}")
        self.clamped += [self.node((across, y, z)) for across in (x, x + STRIP_WIDTH) for y in faces
                         for z in (ends[0], ends[-1])]

    def deck(self) -> str:
        inputs = self.inputs
        lines = ["*NODE", *(f"{number}, {x:.6f}, {y:.6f}, {z:.6f}"
                            for (x, y, z), number in self.nodes.items())]
        for section, elements in self.elements.items():
            solid = section in ("face", "core")
            lines += [f"*ELEMENT, TYPE={'C3D8I' if solid else 'S4'}, ELSET={section}", *elements]
            if solid:
                lines.append(f"*SOLID SECTION, ELSET={section}, MATERIAL={section}")
            elif section == "skin":  # In its own plane a panel is its two faces.
                lines += ["*SHELL SECTION, ELSET=skin, MATERIAL=skin", str(2 * THICKNESS["face"])]
            else:
                lines += [f"*SHELL SECTION, ELSET={section}, MATERIAL=steel",
                          str(THICKNESS[section])]
        for name, modulus, density in (("steel", inputs.steel_modulus * 1e9, 7850),
                                       ("face", inputs.face_modulus * 1e9, 1900),
                                       ("skin", inputs.face_modulus * 1e9, 3400),
                                       ("core", 2.6 * inputs.core_modulus * 1e6, 250)):
            lines += [f"*MATERIAL, NAME={name}", "*ELASTIC", f"{modulus:.6e}, 0.3", "*DENSITY",
                      str(density)]
        return "\n".join([
            *lines, "*ELSET, ELSET=whole, GENERATE", f"1, {self.count}",
            "*BOUNDARY", *(f"{number}, 1, 3" for number in self.clamped),
            "*STEP", "*STATIC", "*DLOAD", *self.pressures_and_inertia,
            "*CLOAD", *(f"{number}, 2, {force:.6e}" for number, force in self.forces.items()),
            "*EL PRINT, ELSET=whole, GLOBAL=YES", "S", "*END STEP", ""])
