"""Gathers the licences of everything that a platform's program links."""

import json
import re
import sys
import tarfile
from collections.abc import Iterator
from importlib.metadata import distribution
from pathlib import Path
from typing import Any

from compiling import printed
from platforms import LINUX, MINGW, Platform

# A part of the program, and the text of its licence.
Notice = tuple[str, str]

LICENCE_FILE = re.compile(r"(?i)(un)?licen[sc]e|copying|copyright|notice")
UNLINKED_FOLDERS = {"test", "tests", "examples", "benches", "doc", "docs"}
BLANK_HOLDER = re.compile(r"Copyright \(c\) <year> <[a-z ]+>|<copyright notice>")
# Named in the repository's LICENSE, which the crate leaves out, and not among the crate's authors.
UNLISTED_HOLDERS = {"flatgeobuf": ["2018 Björn Harrtell"]}
COPYRIGHT_LINE = re.compile(r"Copyright\b.*?\d{4}(?:(?! and licensed).)*")
COMMENT = re.compile(r"(?s)/\*.*?\*/")
OWN_TERMS = re.compile(r"Permission to use, copy|Licensed under the Apache License")
INTRODUCTION = """roadrisk is licensed under MIT or Apache-2.0. Its program also holds the software below.
Rust's standard library has its notices in RUST-NOTICES.html. SQLite is in the public domain.
PROJ's database is drawn from the EPSG Geodetic Parameter Dataset, which IOGP owns, under the terms at epsg.org."""


def read(path: Path) -> str:
    return path.read_text(encoding="utf-8", errors="replace")


def rust_document(name: str) -> Path:
    return Path(printed("rustc", "--print", "sysroot"), "share", "doc", "rust", name)


def linked_crates(platform: Platform) -> list[dict[str, Any]]:
    tree = ["cargo", "tree", "--locked", "--edges", "normal,no-proc-macro", "--prefix", "none"]
    linked = {tuple(line.split()[:2]) for line in printed(*tree, "--target", platform.target).splitlines()}
    packages = json.loads(printed("cargo", "metadata", "--locked", "--format-version", "1"))["packages"]
    return [crate for crate in packages if crate["source"] and (crate["name"], f"v{crate['version']}") in linked]


def of_crate(crate: dict[str, Any]) -> Iterator[Notice]:
    folder, part = Path(crate["manifest_path"]).parent, f"{crate['name']} {crate['version']} ({crate['license']})"
    files = [
        file
        for file in sorted(folder.rglob("*"))
        if file.is_file()
        and LICENCE_FILE.match(file.name)
        and not UNLINKED_FOLDERS & set(file.relative_to(folder).parts)
    ]
    yield from ((part, read(file)) for file in files)
    # A crate without a file of its own gets its licence's standard text, or fails the build.
    if not files:
        yield part, standard_text(crate)
    for source in folder.glob("PROJSRC/proj-*.tar.gz"):
        yield from of_proj(source)


def standard_text(crate: dict[str, Any]) -> str:
    """With the crate's holders in place of the blank line for them, or first if it has none."""
    text = read(rust_document(f"licenses/{crate['license'].split()[0]}.txt"))
    holders = [*UNLISTED_HOLDERS.get(crate["name"], []), *crate["authors"]]
    line = f"Copyright (c) {', '.join([*holders, 'the contributors to ' + crate['repository']])}"
    filled, blanks = BLANK_HOLDER.subn(lambda _: line, text)
    return filled if blanks else f"{line}\n\n{text}"


def of_proj(source: Path) -> Iterator[Notice]:
    """PROJ's COPYING leaves the holders to each source file, and a few files have terms of their own."""
    name = source.name.removesuffix(".tar.gz")
    with tarfile.open(source) as archive:

        def text(member: str) -> str:
            file = archive.extractfile(f"{name}/{member}")
            return file.read().decode(errors="replace") if file else sys.exit(f"{source} lacks {member}")

        members = [member.removeprefix(f"{name}/") for member in archive.getnames()]
        sources = {member: text(member) for member in members if is_linked_from_proj(member)}
        holders = {line.strip() for code in sources.values() for line in COPYRIGHT_LINE.findall(code)}
        yield name.upper(), "\n".join([text("COPYING"), *sorted(holders)])
        yield "JSON for Modern C++, in PROJ", text("include/proj/internal/vendor/nlohmann/json.hpp").split("*/")[0]
    for member, code in sorted(sources.items()):
        comments = COMMENT.findall(code)
        yield from ((f"{member}, in PROJ", comment) for comment in comments if OWN_TERMS.search(comment))


def is_linked_from_proj(member: str) -> bool:
    is_source = member.startswith(("src/", "include/")) and member.endswith((".c", ".cpp", ".h", ".hpp"))
    # Bison lets the parsers that it generates go under the terms of the work that holds them.
    return is_source and not member.startswith(("src/apps/", "src/tests/")) and "generated_parser" not in member


def of_runtimes(platform: Platform) -> Iterator[Notice]:
    """Microsoft's and Apple's ask for no notice."""
    if platform == LINUX:
        zig = Path(str(distribution("ziglang").locate_file("ziglang")))
        yield "Zig's compiler runtime", read(zig / "LICENSE")
        for library in ("libcxx", "libcxxabi", "libunwind"):
            yield f"LLVM's {library}", read(zig / "lib" / library / "LICENSE.TXT")
    elif platform == MINGW:
        documents = Path("/usr/share/doc")
        yield "MinGW-w64's runtime and winpthreads", read(documents / "mingw-w64-common" / "copyright")
        gcc = read(documents / "gcc-mingw-w64-base" / "copyright")
        yield "GCC's libstdc++ and libgcc, under the GCC Runtime Library Exception", gcc


def files(platform: Platform) -> dict[str, str]:
    """By file name. A text that many parts share is given once."""
    parts_by_text: dict[str, list[str]] = {}
    notices = [notice for crate in linked_crates(platform) for notice in of_crate(crate)]
    for part, text in [*notices, *of_runtimes(platform)]:
        parts_by_text.setdefault(text.strip(), []).append(part)
    rule = "=" * 79
    sections = ["\n".join([rule, *dict.fromkeys(parts), rule, "", text]) for text, parts in parts_by_text.items()]
    rust = rust_document("COPYRIGHT-library.html")
    return {"THIRD-PARTY-NOTICES.txt": "\n\n".join([INTRODUCTION, *sections]) + "\n", "RUST-NOTICES.html": read(rust)}
