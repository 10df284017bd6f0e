"""Makes the manual's pictures from the jobs of configs/ and from the tutorial. Run it with `make pictures`."""

import os
import re
import shlex
import subprocess
import tempfile
from pathlib import Path

import numpy as np
from osgeo import gdal

ROOT = Path(__file__).resolve().parent.parent
ISOSEIS = ROOT / "target" / "release" / "isoseis"
WIDTH = 900
# Each picture's name in docs/images, its job, and the file of that run.
PICTURES = {
    "yogyakarta": ("scenario", "pictures/mmi.png"),
    "catalogue": ("catalogue", "pictures/pga_event.png"),
    "hazard": ("hazard", "pictures/sa_1.0_2475y.png"),
    "amplification": ("hazard", "pictures/fv_ratio_2475y.png"),
    "conditioned": ("conditioned", "pictures/pga.png"),
    "survey": ("survey", "pictures/mmi.png"),
    "points": ("points", "pictures/pga.png"),
    "import": ("import", "pictures/mmi.png"),
    "damage": ("damage", "pictures/exceed_heavy.png"),
    "microzonation": ("microzonation", "pictures/kg.png"),
    "ground-failure": ("ground-failure", "pictures/liquefaction.png"),
    "inarisk": ("inarisk", "pictures/hazard_index.png"),
    "layers": ("layers", "pictures/resonance.png"),
    "kriging": ("kriging", "pictures/f0_error.png"),
    "sheet": ("sheet", "sheets/mmi_sheet.png"),
}
OF_TUTORIAL = {"tutorial-fit": "fit.png", "tutorial-fv": "maps/pictures/fv_ratio_2475y.png"}


def isoseis(folder: Path, *arguments: str | Path) -> None:
    subprocess.run([ISOSEIS, *arguments], cwd=folder, check=True, capture_output=True)


def keep(picture: Path, name: str) -> None:
    """Smaller, and in 256 colours, to keep the repository small."""
    width = WIDTH * 3 // 2 if name == "sheet" else WIDTH
    small = gdal.Translate("", str(picture), format="MEM", width=width, resampleAlg="average")
    colours, places, counts = np.unique(
        small.ReadAsArray().reshape(3, -1).T, axis=0, return_inverse=True, return_counts=True
    )
    # The commonest stay as they are, so that a class keeps its colour. Of the rest, those furthest from any are added.
    kept = list(colours[np.argsort(-counts)[:64]].astype(int))
    distances = [np.abs(colours - colour).sum(axis=1) for colour in kept]
    while len(kept) < 256:
        kept.append(colours[np.argmax(np.min(distances, axis=0) * counts**0.25)].astype(int))
        distances.append(np.abs(colours - kept[-1]).sum(axis=1))
    palette = gdal.ColorTable()
    for number, colour in enumerate(kept):
        palette.SetColorEntry(number, tuple(colour.tolist()))
    indexed = gdal.GetDriverByName("MEM").Create("", small.RasterXSize, small.RasterYSize)
    indexed.WriteArray(np.argmin(distances, axis=0)[places].reshape(small.RasterYSize, -1))
    indexed.GetRasterBand(1).SetRasterColorTable(palette)
    gdal.Translate(str(ROOT / "docs" / "images" / f"{name}.png"), indexed, creationOptions=["ZLEVEL=9"])


def main(folder: Path) -> None:
    for name, (job, file) in PICTURES.items():
        if not (folder / job).exists():
            isoseis(folder, "run", ROOT / "configs" / f"{job}.toml", "-o", job, "--set", "output.layout=folders")
        keep(folder / job / file, name)
    for command in re.findall(r"    isoseis (models plot .*)", (ROOT / "docs" / "models.md").read_text()):
        isoseis(folder, *shlex.split(command))
    keep(folder / "slab.png", "models")
    isoseis(folder, "init", "tutorial")
    for command in re.findall(r"^isoseis (.*)$", (ROOT / "docs" / "own-zones.md").read_text(), re.MULTILINE):
        isoseis(folder, *shlex.split(command))
    for name, file in OF_TUTORIAL.items():
        keep(folder / file, name)


if __name__ == "__main__":
    os.environ["GDAL_PAM_ENABLED"] = "NO"
    gdal.UseExceptions()
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
