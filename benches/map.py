"""Measures a map.html in headless Chromium: map.py PAGE. See docs/performance.md."""

import statistics
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests" / "map"))

from reader import AT_REST, Reader, reading

REPEATS = 3
DRAG_PX = 500
NEXT_FRAME = "new Promise(done => requestAnimationFrame(() => setTimeout(() => done(performance.now()))))"
# The pointer is really down; its moves are made here, one a frame, so that the protocol's delay is left out.
PAN = """new Promise(done => {
    const [times, map] = [[], document.querySelector('#map')];
    const places = new Set();
    const frame = () => {
        times.push(performance.now());
        const seconds = (times.at(-1) - times[0]) / 1000;
        const clientX = %f + %f * Math.sin(seconds * Math.PI / 2);
        map.dispatchEvent(new PointerEvent('pointermove', {pointerId: 1, clientX, clientY: %f}));
        places.add(document.querySelector('canvas').style.transform + location.hash);
        if (seconds < 4) requestAnimationFrame(frame); else done([times, places.size]);
    };
    requestAnimationFrame(frame);
})"""


def seconds_to_open(page: Path) -> float:
    with reading(page, "desktop") as reader:
        reader.open()
        reader.evaluate(AT_REST)
        return float(reader.evaluate(NEXT_FRAME)) / 1000


def pan(reader: Reader) -> str:
    x, y = reader.middle("#map")
    mouse = {"x": x, "y": y, "button": "left"}
    reader.browser.call("Input.dispatchMouseEvent", type="mousePressed", **mouse)
    times, moves = reader.evaluate(PAN % (x, DRAG_PX, y))
    if moves < len(times) / 2:
        sys.exit("the map did not follow the pointer")
    reader.browser.call("Input.dispatchMouseEvent", type="mouseReleased", **mouse)
    longest = max(times[frame + 1] - times[frame] for frame in range(len(times) - 1))
    return f"{1000 * (len(times) - 1) / (times[-1] - times[0]):.0f} frames a second, longest {longest:.0f} ms"


def main(page: Path) -> None:
    print(f"Size: {page.stat().st_size / 2**20:.1f} MB")
    print(f"Usable after: {statistics.median(seconds_to_open(page) for _ in range(REPEATS)):.2f} s")
    with reading(page, "desktop") as reader:
        reader.open()
        for label in ["the whole network", "three levels in"]:
            reader.evaluate(AT_REST)
            print(f"Panning {label}: {pan(reader)}")
            for _ in range(3):
                reader.press("+")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
