"""Times roadrisk on made-up networks, against its peers and at scale."""

import argparse
import json
import os
import shutil
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import grid
from shapes import SHAPES

HERE = Path(__file__).parent
GEOJSON_ONLY = ["--set", "output.formats=['geojson']"]
TOP_ONLY = [*GEOJSON_ONLY, "--set", "output.top=100000"]
BRIEF = [*GEOJSON_ONLY, "--set", "output.fields=brief"]
REPEATS = 3


@dataclass
class Timing:
    seconds: float
    peak_mb: float
    result: Any

    def step_seconds(self, name: str) -> float:
        return float(next(step["seconds"] for step in self.result["timings"] if step["step"] == name))

    def row(self, label: str, note: str = "") -> str:
        return f"| {label} | {self.seconds:.2f} s | {self.peak_mb:,.0f} MB | {note} |"


def timed(command: list[str]) -> Timing:
    os.sync()
    started = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        output = process.stdout.read() if process.stdout else b""
        _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"failed: {' '.join(command)}")
    return Timing(time.perf_counter() - started, usage.ru_maxrss / 1024, json.loads(output))


def write_apart(write: Callable[[Path, Any], None], folder: Path, size: float) -> None:
    """In a process of its own, or its memory would count towards the next peak."""
    if os.fork() == 0:
        write(folder, size)
        os._exit(0)
    os.wait()


