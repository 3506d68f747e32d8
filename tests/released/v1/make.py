"""Made this folder's frozen files with the released binary. See README.md."""

import csv
import json
import math
import random
import re
import shlex
import shutil
import sqlite3
import struct
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

import tomllib

HERE = Path(__file__).resolve().parent
PROJECT = HERE / "project"
BINARY = Path(sys.argv[1]).resolve()
FEET_A_DEGREE = (263_141.0, 364_542.0)  # east and north, at 44 degrees

# Their keys are data: chosen treatments, file names, and the fields and columns that a project maps.
OPEN_ENDED = ("$.treatments", ".files", ".fields", ".where")

Members = dict[str, list[str]]


def run(folder: Path, command: str) -> str:
    words = [str(BINARY), *shlex.split(command)]
    return subprocess.run(words, cwd=folder, check=True, stdout=subprocess.PIPE, text=True).stdout


def line(north_ft: float, miles: float, bends: dict[int, float], step_ft: int) -> str:
    """Heads east. From each step in `bends` it turns by that many degrees, five times."""
    east_ft, heading, points = 0.0, 0.0, []
    for step in range(round(miles * 5280 / step_ft) + 1):
        turn = sum(degrees for start, degrees in bends.items() if start <= step < start + 5)
        points.append(f"{-120.5 + east_ft / FEET_A_DEGREE[0]:.6f} {44 + north_ft / FEET_A_DEGREE[1]:.6f}")
        heading += math.radians(turn)
        east_ft, north_ft = east_ft + step_ft * math.cos(heading), north_ft + step_ft * math.sin(heading)
    return f'"LINESTRING ({",".join(points)})"'


def write(path: Path, *lines: str) -> None:
    path.write_text("\n".join(lines) + "\n")


def make_layers() -> list[str]:
    """Writes the made-up layers, and returns the crash file's lines."""
    layers = PROJECT / "layers"
    write(
        layers / "roads.csv",
        "route,name,from_mp,to_mp,lanes,lane_width_ft,median_width_ft,surface,WKT",
        f"A,Made-up Ridge Road,0,2,2,10,,asphalt,{line(0, 2, {30: 14, 42: -14}, 132)}",
        f"B,Made-up Flat Road,0,1.5,2,12,,asphalt,{line(-4000, 1.5, {}, 1320)}",
        f"H,Made-up Highway,0,1.1,4,12,60,concrete,{line(-8000, 1.1, {}, 528)}",
    )
    traffic = ["A,0,1,850,30", "A,1,2,620,25", "B,0,1.5,280,12", "H,0,1.1,14000,18"]
    write(layers / "traffic.csv", "route,from_mp,to_mp,aadt,truck_pct", *traffic)
    features = ["A,0,0.7,4,1,1", "A,0.7,1.3,1,6,3", "A,1.3,2,2,3,2", "B,0,0.8,6,0.5,1", "B,0.8,1.5,3,2,2"]
    write(layers / "inventory.csv", "route,from_mp,to_mp,shoulder_width_ft,grade_pct,side_slope", *features)
    write(
        layers / "barriers.csv",
        "id,type,install_year,WKT",
        f"G1,guardrail,2010,{line(-18, 0.3, {}, 528)}",
        f"C1,cable,2015,{line(-7982, 0.8, {}, 528)}",
    )
    draw = random.Random(1)
    stretches = [("A", 0.7, 1.2, 5, "114"), ("A", 0, 2, 3, "146"), ("H", 0, 1.1, 14, "186")]
    crashes = ["id,year,severity,route,mp,lon,lat,kind_code,narrative"]
    for route, start, end, count, kinds in stretches:
        for _ in range(count):
            year, severity, mp = draw.randint(2019, 2023), draw.choice("KABCOOO"), draw.uniform(start, end)
            kind, words = draw.choice(kinds), draw.choice(["", "", "slid on ice"])
            crashes.append(f"{len(crashes)},{year},{severity},{route},{mp:.2f},,,{kind},{words}")
    crashes += ["23,2020,O,,,-120.49,44.05,1,", "24,2022,B,,,-120.496,44.00005,1,"]
    write(layers / "crashes.csv", *crashes)
    return crashes


def make_periods() -> None:
    """Made-up roadsides, each with the number of periods that had a crash."""
    draw, rows = random.Random(2), []
    for row in range(80):
        aadt, guardrail = draw.randrange(300, 3000, 10), draw.randint(0, 1)
        chance = (0.1 + aadt / 10_000) * (1 - 0.4 * guardrail)
        rows.append(f"{row // 2},{aadt},{guardrail},12,{sum(draw.random() < chance for _ in range(12))}")
    write(HERE / "tables/periods.csv", "site_id,aadt,guardrail,periods,crashes", *rows)


def make_elevation() -> None:
    """A level GeoTIFF of 4 by 4 cells under the project."""
    data = struct.pack("<16f9d", *[900.5] * 16, 0.02, 0.02, 0, 0, 0, 0, -120.52, 44.03, 0)
    shorts = {256: 4, 257: 4, 258: 32, 259: 1, 262: 1, 273: 8, 277: 1, 278: 4, 279: 64, 339: 3}
    tags = [(tag, 3, 1, value) for tag, value in shorts.items()] + [(33550, 12, 3, 72), (33922, 12, 6, 96)]
    directory = struct.pack("<H", len(tags)) + b"".join(struct.pack("<HHII", *tag) for tag in tags)
    header = struct.pack("<2sHI", b"II", 42, 8 + len(data))
    (HERE / "settings/flat.tif").write_bytes(header + data + directory + bytes(4))


