"""A bundle's folder `licences`. A library whose terms are not known stops the build."""

import csv
import re
import shutil
import sys
from collections.abc import Iterable, Mapping
from pathlib import Path

from .common import ROOT, metadata, run

with (Path(__file__).parent / "libraries.csv").open() as table:
    LIBRARIES = {row["library"]: row for row in csv.DictReader(table)}
STANDARD = Path("/usr/share/common-licenses")
INDEX = """\
isoseis is under the MIT licence or the Apache licence 2.0, as you choose: see isoseis/.
rust-crates.txt has the terms of the Rust libraries and the font that are compiled into it.

GDAL and the libraries below are not changed. The program loads GDAL as a shared library,
which you may replace with your own build. Each one's source is at the address given.
Their notices are in libraries/, most of them as Debian records them, and standard/ has
the licences that those cite from /usr/share/common-licenses.

"""


def library_of(file: str) -> str:
    """Its row in libraries.csv, or else its file's name without a wheel's hash."""
    stem = re.sub(r"(-[0-9a-f]{32})?\.dll$", "", file.lower())
    fits = (name for name, row in LIBRARIES.items() if re.fullmatch(rf"({row['files']})([-_\d]|x64)*", stem))
    return next(fits, stem)


def write(bundle: Path, names: Iterable[str], gdal: Path, triple: str, given: Mapping[str, Path] = {}) -> None:
    folder, index = bundle / "licences", INDEX
    for part in ["isoseis", "libraries", "standard"]:
        (folder / part).mkdir(parents=True)
    for name in ["LICENSE-MIT", "LICENSE-APACHE"]:
        shutil.copy(ROOT / name, folder / "isoseis" / f"{name}.txt")
    shutil.copy(ROOT / "assets/README.md", folder / "isoseis/built-in-data.txt")
    for name in sorted(set(names)):
        row, text = LIBRARIES.get(name, {}), notice(name, given.get(name, gdal / "licences" / f"{name}.txt"))
        index += f"{name:<12}{row.get('licence', 'See its notice')}\n{'':<12}{row.get('source', '')}\n"
        (folder / "libraries" / f"{name}.txt").write_bytes(text)
        for cited in set(re.findall(rb"common-licenses/([\w.-]*\w)", text)):
            if (STANDARD / cited.decode()).is_file():
                shutil.copy(STANDARD / cited.decode(), folder / "standard" / f"{cited.decode()}.txt")
    (folder / "README.txt").write_text(index)
    (folder / "rust-crates.txt").write_text(crates(triple))


def notice(name: str, own: Path) -> bytes:
    """Wheels leave out their libraries' notices, so Debian's record of the same library stands in."""
    if own.is_file():
        return own.read_bytes()
    if name == "iconv":
        # Debian uses glibc's in its place.
        return b"GNU libiconv. Copyright Free Software Foundation, Inc.\n\n" + (STANDARD / "LGPL-2.1").read_bytes()
    files = [Path("/usr/share/doc", own, "copyright") for own in LIBRARIES.get(name, {}).get("debian", "").split()]
    if not files or not all(file.is_file() for file in files):
        sys.exit(f"error: the licence of {name} is not known\n  help: put its text in {own}")
    return b"\n\n".join(file.read_bytes() for file in files)


def crates(triple: str) -> str:
    """Each text once, under all the crates that have it."""
    tree = ["cargo", "tree", "--locked", "-p", "isoseis", "--edges=normal,no-proc-macro", "--prefix=none"]
    linked = {tuple(line.split()[:2]) for line in run(*tree, "--target", triple).splitlines()}
    listing = ["The Rust standard library: MIT OR Apache-2.0. The Rust Project Developers"]
    texts: dict[str, list[str]] = {}
    for crate in metadata("--filter-platform", triple)["packages"]:
        if crate["source"] is None or (crate["name"], f"v{crate['version']}") not in linked:
            continue
        name, home = f"{crate['name']} {crate['version']}", Path(crate["manifest_path"]).parent
        files = [file for file in sorted(home.rglob("*")) if is_notice(file.relative_to(home)) and file.is_file()]
        if not files and not crate["license"]:
            sys.exit(f"error: the crate {name} states no licence")
        makers = ", ".join(crate["authors"]) or crate["repository"] or ""
        listing.append(f"{name}: {crate['license'] or 'see below'}. {makers}")
        for file in files:
            texts.setdefault(file.read_text(errors="replace").strip(), []).append(name)
    rule = "=" * 79
    bodies = [f"{rule}\n{', '.join(names)}\n{rule}\n{text}" for text, names in texts.items()]
    return "\n\n".join(["\n".join(listing), *bodies]) + "\n"


def is_notice(path: Path) -> bool:
    is_named = re.search(r"licen[cs]e|^copying|^copyright|^notice", path.name.lower())
    return bool(is_named) and path.suffix != ".rs" and path.parts[0] not in ["tests", "benches", "examples"]
