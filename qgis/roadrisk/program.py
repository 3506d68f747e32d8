"""Finds and runs the roadrisk program, with progress and cancelling."""

from __future__ import annotations

import os
import shutil
import stat
import subprocess  # nosec B404
import tempfile
import threading
from collections.abc import Iterable
from pathlib import Path

from processing.core.ProcessingConfig import ProcessingConfig
from qgis.core import QgsProcessingException, QgsProcessingFeedback

from . import system

PATH_SETTING = "ROADRISK_BINARY"
CANCEL_CHECK_SECONDS = 0.1
# The number of steps depends on the project, so each one covers a share of what is left.
PROGRESS_SHARE_PER_STEP = 0.2


def _carried() -> Path | None:
    """The program for this system, if the plugin's zip had one."""
    folder = Path(__file__).parent / "bin" / system.name()
    program = folder / ("roadrisk.exe" if os.name == "nt" else "roadrisk")
    if not program.is_file():
        return None
    # QGIS unpacks a plugin without its files' permissions.
    if not os.access(program, os.X_OK):
        try:
            program.chmod(program.stat().st_mode | stat.S_IXUSR)
        except OSError as cause:
            raise QgsProcessingException(f"Cannot make {program} executable: {cause}") from cause
    return program


def find() -> str:
    wanted = ProcessingConfig.getSetting(PATH_SETTING) or _carried() or "roadrisk"
    found = shutil.which(str(wanted))
    if found is None:
        raise QgsProcessingException(
            f"Cannot find the program {wanted}. "
            "Set its path under Settings, Options, Processing, Providers, Road risk."
        )
    return found


def run(arguments: list[str], feedback: QgsProcessingFeedback) -> str | None:
    """Returns what it printed, or None if the user cancelled. Raises with its own message if it failed."""
    if feedback.isCanceled():
        return None
    command = [find(), *arguments]
    feedback.pushCommandInfo(subprocess.list2cmdline(command))
    errors: list[str] = []
    with tempfile.TemporaryFile() as summary:
        with _start(command, summary.fileno()) as process:
            relay = threading.Thread(target=_relay, args=(process.stderr, feedback, errors))
            relay.start()
            while relay.is_alive():
                relay.join(CANCEL_CHECK_SECONDS)
                if feedback.isCanceled():
                    process.kill()
        if feedback.isCanceled():
            return None
        if process.returncode != 0:
            raise QgsProcessingException(
                "\n".join(errors) or f"roadrisk ended with status {process.returncode}"
            )
        summary.seek(0)
        printed = summary.read().decode(errors="replace")
    feedback.setProgress(100)
    return printed


def _start(command: list[str], stdout: int) -> subprocess.Popen[str]:
    try:
        # No shell sees the arguments.
        return subprocess.Popen(  # nosec B603
            command,
            stdin=subprocess.DEVNULL,
            stdout=stdout,
            stderr=subprocess.PIPE,
            encoding="utf-8",
            errors="replace",
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
    except OSError as cause:
        raise QgsProcessingException(f"Cannot start {command[0]}: {cause}") from cause


def _relay(lines: Iterable[str], feedback: QgsProcessingFeedback, errors: list[str]) -> None:
    for line in map(str.rstrip, lines):
        kind, _, text = line.partition(": ")
        if errors or kind == "error":
            errors.append(line)
        elif kind == "step":
            feedback.setProgressText(text)
            feedback.setProgress(feedback.progress() + PROGRESS_SHARE_PER_STEP * (100 - feedback.progress()))
        elif kind == "warning":
            feedback.pushWarning(text)
        else:
            feedback.pushInfo(line)
