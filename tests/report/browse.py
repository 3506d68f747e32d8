"""Opens a page in headless Chromium and reports as JSON what happened: browse.py PAGE [PDF]"""

import base64
import json
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

Message = dict[str, Any]

FLAGS = [
    "--headless",
    "--no-sandbox",
    "--disable-gpu",
    "--disable-background-networking",
    "--host-resolver-rules=MAP * ~NOTFOUND",
    "--remote-debugging-pipe",
    "--window-size=1100,900",
]
CONSOLE_EVENTS = ["Log.entryAdded", "Runtime.consoleAPICalled", "Runtime.exceptionThrown"]
INSPECTION = """({
    text: document.body.innerText,
    tags: [...new Set([...document.querySelectorAll('*')].map(element => element.localName))],
    pictures: [...document.querySelectorAll('svg')].map(svg => svg.ariaLabel),
    broken_links: [...document.querySelectorAll('a[href^="#"]')]
        .filter(a => !document.querySelector(a.hash)).length,
    overflows: document.documentElement.scrollWidth > innerWidth,
})"""


class Browser:
    """The DevTools protocol: JSON messages, each ended by a zero byte, on descriptors 3 and 4."""

    def __init__(self, profile: str) -> None:
        # The shell moves the standard streams to the descriptors that Chromium expects.
        launcher = ["sh", "-c", 'exec chromium "$@" 3<&0 4>&1 </dev/null >/dev/null', "sh"]
        commands_in, self.commands = os.pipe()
        self.answers, answers_out = os.pipe()
        command = [*launcher, *FLAGS, f"--user-data-dir={profile}"]
        self.process = subprocess.Popen(command, stdin=commands_in, stdout=answers_out)
        os.close(commands_in)
        os.close(answers_out)
        self.unread = b""
        self.events: list[Message] = []
        self.session: Message = {}

    def receive(self) -> Message:
        while b"\0" not in self.unread:
            received = os.read(self.answers, 1 << 20)
            if not received:
                raise RuntimeError("Chromium ended early")
            self.unread += received
        text, self.unread = self.unread.split(b"\0", 1)
        message: Message = json.loads(text)
        if "method" in message:
            self.events.append(message)
        return message

    def send(self, method: str, **params: object) -> None:
        message = {"id": 1, "method": method, "params": params, **self.session}
        os.write(self.commands, json.dumps(message).encode() + b"\0")

    def call(self, method: str, **params: object) -> Message:
        self.send(method, **params)
        while "id" not in (message := self.receive()):
            pass
        return dict(message["result"])

    def seen(self, *methods: str) -> list[Message]:
        return [event["params"] for event in self.events if event["method"] in methods]


@contextmanager
def blank_tab() -> Iterator[Browser]:
    """A browser with a fresh profile, attached to one tab whose events it records."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        browser = Browser(profile)
        try:
            target = browser.call("Target.createTarget", url="about:blank")
            browser.session = browser.call("Target.attachToTarget", targetId=target["targetId"], flatten=True)
            for domain in ["Page", "Network", "Log", "Runtime"]:
                browser.call(f"{domain}.enable")
            yield browser
        finally:
            browser.session = {}
            browser.send("Browser.close")
            browser.process.wait()


def visit(browser: Browser, page: Path, pdf: Path | None) -> Message:
    browser.events.clear()
    browser.call("Page.navigate", url=page.resolve().as_uri())
    while not browser.seen("Page.loadEventFired"):
        browser.receive()
    facts = browser.call("Runtime.evaluate", expression=INSPECTION, returnByValue=True)["result"]["value"]
    printed = base64.b64decode(browser.call("Page.printToPDF")["data"])
    if pdf:
        pdf.write_bytes(printed)
    return {
        **facts,
        "printed_pages": len(re.findall(rb"/Type /Page\b", printed)),
        "requests": [event["request"]["url"] for event in browser.seen("Network.requestWillBeSent")],
        "console": browser.seen(*CONSOLE_EVENTS),
    }


if __name__ == "__main__":
    with blank_tab() as chromium:
        print(json.dumps(visit(chromium, Path(sys.argv[1]), Path(sys.argv[2]) if sys.argv[2:] else None)))
