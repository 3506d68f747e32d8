"""Packs the plugin for QGIS's "Install from ZIP": python3 qgis/build_zip.py [ZIP [PROGRAMS]]

PROGRAMS has a folder for each system, such as windows-x86_64, with its program and licenses.
"""

from __future__ import annotations

import configparser
import sys
import zipfile
from pathlib import Path

REPOSITORY = Path(__file__).resolve().parent.parent
PLUGIN = REPOSITORY / "qgis" / "roadrisk"
LICENCE_CHOICE = b"You may use this plugin under either of the two licenses below."
PUBLISHER_KEYS = ["email", "homepage", "repository", "tracker"]


def build(target: Path, programs: Path | None) -> None:
    licences = sorted(REPOSITORY.glob("LICENSE-*"))
    files = [*PLUGIN.glob("*.py"), PLUGIN / "metadata.txt", PLUGIN / "icon.png", *licences]
    contents = {file.name: file.read_bytes() for file in files}
    # The plugin repository wants a file of just this name.
    contents["LICENSE"] = b"\n\n".join([LICENCE_CHOICE, *(contents[file.name] for file in licences)])
    for file in programs.glob("*/*") if programs else []:
        contents[f"bin/{file.parent.name}/{file.name}"] = file.read_bytes()
    target.parent.mkdir(parents=True, exist_ok=True)
    with zipfile.ZipFile(target, "w") as archive:
        for name, content in sorted(contents.items()):
            # An entry made from a name alone has a fixed date, so equal sources give an equal zip.
            entry = zipfile.ZipInfo(f"{PLUGIN.name}/{name}")
            entry.external_attr = 0o644 << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)


def keys_to_fill_in() -> list[str]:
    metadata = configparser.ConfigParser()
    metadata.read(PLUGIN / "metadata.txt", encoding="utf-8")
    return [key for key in PUBLISHER_KEYS if not metadata["general"].get(key)]


if __name__ == "__main__":
    zip_path = Path(sys.argv[1]) if len(sys.argv) > 1 else REPOSITORY / "dist" / "roadrisk-qgis.zip"
    build(zip_path, Path(sys.argv[2]) if len(sys.argv) > 2 else None)
    print(zip_path)
    if missing := ", ".join(keys_to_fill_in()):
        print(f"To publish it in the plugin repository, add to metadata.txt: {missing}", file=sys.stderr)
