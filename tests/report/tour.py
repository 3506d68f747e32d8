"""Uses a document as a reader would in Chromium, and reports as JSON what it saw: tour.py PAGE PDF LINK...

Each LINK is the text of a link, which is reached with Tab and followed with Enter.
The page is printed last, after those links and a scroll.
"""

import base64
import json
import sys
from pathlib import Path

from browse import Browser, Message, blank_tab

SCREENS = {"phone": (390, 720), "desktop": (1280, 900)}
KEY_CODES = {"Tab": 9, "Enter": 13}
MOST_TABS = 400
LAYOUT = """(() => {
    const all = selector => [...document.querySelectorAll(selector)];
    const label = document.querySelector('#map text');
    return {
        width: document.documentElement.scrollWidth,
        costs_end: Math.max(0, ...all('[data-label="To build"], .quantities td:last-child')
            .map(cell => cell.getBoundingClientRect().right)),
        shows_notice: document.querySelector('#notice').checkVisibility(),
        map_label_pixels: label && parseFloat(getComputedStyle(label).fontSize) * label.getScreenCTM().a,
        legends: all('.legend').map(legend => legend.innerText),
        contents: all('#contents a').map(link => link.innerText),
        sections: all('.numbered h2').map(heading => heading.innerText),
        headings: all('h2, h3, h4').map(heading => heading.textContent.trim()),
    };
})()"""
ARRIVAL = """(() => {
    const target = document.querySelector(':target'), top = target.getBoundingClientRect().top;
    return top > -1 && top < innerHeight ? target.id : null;
})()"""


def evaluate(browser: Browser, expression: str) -> object:
    return browser.call("Runtime.evaluate", expression=expression, returnByValue=True)["result"]["value"]


def press(browser: Browser, key: str) -> None:
    for kind in ["keyDown", "keyUp"]:
        browser.call("Input.dispatchKeyEvent", type=kind, key=key, windowsVirtualKeyCode=KEY_CODES[key])


def follow(browser: Browser, text: str) -> object:
    """Returns the ID of what the link brings onto the screen."""
    for _ in range(MOST_TABS):
        press(browser, "Tab")
        if evaluate(browser, "document.activeElement.closest('a')?.innerText ?? ''") == text:
            browser.events.clear()
            press(browser, "Enter")
            while not browser.seen("Page.navigatedWithinDocument"):
                browser.receive()
            return evaluate(browser, ARRIVAL)
    raise LookupError(f"Tab does not reach a link named {text}")


def read_on(browser: Browser, screen: str, page: Path, links: list[str]) -> Message:
    width, height = SCREENS[screen]
    browser.call(
        "Emulation.setDeviceMetricsOverride", width=width, height=height, deviceScaleFactor=1, mobile=False
    )
    browser.events.clear()
    browser.call("Page.navigate", url=page.resolve().as_uri())
    while not browser.seen("Page.loadEventFired"):
        browser.receive()
    return {"layout": evaluate(browser, LAYOUT), "reached": [follow(browser, text) for text in links]}


if __name__ == "__main__":
    with blank_tab() as chromium:
        seen = {screen: read_on(chromium, screen, Path(sys.argv[1]), sys.argv[3:]) for screen in SCREENS}
        scrolled = evaluate(chromium, "scrollBy(0, 100), scrollY")
        Path(sys.argv[2]).write_bytes(base64.b64decode(chromium.call("Page.printToPDF")["data"]))
        print(json.dumps({**seen, "scrolled": scrolled}))
