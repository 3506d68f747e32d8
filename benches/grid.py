"""Made-up counties as engineers have them: connected roads drawn link by link, few of them counted."""

import json
import math
import random
from collections.abc import Iterator
from pathlib import Path

from shapes import FEET_PER_DEGREE, Point

# A name, a class, vehicles a day, and a line in miles east and north.
Link = tuple[str, str, int, list[Point]]

COUNTY_SIDE_MI = 40
TOWN_EVERY_MI = 10
BLOCKS_A_MILE = 12
VERTICES_A_MILE = 20
VEHICLE_MILES_A_CRASH = 1e6
YEARS = range(2019, 2024)
PROJECT = """version = 1
[study]
years = [2019, 2023]
[traffic]
estimate = true
[roads]
path = "roads.geojson"
[aadt]
path = "counts.csv"
reach_mi = 0.25
[crashes]
path = "crashes.csv"
"""


def place(miles: Point) -> Point:
    latitude = 36 + miles[1] * 5280 / FEET_PER_DEGREE
    longitude = -100 + miles[0] * 5280 / FEET_PER_DEGREE / math.cos(math.radians(latitude))
    return round(longitude, 7), round(latitude, 7)


def turned(line: list[Point], is_northward: bool) -> list[Point]:
    return [(across, along) if is_northward else (along, across) for along, across in line]


def section_roads(side_mi: int, dice: random.Random) -> Iterator[Link]:
    """A road on each mile line. One local link in five is missing, and one link in four winds."""
    for is_northward in (False, True):
        for line in range(side_mi + 1):
            by_line = (
                (TOWN_EVERY_MI, "minor arterial", 3000),
                (5, "major collector", 700),
                (1, "local", 120),
            )
            road_class, aadt = next((name, aadt) for every, name, aadt in by_line if line % every == 0)
            for mile in range(side_mi):
                if road_class == "local" and dice.random() < 0.2:
                    continue
                sway_mi = dice.uniform(-0.08, 0.0) if dice.random() < 0.25 else 0.0
                shares = (step / VERTICES_A_MILE for step in range(VERTICES_A_MILE + 1))
                points = [
                    (mile + share, line + sway_mi * math.sin(2 * math.pi * share) ** 2) for share in shares
                ]
                name = f"{'Road' if is_northward else 'Lane'} {line}"
                yield (
                    name,
                    road_class,
                    round(aadt * dice.lognormvariate(0, 0.4)),
                    turned(points, is_northward),
                )


def town_streets(side_mi: int) -> Iterator[Link]:
    """A square mile of one-block streets beside each crossing of two arterials."""
    corners = range(0, side_mi, TOWN_EVERY_MI)
    for town, corner in enumerate((east, north) for east in corners for north in corners):
        for is_northward in (False, True):
            along, across = turned([corner], is_northward)[0]
            for street in range(1, BLOCKS_A_MILE):
                for block in range(BLOCKS_A_MILE - 1):
                    ends = [
                        (along + end / BLOCKS_A_MILE, across + street / BLOCKS_A_MILE)
                        for end in (block, block + 1)
                    ]
                    name = f"Town {town} {'Avenue' if is_northward else 'Street'} {street}"
                    yield name, "residential", 300, turned(ends, is_northward)


def crashes_on(line: list[Point], aadt: int, dice: random.Random) -> Iterator[Point]:
    """Half of them are at the intersection where the link starts."""
    expected = math.dist(line[0], line[-1]) * aadt * 365 * len(YEARS) / VEHICLE_MILES_A_CRASH
    while (expected := expected - dice.expovariate(1)) > 0:
        yield line[0] if dice.random() < 0.5 else dice.choice(line)


def write(folder: Path, counties: int) -> None:
    """One square of about so many counties. A quarter of the links above local class have a count."""
    dice, side_mi = random.Random(1), round(COUNTY_SIDE_MI * math.sqrt(counties))
    features, counts, crashes = [], ["aadt,lon,lat"], ["year,severity,lon,lat"]
    for name, road_class, aadt, line in [*section_roads(side_mi, dice), *town_streets(side_mi)]:
        geometry = {"type": "LineString", "coordinates": [place(point) for point in line]}
        features.append(
            {"type": "Feature", "properties": {"name": name, "class": road_class}, "geometry": geometry}
        )
        if road_class not in ("local", "residential") and dice.random() < 0.25:
            counts.append("{},{},{}".format(aadt, *place(line[len(line) // 2])))
        for point in crashes_on(line, aadt, dice):
            severity = dice.choices("KABCO", weights=(2, 6, 12, 15, 65))[0]
            crashes.append("{},{},{},{}".format(dice.choice(YEARS), severity, *place(point)))
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "roads.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    (folder / "counts.csv").write_text("\n".join(counts) + "\n")
    (folder / "crashes.csv").write_text("\n".join(crashes) + "\n")
    (folder / "roadrisk.toml").write_text(PROJECT)
