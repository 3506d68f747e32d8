"""Compiles one platform's program into a wheel that needs nothing but the system's own libraries."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from platforms import LINUX, MINGW, MSVC, REPOSITORY, Platform

# Each target builds in a folder of its own, or each would outdate the build scripts that they share.
BUILD = REPOSITORY / "target" / "dist"
RUST_SOURCE = REPOSITORY / "target" / "dist-tools" / "rust-src" / "lib" / "rustlib" / "src" / "rust" / "library"


def printed(*command: str) -> str:
    done = subprocess.run(command, cwd=REPOSITORY, check=True, stdout=subprocess.PIPE, encoding="utf-8")
    return done.stdout.strip()


def static_runtimes() -> Path:
    """A folder without the runtimes' import libraries. The linker looks there first, and so needs no DLL."""
    folder = BUILD / "static"
    folder.mkdir(parents=True, exist_ok=True)
    for library in ("libstdc++.a", "libpthread.a", "libwinpthread.a"):
        shutil.copy(printed("x86_64-w64-mingw32-g++", f"-print-file-name={library}"), folder)
    return folder


def wheel(platform: Platform, folder: Path) -> Path:
    command = [sys.executable, "-m", "maturin", "build", "--release", "--target", platform.target]
    command += ["--out", str(folder)]
    # maturin looks for Zig with the `python3` on the path.
    path = str(Path(sys.executable).parent) + os.pathsep + os.environ["PATH"]
    environment = {**os.environ, "CARGO_TARGET_DIR": str(BUILD / platform.target), "PATH": path}
    if not Path(printed("rustc", "--print", "target-libdir", "--target", platform.target)).is_dir():
        command += ["-Z", "build-std"]
        environment |= {"RUSTC_BOOTSTRAP": "1", "__CARGO_TESTS_ONLY_SRC_ROOT": str(RUST_SOURCE.resolve())}
    if platform == LINUX:
        # Zig links against glibc 2.17, whichever this machine has, and brings its own C++ library.
        command += ["--zig", "--compatibility", "manylinux2014"]
    elif platform == MINGW:
        command += ["--", "-L", f"native={static_runtimes()}"]
    elif platform == MSVC:
        toolchain = Path(__file__).with_name("static-runtime.cmake")
        environment |= {"RUSTFLAGS": "-C target-feature=+crt-static", "CMAKE_TOOLCHAIN_FILE": toolchain.as_posix()}
    subprocess.run(command, cwd=REPOSITORY, env=environment, check=True)
    return next(folder.glob("*.whl"))
