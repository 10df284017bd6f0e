"""What both bundles do alike."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
TARGET = ROOT / "target"
DOWNLOADS = TARGET / "downloads"


def run(*command: str | Path) -> str:
    return subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE, text=True).stdout


def metadata(*flags: str) -> Any:
    return json.loads(run("cargo", "metadata", "--locked", "--format-version=1", *flags))


def version() -> str:
    return next(str(own["version"]) for own in metadata("--no-deps")["packages"] if own["name"] == "isoseis")


def built(*cargo: str | Path) -> Path:
    """Builds the program, and gives its path wherever cargo has been told to put it."""
    said = run(*cargo, "build", "--release", "--locked", "-p", "isoseis", "--message-format=json-render-diagnostics")
    return next(Path(own["executable"]) for own in map(json.loads, said.splitlines()) if own.get("executable"))


@contextmanager
def replacing(folder: Path) -> Iterator[Path]:
    """An empty folder, which takes the place of `folder` only once it is whole."""
    draft = folder.with_name(folder.name + ".part")
    shutil.rmtree(draft, ignore_errors=True)
    draft.mkdir(parents=True)
    yield draft
    shutil.rmtree(folder, ignore_errors=True)
    os.rename(draft, folder)


@dataclass(frozen=True)
class Wheel:
    name: str
    version: str
    platform: str
    sha256: str

    def unpacked(self) -> Path:
        folder = DOWNLOADS / f"{self.name}-{self.version}-{self.platform}"
        if not folder.is_dir():
            with tempfile.TemporaryDirectory() as scratch, replacing(folder) as draft:
                wanted = Path(scratch, "requirements.txt")
                wanted.write_text(f"{self.name}=={self.version} --hash=sha256:{self.sha256}\n")
                choice = ["--only-binary=:all:", "--python-version=3.12", f"--platform={self.platform}"]
                run(sys.executable, "-m", "pip", "download", "-q", "--no-deps", *choice, "-r", wanted, "-d", scratch)
                with zipfile.ZipFile(next(Path(scratch).glob("*.whl"))) as wheel:
                    wheel.extractall(draft)
        return folder


def only(folder: Path, pattern: str) -> Path:
    found = sorted(folder.rglob(pattern))
    if len(found) != 1:
        sys.exit(f"error: {folder} must hold one {pattern}, at any depth, and holds {len(found)}")
    return found[0]


def copy_data(gdal: Path, bundle: Path) -> None:
    """To where src/input/gdal_data.rs looks."""
    leftovers = shutil.ignore_patterns("*.cmake", "vcpkg*", "usage")
    for name, mark in [("gdal", "gdalvrt.xsd"), ("proj", "proj.db")]:
        shutil.copytree(only(gdal, mark).parent, bundle / "share" / name, ignore=leftovers)
