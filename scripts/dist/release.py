"""Builds a release into dist/. See docs/releasing.md."""

import argparse
import hashlib
import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import compiling
import licences
from platforms import BY_TARGET, DIST, REPOSITORY, VERSION, Platform

SUMS = "SHA256SUMS"


def run_python(*arguments: str | Path) -> None:
    subprocess.run([sys.executable, *map(str, arguments)], check=True)


def pack_program(platform: Platform, scratch: Path) -> None:
    """The wheel and the archive hold the same program and the same licences."""
    run_python("-m", "wheel", "unpack", compiling.wheel(platform, scratch / "built"), "--dest", scratch / "wheel")
    wheel, folder = next((scratch / "wheel").iterdir()), scratch / platform.folder
    folder.mkdir()
    for name, text in licences.files(platform).items():
        (folder / name).write_text(text, encoding="utf-8")
    for licence in REPOSITORY.glob("LICENSE-*"):
        shutil.copy(licence, folder)
    shutil.copytree(folder, next(wheel.glob("*.dist-info")) / "licenses", dirs_exist_ok=True)
    run_python("-m", "wheel", "pack", wheel, "--dest-dir", DIST)

    shutil.copy(next(wheel.glob(f"*.data/scripts/{platform.program}")), folder)
    (folder / platform.program).chmod(0o755)
    shutil.copy(REPOSITORY / "README.md", folder)
    shutil.copytree(REPOSITORY / "docs", folder / "docs")
    shutil.make_archive(str(DIST / folder.name), "zip" if platform.is_windows else "gztar", scratch, folder.name)


def pack_plugin(scratch: Path) -> None:
    """With the program of each archive in dist/."""
    programs = scratch / "programs"
    built = {platform.name: platform for platform in BY_TARGET.values() if platform.archive.exists()}
    if not built:
        sys.exit(f"{DIST} holds no archive of version {VERSION}: name a target to build")
    for name, platform in built.items():
        shutil.unpack_archive(platform.archive, scratch)
        manual = shutil.ignore_patterns("docs", "README.md")
        shutil.copytree(scratch / platform.folder, programs / name, ignore=manual)
    run_python(REPOSITORY / "qgis" / "build_zip.py", DIST / f"roadrisk-{VERSION}-qgis.zip", programs)


def write_sums() -> None:
    files = sorted(DIST.glob(f"roadrisk-{VERSION}-*"))
    lines = [f"{hashlib.sha256(file.read_bytes()).hexdigest()}  {file.name}\n" for file in files]
    (DIST / SUMS).write_text("".join(lines), encoding="utf-8", newline="\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--target", action="append", default=[], choices=BY_TARGET, help="an archive and a wheel")
    parser.add_argument("--plugin", action="store_true", help=f"the QGIS plugin, and {SUMS}")
    arguments = parser.parse_args()
    DIST.mkdir(exist_ok=True)
    for target in arguments.target:
        with TemporaryDirectory() as scratch:
            pack_program(BY_TARGET[target], Path(scratch))
    if arguments.plugin:
        with TemporaryDirectory() as scratch:
            pack_plugin(Path(scratch))
        write_sums()


if __name__ == "__main__":
    main()
