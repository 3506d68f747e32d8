"""The systems that a release is built for, and the names of their files."""

import tomllib
from dataclasses import dataclass
from pathlib import Path

REPOSITORY = Path(__file__).resolve().parents[2]
DIST = REPOSITORY / "dist"
VERSION: str = tomllib.loads((REPOSITORY / "Cargo.toml").read_text(encoding="utf-8"))["package"]["version"]


@dataclass(frozen=True)
class Platform:
    """Named as the plugin names the system that it runs on."""

    name: str
    target: str

    @property
    def is_windows(self) -> bool:
        return self.name.startswith("windows")

    @property
    def program(self) -> str:
        return "roadrisk.exe" if self.is_windows else "roadrisk"

    @property
    def folder(self) -> str:
        return f"roadrisk-{VERSION}-{self.name}"

    @property
    def archive(self) -> Path:
        return DIST / (self.folder + (".zip" if self.is_windows else ".tar.gz"))


LINUX = Platform("linux-x86_64", "x86_64-unknown-linux-gnu")
MINGW = Platform("windows-x86_64", "x86_64-pc-windows-gnu")
MSVC = Platform("windows-x86_64", "x86_64-pc-windows-msvc")
MACOS = Platform("macos-arm64", "aarch64-apple-darwin")
BY_TARGET = {platform.target: platform for platform in (LINUX, MINGW, MSVC, MACOS)}