@dataclass
class Bench:
    binary: str
    work: Path
    miles: int

    def network(self, miles: int) -> Path:
        folder = self.work / f"network-{miles}"
        if not (folder / "roadrisk.toml").exists():
            subprocess.run(
                [self.binary, "init", "--demo", folder, "--miles", str(miles), "--quiet"], check=True
            )
        return folder

    def screen(self, project: Path, flags: list[str], repeats: int = REPEATS, fresh: bool = True) -> Timing:
        return self.median(["screen", str(project), "--timings", *flags], repeats, fresh)

    def median(self, arguments: list[str], repeats: int = REPEATS, fresh: bool = True) -> Timing:
        out = self.work / "out"
        command = [self.binary, *arguments, "--out", str(out), "--json", "--quiet"]
        runs = []
        for _ in range(repeats):
            if fresh:
                shutil.rmtree(out, ignore_errors=True)
            runs.append(timed(command))
        return sorted(runs, key=lambda run: run.seconds)[repeats // 2]

    def segments_gb(self) -> float:
        return (self.work / "out" / "segments.geojson").stat().st_size / 1e9

    def own(self) -> tuple[Timing, Timing]:
        """With brief fields, and with all."""
        project = self.network(self.miles)
        brief = self.screen(project, [*BRIEF, "--threads", "2"])
        print(brief.row("roadrisk, brief fields", f"{self.segments_gb():.2f} GB"))
        two = self.screen(project, [*GEOJSON_ONLY, "--threads", "2"])
        counts = f"{two.result['segments']['total']:,} segments, {two.result['crashes']['matched']:,} crashes"
        print(two.row("roadrisk, all fields", f"{counts}, {self.segments_gb():.2f} GB"))
        one = self.screen(project, [*GEOJSON_ONLY, "--threads", "1"])
        assert one.result["outputs"]["segments.geojson"] == two.result["outputs"]["segments.geojson"]
        print(one.row("roadrisk, one thread", f"{one.seconds / two.seconds:.2f} times as long"))
        everything = self.screen(project, [])
        print(
            everything.row("roadrisk, all outputs", f"{everything.seconds / two.seconds:.2f} times as long")
        )
        print(self.screen(project, ["--if-changed"], fresh=False).row("roadrisk, unchanged"))
        for step in brief.result["timings"]:
            print(f"| step: {step['step']} | {step['seconds']:.2f} s | | |")
        return brief, two

    def peers(self) -> None:
        ours, whole = self.own()
        for name in ("geopandas", "duckdb"):
            out = self.work / f"{name}.geojson"
            peer = timed(
                [sys.executable, str(HERE / f"peer_{name}.py"), str(self.network(self.miles)), str(out)]
            )
            slower, larger = peer.seconds / ours.seconds, peer.peak_mb / ours.peak_mb
            ratios = f"{slower:.1f} times as long as brief, {peer.seconds / whole.seconds:.1f} as all fields"
            ratios += f"; {larger:.1f} times the memory"
            counts = f"{peer.result['segments']:,} segments, {peer.result['crashes']:,} crashes"
            print(peer.row(name, f"{ratios}; {counts}, {out.stat().st_size / 1e9:.2f} GB"))
            out.unlink()
            pairs = [
                ("segments", ours.result["segments"]["total"]),
                ("crashes", ours.result["crashes"]["matched"]),
            ]
            for key, count in pairs:
                assert abs(peer.result[key] / count - 1) < 0.001, f"{name} disagrees on {key}"

    def scale(self) -> None:
        small = self.screen(self.network(self.miles), TOP_ONLY)
        print(small.row(f"{self.miles:,} miles, top 100,000"))
        large = self.screen(self.network(10 * self.miles), TOP_ONLY)
        print(
            large.row(
                f"{10 * self.miles:,} miles, top 100,000",
                f"{large.seconds / small.seconds:.1f} times as long",
            )
        )

    def nation(self) -> None:
        """About every public road in the United States. It needs 20 GB of memory and 10 GB of disk."""
        print(self.screen(self.network(4_200_000), TOP_ONLY, repeats=1).row("4,200,000 miles, top 100,000"))

    def shapes(self) -> None:
        for name, write in SHAPES.items():
            runs = []
            for scale in (0.25, 1.0):
                write_apart(write, self.work / "shape", scale)
                runs.append(self.screen(self.work / "shape", GEOJSON_ONLY))
            print(runs[1].row(name, f"{runs[1].seconds / runs[0].seconds:.1f} times a quarter of it"))

    def grid(self) -> None:
        for counties in (1, 10, 30):
            folder = self.work / f"grid-{counties}"
            write_apart(grid.write, folder, counties)
            run = self.screen(folder, BRIEF)
            miles, intersections = run.result["miles"]["total"], run.result["intersections"]["count"]
            size = f"{miles:,.0f} miles, {intersections:,} intersections"
            print(run.row(size, f"estimating: {run.step_seconds('estimate traffic'):.2f} s"))

    def county(self) -> None:
        seconds = []
        for copies in (1, 10):
            folder = self.work / f"county-{copies}"
            if not (folder / "roadrisk.toml").exists():
                subprocess.run([sys.executable, HERE / "county.py", folder, str(copies)], check=True)
            run = self.screen(folder, [])
            seconds.append(run.step_seconds("estimate traffic"))
            note = f"estimating: {seconds[-1]:.2f} s, {seconds[-1] / seconds[0]:.1f} times one county's"
            print(run.row(f"{run.result['miles']['total']:,.0f} miles of county road", note))

    def real(self) -> None:
        """The last run leaves Montana's map, with its program, for map.py."""
        data, county = Path(os.environ["ROADRISK_FIELD_DATA"]), self.work / "cambridgeshire.toml"
        init = [self.binary, "init", str(data / "cambridgeshire"), "--out", str(county), "--force", "--quiet"]
        subprocess.run(init, check=True)
        montana = str(data / "montana")
        runs = {
            "Cambridgeshire": ["screen", str(county)],
            "Washington": ["screen", str(data / "washington")],
            "Montana": ["screen", montana],
            "Montana, brief fields": ["screen", montana, "--set", "output.fields=brief"],
            "Montana, treat": ["treat", montana, "--budget", "5M"],
        }
        for name, arguments in runs.items():
            run = self.median(arguments)
            sizes = {file.name: file.stat().st_size / 2**20 for file in (self.work / "out").iterdir()}
            print(run.row(name, f"folder {sum(sizes.values()):,.0f} MB, map {sizes['map.html']:.1f} MB"))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "suites", nargs="*", help="peers (the default), own, scale, nation, shapes, grid, county or real"
    )
    parser.add_argument("--miles", type=int, default=100_000)
    parser.add_argument("--binary", default="target/release/roadrisk")
    parser.add_argument("--work", type=Path, default=Path("target/bench"))
    args = parser.parse_args()
    args.work.mkdir(parents=True, exist_ok=True)
    bench = Bench(args.binary, args.work, args.miles)
    every = (
        bench.peers,
        bench.own,
        bench.scale,
        bench.nation,
        bench.shapes,
        bench.grid,
        bench.county,
        bench.real,
    )
    suites = {suite.__name__: suite for suite in every}
    print("| Run | Wall time | Peak memory | Notes |\n| --- | --- | --- | --- |")
    for suite in args.suites or ["peers"]:
        suites[suite]()


if __name__ == "__main__":
    main()
