"""Uses map.html in headless Chromium, with the network off, as a reader would.

reader.py PAGE WAY STEPS prints as JSON what the page shows at first and after each step.
WAY is desktop (with a mouse), phone or sideways (by touch), or keyboard (on a desktop, with no mouse).
STEPS is a JSON list, each item a method of `Reader` and its arguments.
"""

import json
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

sys.path.insert(0, str(Path(__file__).parents[1] / "report"))

from browse import CONSOLE_EVENTS, Browser, Message, blank_tab

SIZES = {"desktop": (1400, 860, 1), "phone": (390, 720, 2), "sideways": (667, 375, 2)}
KEY_CODES = {"Tab": 9, "Enter": 13, "Escape": 27, " ": 32, "Home": 36, "ArrowUp": 38, "ArrowDown": 40}
MOST_PRESSES = 300
AT_REST = """new Promise(done => {
    const look = () => document.querySelector('#map[aria-busy=false]')
        || document.querySelector('#status')?.innerText.includes('cannot open')
        ? done() : setTimeout(look, 5);
    requestAnimationFrame(() => requestAnimationFrame(look));
})"""
INSPECTION = """(() => {
    const shown = selector => [...document.querySelectorAll(selector)]
        .filter(each => each.checkVisibility()).map(each => each.innerText);
    const canvas = document.querySelector('canvas');
    const pixels = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data;
    const terms = new URLSearchParams(location.hash.slice(1));
    const countPixels = passes => new Uint32Array(pixels.buffer)
        .filter(pixel => pixel >>> 24 > 200 && passes(pixel & 255, pixel >> 16 & 255)).length;
    const side = document.querySelector('aside');
    return {
        link: location.hash,
        at: terms.get('at')?.split('_').map(Number),
        layers: shown('#layers button'),
        list: shown('#list .entry'),
        card: shown('#card').join(),
        opening: shown('#card h2 + p').join(),
        found: shown('#found [role=option]'),
        active: shown('#found [aria-selected=true]').join(),
        note: shown('#list-note').join(),
        backgrounds: [...document.querySelector('#background').options].map(option => option.text),
        focus: document.activeElement.innerText,
        sheet: {height: side.clientHeight, scroll: Math.round(side.scrollTop)},
        warm: countPixels((red, blue) => red > blue + 60),
        blue: countPixels((red, blue) => blue > red + 60),
        legend: document.querySelector('#key').textContent,
        text: document.body.innerText,
        painted: new Uint32Array(pixels.buffer).filter(Boolean).length,
        written: window.written.splice(0),
        scripts: document.scripts.length,
        images: document.images.length,
        overflows: document.documentElement.scrollWidth > innerWidth,
    };
})()"""
# Text on a canvas cannot be read back, so it is noted as it is written.
NOTE_TEXT = """window.written = [];
const fillText = CanvasRenderingContext2D.prototype.fillText;
CanvasRenderingContext2D.prototype.fillText = function (...given) {
    written.push(given[0]);
    fillText.apply(this, given);
};"""


