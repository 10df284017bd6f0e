"""Ordinary kriging of 2,000 points onto 1000 by 1000 cells, with its errors, beside PyKrige with the same variogram."""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from harness import ROOT, run_job, show, timed, timed_alone
from osgeo import gdal

POINTS, CELLS, SIDE = 2000, 1000, 50_000
# True to scale at the middle of the map, so that PyKrige's plane has the ground's distances.
CRS = f"+proj=tmerc +lon_0=110.4 +lat_0=-7.9 +x_0={SIDE / 2} +y_0={SIDE / 2} +datum=WGS84"
JOB = f"""
[grid]
crs = "{CRS}"
bounds = [0, 0, {SIDE}, {SIDE}]
cell = {SIDE / CELLS}
[points]
file = "points.csv"
crs = "{CRS}"
measure = "z"
[interpolation]
method = "kriging"
"""
# Just too many points are within this range for the errors to be exact.
LONG = '{ model = "spherical", range = "20 km", sill = 1, nugget = 0.05 }'
CASES = [("all", "exponential"), ("all", "spherical"), ("all", LONG), ("32", "exponential"), ("12", "spherical")]
PEER = ROOT / "target" / "pykrige"


def scatter(path: Path) -> None:
    """Waves of many lengths about a mean of 10, and some noise."""
    draw = np.random.default_rng(2006)
    places = draw.uniform(0, SIDE, (POINTS, 2)).round(1)
    waves = draw.standard_cauchy((2, 300)) / 4000
    values = 10 + np.cos(places @ waves + draw.uniform(0, 7, 300)).sum(axis=1) / 12 + draw.normal(0, 0.2, POINTS)
    np.savetxt(path, np.c_[places, values], fmt="%.4f", delimiter=",", header="x,y,z", comments="")


def main(folder: Path) -> None:
    print(f"Kriging of {POINTS} points onto {CELLS} by {CELLS} cells")
    if not (PEER / "installed").exists():
        subprocess.run([sys.executable, "-m", "venv", PEER], check=True)
        subprocess.run([PEER / "bin" / "pip", "install", "--quiet", "pykrige==1.7.3"], check=True)
        (PEER / "installed").touch()
    job, points, out, theirs = folder / "job.toml", folder / "points.csv", folder / "out", folder / "theirs.npy"
    job.write_text(JOB)
    scatter(points)
    for neighbours, shape in CASES:
        settings = ["--set", f"interpolation.neighbours={neighbours}", "--set", f"interpolation.variogram={shape}"]
        ours = min(timed_alone(run_job(job, out, "--only", "rasters", *settings)) for _ in range(3))
        show(f"{neighbours} points, {shape}, with the fit and the leave-one-out", ours)
        variogram = json.loads((out / "run.json").read_text())["fitted"]["z_kriging"]["variogram"]
        variogram["range"] *= 1000
        script = [PEER / "bin" / "python", ROOT / "benches" / "peers" / "pykrige_map.py"]
        peer = timed([*script, points, theirs, json.dumps(variogram), str(SIDE), str(CELLS), neighbours])
        show("  PyKrige", f"{peer}: {peer.seconds / ours.seconds:.1f} times as long")
        for name, expected in zip(["z", "z_error"], np.load(theirs), strict=True):
            off = 100 * np.abs(gdal.Open(str(out / f"{name}.tif")).ReadAsArray().ravel() / expected - 1)
            figures = f"{np.median(off):.1e} %; {off.max():.2g} %; {np.sum(off > 0.5)}"
            show(f"  {name}: median and worst difference; cells over 0.5 %", figures)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