def make_project(scratch: Path) -> None:
    crashes = make_layers()
    shutil.copy(PROJECT / "models/procedure.toml", scratch)
    run(scratch, "init --demo demo")
    run(scratch, "fit demo --out .")
    run(scratch, "calibrate demo --procedure procedure.toml --out .")
    for name in ["spf.toml", "index.toml"]:
        shutil.copy(scratch / name, PROJECT / "models")
    for lines in [crashes[:-1], crashes]:
        write(PROJECT / "layers/crashes.csv", *lines)
        run(PROJECT, "screen --out results")
    run(PROJECT, "treat --out results --budget 50k")

    copy = shutil.copytree(PROJECT, scratch / "project")
    write(copy / "layers/crashes.csv", *crashes, *(HERE / "new-crash.csv").read_text().splitlines())
    run(copy, "screen --out results")
    shutil.copy(copy / "results/changes.csv", HERE / "new-crash-changes.csv")

    package = PROJECT / "results/roadrisk.gpkg"
    with zipfile.ZipFile(HERE / "roadrisk.gpkg.zip", "w", zipfile.ZIP_DEFLATED, compresslevel=9) as archive:
        archive.write(package, "project/results/roadrisk.gpkg")
    package.unlink()


def flags(command: str) -> Iterator[str]:
    """A line for the command and each one below it: its flags, with `=` where one takes a value."""
    text = run(HERE, f"{command} -h")
    found = re.findall(r"^ {2,6}(?:(-\w), )?(--[\w-]+)( <)?", text, re.MULTILINE)
    names = [name for short, long, value in found for name in [short, long + "=" * bool(value)] if name]
    yield f"{command}: {' '.join(names)}"
    listed = text.partition("Commands:\n")[2].partition("\n\n")[0]
    for name in re.findall(r"^  (\S+)", listed, re.MULTILINE):
        if name != "help":
            yield from flags(f"{command} {name}".strip())


def walk(value: object, path: str, found: Members) -> None:
    kinds = {dict: "object", list: "array", str: "text", bool: "boolean", int: "integer", float: "real"}
    if isinstance(value, dict):
        items = [("*" if path.endswith(OPEN_ENDED) else key, item) for key, item in value.items()]
    else:
        items = [("[]", item) for item in value] if isinstance(value, list) else []
    for key, item in items:
        member = key if item is None else f"{key}:{kinds[type(item)]}"
        if member not in found.setdefault(path, []):
            found[path].append(member)
        walk(item, f"{path}.{key}", found)


def members(name: str, content: bytes, path: Path) -> Members:
    found: Members = {}
    if name.endswith("json") or name == "stdout":
        walk(json.loads(content), "$", found)
    elif name.endswith(".toml"):
        walk(tomllib.loads(content.decode()), "$", found)
    elif name.endswith(".csv"):
        header = next(csv.reader(content.decode().splitlines()))
        found["columns"] = [f"{place}:{column}" for place, column in enumerate(header)]
    elif name.endswith(".gpkg"):
        with closing(sqlite3.connect(path)) as package:
            for (table,) in package.execute("SELECT table_name FROM gpkg_contents").fetchall():
                columns = package.execute("SELECT name || ':' || type FROM pragma_table_info(?)", [table])
                found[table] = [column for (column,) in columns]
    for listed in found.values():
        listed[:] = [one for one in listed if not any(other.startswith(f"{one}:") for other in listed)]
    return found


def shapes(scratch: Path) -> Iterator[str]:
    """What each run prints and writes, less what the same command has already shown."""
    shutil.copytree(HERE, scratch, dirs_exist_ok=True)
    shutil.copytree(HERE.parents[2] / "samples", scratch / "samples")
    shutil.unpack_archive(HERE / "roadrisk.gpkg.zip", scratch)
    seen: set[tuple[tuple[str, str, str], str]] = set()

    def files() -> dict[str, bytes]:
        paths = (path for path in sorted(scratch.glob("new/**/[!.]*")) if path.is_file())
        return {path.relative_to(scratch).as_posix(): path.read_bytes() for path in paths}

    for command in (HERE / "runs.txt").read_text().splitlines():
        if not command or command.startswith("#"):
            continue
        before, printed = files(), run(scratch, command)
        yield f"$ {command}"
        written = {name: content for name, content in files().items() if before.get(name) != content}
        if command.startswith("init"):
            # What it guesses and makes up may change.
            written = {name: b"" for name in written if name.endswith(".toml")}
        if "--json" in command:
            written = {"stdout": printed.encode(), **written}
        verb = " ".join(command.split()[: 1 + command.startswith("evaluate")])
        sources: dict[str, list[str]] = {}
        for name, content in written.items():
            found = members(name, content, scratch / name) if content else {}
            for path, listed in (found or {"": [""]}).items():
                key = (verb, Path(name).name, path)
                fresh = [member for member in listed if (key, member) not in seen]
                seen.update((key, member) for member in fresh)
                if fresh:
                    sources.setdefault("\t".join([path, *fresh]), []).append(name)
        yield from (f"{' '.join(names)}\t{row}".rstrip() for row, names in sources.items())


if __name__ == "__main__":
    if (PROJECT / "results").exists():
        sys.exit("These files are frozen. A later format gets a folder of its own.")
    make_elevation()
    make_periods()
    with tempfile.TemporaryDirectory() as first, tempfile.TemporaryDirectory() as second:
        make_project(Path(first))
        write(HERE / "flags.txt", *flags(""))
        write(HERE / "shapes.txt", *shapes(Path(second)))
