"""Hides real traffic counts from roadrisk in folds, and compares its estimates with them."""

import argparse
import json
import os
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import geopandas
import numpy
import pandas

FOLDS = 3
SEED = 1
GRID = "EPSG:27700"
ESTIMATE = ["aadt", "aadt_low", "aadt_high"]
MONTANA = """
[traffic]
estimate = true
[roads]
path = "roads.geojson"
[roads.fields]
route = "CORRIDOR"
name = "SIGNED_ROUTE"
from_mp = "CORR_MP"
to_mp = "CORR_ENDMP"
aadt = "TYC_AADT"
"""


def screen(program: Path, folder: Path, extension: str, *options: str) -> Path:
    """Screens the project in the folder, and returns its segments' file."""
    settings = ["--set", f'output.formats=["{extension}"]', "--set", "output.fields=all"]
    subprocess.run([program, "screen", "--force", "--quiet", *settings, *options], cwd=folder, check=True)
    return folder / f"out/segments.{extension}"


def cambridgeshire(program: Path, source: Path, folder: Path) -> Iterator[pandas.DataFrame]:
    """Hides minor-road stations. Each one's mean count is set against the nearest segment."""
    subprocess.run([program, "init", "--quiet", source], cwd=folder, check=True)
    rows = pandas.concat(map(pandas.read_csv, sorted(source.glob("dft_*.csv"))))
    minor = rows[(rows.estimation_method == "Counted") & (rows.road_type == "Minor")]
    stations = minor.groupby("count_point_id").agg(
        truth=("all_motor_vehicles", "mean"), x=("easting", "last"), y=("northing", "last")
    )
    folds = numpy.random.default_rng(SEED).permutation(len(stations)) % FOLDS
    for fold in range(FOLDS):
        hidden = stations[folds == fold]
        rows[~rows.count_point_id.isin(hidden.index)].to_csv(folder / "shown.csv", index=False)
        path = screen(program, folder, "geojson", "--aadt", "shown.csv")
        segments = geopandas.read_file(path, columns=ESTIMATE).to_crs(GRID)
        _, nearest = segments.sindex.nearest(geopandas.points_from_xy(hidden.x, hidden.y), return_all=False)
        yield segments.iloc[nearest][ESTIMATE].assign(truth=hidden.truth.to_numpy(), weight=1)


def montana(program: Path, source: Path, folder: Path) -> Iterator[pandas.DataFrame]:
    """Hides whole secondary routes. Each segment is set against its own count, by length."""
    (folder / "roadrisk.toml").write_text(MONTANA)

    def segments_without(routes: set[str]) -> pandas.DataFrame:
        roads = json.loads((source / "merged_traffic_lines-10m.geojson").read_text())
        for road in roads["features"]:
            if road["properties"]["CORRIDOR"] in routes:
                road["properties"]["TYC_AADT"] = None
        (folder / "roads.geojson").write_text(json.dumps(roads))
        columns = ["segment_id", "route", "name", "length_mi", "aadt_source", *ESTIMATE]
        return pandas.read_csv(screen(program, folder, "csv"), usecols=columns, index_col="segment_id")

    counted = segments_without(set()).query("aadt_source == 'counted'")
    secondary = sorted(set(counted.route[counted.name.str.startswith("S-", na=False)]))
    for fold in range(FOLDS):
        routes = set(secondary[fold::FOLDS])
        hidden = counted[counted.route.isin(routes)]
        estimates = segments_without(routes).loc[hidden.index, ESTIMATE]
        yield estimates.assign(truth=hidden.aadt, weight=hidden.length_mi)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path, help="the path of the roadrisk to measure")
    program = parser.parse_args().program.resolve()
    data = Path(os.environ.get("ROADRISK_FIELD_DATA") or sys.exit("set ROADRISK_FIELD_DATA")).resolve()
    for place, hide, unit in [("cambridgeshire", cambridgeshire, "stations"), ("montana", montana, "miles")]:
        with TemporaryDirectory() as folder:
            rows = pandas.concat(hide(program, data / place, Path(folder)), ignore_index=True)
        total = rows.weight.sum()
        near = rows.weight[(rows.aadt / rows.truth).between(0.5, 2)].sum() / total
        inside = rows.weight[rows.truth.between(rows.aadt_low, rows.aadt_high)].sum() / total
        print(
            f"{place}, {total:,.0f} {unit}: {near:.1%} within a factor of two, {inside:.1%} in the interval"
        )


if __name__ == "__main__":
    main()
