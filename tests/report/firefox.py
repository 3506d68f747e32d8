"""Opens pages in headless Firefox and reports as JSON the text and errors of each: firefox.py PAGE...

The first page is also scrolled and printed, to a file of its name and `.pdf`.
"""

import base64
import json
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

# Port 0 lets the system choose one. Without names to look up, Firefox calls on no server.
PREFERENCES = {"marionette.port": 0, "network.dns.disabled": True, "network.proxy.type": 0}
FLAGS = ["--headless", "--no-remote", "--marionette", "--remote-allow-system-access"]
TEXT_ONCE_DRAWN = (
    "requestAnimationFrame(() => requestAnimationFrame(() => arguments[0](document.body.innerText)))"
)
ERRORS = """return Services.console.getMessageArray()
    .filter(entry => entry instanceof Ci.nsIScriptError && entry.sourceName.startsWith(arguments[0]))
    .filter(entry => entry.flags === Ci.nsIScriptError.errorFlag)
    .map(entry => entry.errorMessage)"""


class Firefox:
    """The Marionette protocol: JSON messages, each after its length and a colon."""

    def __init__(self, connection: socket.socket) -> None:
        self.stream = connection.makefile("rwb")
        self.receive()
        self.call("WebDriver:NewSession")

    def receive(self) -> bytes:
        length = b""
        while (digit := self.stream.read(1)) != b":":
            if not digit:
                raise RuntimeError("Firefox ended early")
            length += digit
        return self.stream.read(int(length))

    def call(self, command: str, **params: object) -> object:
        message = json.dumps([0, 1, command, params]).encode()
        self.stream.write(b"%d:%s" % (len(message), message))
        self.stream.flush()
        _, _, error, result = json.loads(self.receive())
        if error:
            raise RuntimeError(error)
        return result.get("value")


def port_of(process: subprocess.Popen[bytes], profile: Path) -> int:
    announced = profile / "MarionetteActivePort"
    while not (announced.exists() and announced.read_text()):
        if process.poll() is not None:
            raise RuntimeError("Firefox did not start")
        time.sleep(0.05)
    return int(announced.read_text())


@contextmanager
def fresh_firefox() -> Iterator[Firefox]:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        lines = [f'user_pref("{name}", {json.dumps(value)});\n' for name, value in PREFERENCES.items()]
        Path(profile, "user.js").write_text("".join(lines))
        process = subprocess.Popen(["firefox-esr", *FLAGS, "--profile", profile], stdout=subprocess.DEVNULL)
        try:
            with socket.create_connection(("127.0.0.1", port_of(process, Path(profile)))) as connection:
                yield Firefox(connection)
        finally:
            process.terminate()
            process.wait()


def visit(firefox: Firefox, page: Path, is_printed: bool) -> dict[str, object]:
    address = page.resolve().as_uri()
    firefox.call("Marionette:SetContext", value="content")
    firefox.call("WebDriver:Navigate", url=address)
    text = firefox.call("WebDriver:ExecuteAsyncScript", script=TEXT_ONCE_DRAWN, args=[])
    if is_printed:
        firefox.call("WebDriver:ExecuteScript", script="scrollBy(0, 100)", args=[])
        Path(f"{page}.pdf").write_bytes(base64.b64decode(str(firefox.call("WebDriver:Print"))))
    firefox.call("Marionette:SetContext", value="chrome")
    return {"text": text, "errors": firefox.call("WebDriver:ExecuteScript", script=ERRORS, args=[address])}


if __name__ == "__main__":
    with fresh_firefox() as browser:
        print(json.dumps([visit(browser, Path(page), place == 0) for place, page in enumerate(sys.argv[1:])]))