class Reader:
    def __init__(self, browser: Browser, page: Path, size: str) -> None:
        self.browser, self.page, self.is_phone = browser, page.resolve().as_uri(), size != "desktop"
        width, height, density = SIZES[size]
        browser.call(
            "Emulation.setDeviceMetricsOverride",
            width=width,
            height=height,
            deviceScaleFactor=density,
            mobile=self.is_phone,
        )
        browser.call("Emulation.setTouchEmulationEnabled", enabled=self.is_phone)
        browser.call(
            "Network.emulateNetworkConditions",
            offline=True,
            latency=0,
            downloadThroughput=-1,
            uploadThroughput=-1,
        )
        browser.call("Page.addScriptToEvaluateOnNewDocument", source=NOTE_TEXT)

    def evaluate(self, expression: str) -> Any:  # noqa: ANN401
        answer = self.browser.call(
            "Runtime.evaluate", expression=expression, returnByValue=True, awaitPromise=True
        )
        if "exceptionDetails" in answer:
            raise RuntimeError(answer["exceptionDetails"])
        return answer["result"].get("value")

    def open(self, link: str = "") -> None:
        """Loads the page afresh."""
        for url in ["about:blank", self.page + link]:
            loads = len(self.browser.seen("Page.loadEventFired"))
            self.browser.call("Page.navigate", url=url)
            while len(self.browser.seen("Page.loadEventFired")) == loads:
                self.browser.receive()

    def reopen(self) -> None:
        self.open(self.evaluate("location.hash"))

    def middle(self, selector: str) -> tuple[float, float]:
        box = self.evaluate(f"""(found => {{
            found.scrollIntoView({{block: 'nearest'}});
            return found.getBoundingClientRect().toJSON();
        }})(document.querySelector({json.dumps(selector)}))""")
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    def touch(self, kind: str, *places: tuple[float, float]) -> None:
        points = [{"x": x, "y": y, "id": finger} for finger, (x, y) in enumerate(places)]
        self.browser.call("Input.dispatchTouchEvent", type=kind, touchPoints=points)

    def stroke(self, *places: tuple[float, float]) -> None:
        """Presses at the first place, and lets go at the last."""
        if self.is_phone:
            for step, place in enumerate(places):
                self.touch("touchMove" if step else "touchStart", place)
            self.touch("touchEnd")
            return
        moves = [("mouseMoved", place) for place in places[1:]]
        for kind, (x, y) in [("mousePressed", places[0]), *moves, ("mouseReleased", places[-1])]:
            self.browser.call("Input.dispatchMouseEvent", type=kind, x=x, y=y, button="left", clickCount=1)

    def click(self, selector: str) -> None:
        self.unfold(selector)
        self.activate(selector)

    def unfold(self, selector: str) -> None:
        """Opens the folded part that hides it."""
        found = f"document.querySelector({json.dumps(selector)})"
        if part := self.evaluate(f"!{found}.checkVisibility() && {found}.closest('details')?.id"):
            self.activate(f"#{part} > summary")

    def activate(self, selector: str) -> None:
        self.stroke(self.middle(selector))

    def drag(self, right: float) -> None:
        x, y = self.middle("#map")
        self.stroke(*[(x + right * step / 4, y) for step in range(5)])

    def zoom_in(self) -> None:
        """One level, by a pinch or the wheel."""
        x, y = self.middle("#map")
        if self.is_phone:
            for kind, reach in [("touchStart", 40), ("touchMove", 60), ("touchMove", 80)]:
                self.touch(kind, (x - reach, y), (x + reach, y))
            self.touch("touchEnd")
        else:
            self.browser.call("Input.dispatchMouseEvent", type="mouseWheel", x=x, y=y, deltaX=0, deltaY=-200)

    def press(self, key: str) -> None:
        self.focus("#map")
        self.key(key)

    def key(self, key: str) -> None:
        """Presses a key, wherever the focus is."""
        text, code = {"Enter": "\r", " ": " "}.get(key, ""), KEY_CODES.get(key, 0)
        for kind in ["keyDown", "keyUp"]:
            self.browser.call(
                "Input.dispatchKeyEvent", type=kind, key=key, text=text, windowsVirtualKeyCode=code
            )

    def focus(self, selector: str) -> None:
        self.evaluate(f"document.querySelector({json.dumps(selector)}).focus()")

    def pull(self, up: float) -> None:
        x, y = self.middle("#handle")
        self.stroke(*[(x, y - up * step / 4) for step in range(5)])

    def back(self) -> None:
        """The browser's own button."""
        self.evaluate("new Promise(done => { onpopstate = () => done(); history.back(); })")

    def type(self, text: str) -> None:
        self.focus("#query")
        self.evaluate("document.activeElement.select()")
        self.browser.call("Input.insertText", text=text)

    def search(self, text: str) -> None:
        self.type(text)
        self.key("Enter")

    def choose(self, menu: str, value: str) -> None:
        self.evaluate(f"""(menu => {{
            menu.value = {json.dumps(value)};
            menu.dispatchEvent(new Event('change'));
        }})(document.getElementById({json.dumps(menu)}))""")

    def look(self) -> Message:
        self.evaluate(AT_REST)
        requests = [event["request"]["url"] for event in self.browser.seen("Network.requestWillBeSent")]
        return {
            **self.evaluate(INSPECTION),
            "requests": [url for url in requests if not url.startswith((self.page, "data:"))],
            "errors": [
                event
                for event in self.browser.seen(*CONSOLE_EVENTS)
                if "willReadFrequently" not in str(event)  # The inspection's own doing.
            ],
        }


class KeyboardReader(Reader):
    """Reaches everything with Tab, and works it with the keys alone."""

    def press_until(self, key: str, condition: str) -> None:
        for _ in range(MOST_PRESSES):
            if self.evaluate(condition):
                return
            self.key(key)
        raise LookupError(f"{key} never brings about {condition}")

    def focus(self, selector: str) -> None:
        self.press_until("Tab", f"document.activeElement === document.querySelector({json.dumps(selector)})")

    def activate(self, selector: str) -> None:
        found = f"document.querySelector({json.dumps(selector)})"
        if self.evaluate(f"{found}.role") == "option":
            self.press_until("ArrowDown", f"{found}.ariaSelected === 'true'")
        else:
            self.focus(selector)
        self.key(" " if self.evaluate(f"{found}.type") == "checkbox" else "Enter")

    def choose(self, menu: str, value: str) -> None:
        self.unfold(f"#{menu}")
        self.focus(f"#{menu}")
        self.key("Home")
        self.press_until("ArrowDown", f"document.activeElement.value === {json.dumps(value)}")


@contextmanager
def reading(page: Path, way: str) -> Iterator[Reader]:
    with blank_tab() as browser:
        yield KeyboardReader(browser, page, "desktop") if way == "keyboard" else Reader(browser, page, way)


if __name__ == "__main__":
    with reading(Path(sys.argv[1]), sys.argv[2]) as reader:
        sights = []
        for method, *arguments in [["open"], *json.loads(sys.argv[3])]:
            getattr(reader, method)(*arguments)
            sights.append(reader.look())
        print(json.dumps(sights))
