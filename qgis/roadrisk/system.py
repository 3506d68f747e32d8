"""Names the computer's system and chip, as the folders of the plugin's programs are named."""

from __future__ import annotations

import platform


def name() -> str:
    system = platform.system()
    if system == "Windows":
        # Windows on Arm runs the Intel program.
        return "windows-x86_64"
    if system == "Darwin":
        # An Intel QGIS on an Apple chip is told that the machine is x86_64, but the kernel's version is true.
        return "macos-arm64" if "ARM64" in platform.version() else f"macos-{platform.machine()}"
    return f"{system.lower()}-{platform.machine()}"
