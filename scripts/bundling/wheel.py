"""The Python package: maturin compiles `crates/python`, and packs a bundle beside it."""

import os
import re
import shutil
import subprocess
from collections.abc import Mapping
from pathlib import Path

from . import linux, windows
from .common import ROOT, TARGET, only, replacing, run

CRATE = ROOT / "crates/python"
MATURIN = TARGET / "python/bin/maturin"


def for_linux() -> Path:
    bundle = linux.bundle()
    # maturin judges only the extension, but the program and its GDAL need a glibc too.
    needs = run("objdump", "-T", bundle / "isoseis", *(bundle / "lib").iterdir())
    newest = max(map(int, re.findall(r"GLIBC_2\.(\d+)", needs)))
    return pack(bundle, [f"--compatibility=manylinux_2_{newest}"], {})


def for_windows() -> Path:
    return pack(windows.bundle(), [f"--target={windows.TRIPLE}"], {"CARGO": str(ROOT / "scripts/windows-cargo")})


def pack(bundle: Path, flags: list[str], variables: Mapping[str, str]) -> Path:
    inside, made = CRATE / "isoseis/_bundle", TARGET / "wheel"
    shutil.rmtree(inside, ignore_errors=True)
    try:
        shutil.copytree(bundle, inside)
        with replacing(made) as draft:
            command = [str(MATURIN), "build", "--release", "--locked", f"--out={draft}", *flags]
            subprocess.run(command, cwd=CRATE, env={**os.environ, **variables}, check=True)
    finally:
        shutil.rmtree(inside, ignore_errors=True)
    wheel = only(made, "*.whl")
    (ROOT / "out").mkdir(exist_ok=True)
    return Path(shutil.move(wheel, ROOT / "out" / wheel.name))
