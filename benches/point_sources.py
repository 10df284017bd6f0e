"""Hazard from a grid of point sources that each have their own depth and strike, beside the same points all alike."""

import json
import random
import tempfile
from pathlib import Path

from harness import Timing, run_job, show, timed

SIDE, STEP = 100, 0.05
JOB = """
measures = ["PGA", "SA(0.2)", "SA(1.0)"]
grid = { bounds = [111.5, 1.5, 113.5, 3.5], cell = 0.01 }
site.vs30 = 760
models.crust = ["BooreEtAl2014", "CampbellBozorgnia2014", "ChiouYoungs2014"]
hazard.sources = ["points.geojson"]
"""


def run(folder: Path, alike: bool) -> Timing:
    draw = random.Random(1).uniform

    def point(index: int) -> dict[str, object]:
        # Drawn in either case, so that both have the same rates.
        rate, depth, strike = 10 ** draw(-4.5, -3.5), draw(5, 25), draw(0, 360)
        own = dict(depths="15", strike=45) if alike else dict(depths=f"{depth:.2f}", strike=round(strike, 1))
        properties = dict(rate=rate, b=1, mmin=5, mmax=7, dip=60, rake=90, top=0, bottom=30, **own)
        place = [110 + index % SIDE * STEP, index // SIDE * STEP]
        return {"type": "Feature", "properties": properties, "geometry": {"type": "Point", "coordinates": place}}

    layer = {"type": "FeatureCollection", "features": [point(index) for index in range(SIDE**2)]}
    (folder / "points.geojson").write_text(json.dumps(layer))
    return timed(run_job(folder / "job.toml", folder / "out", "--only", "rasters"), repeat=2)


def main(folder: Path) -> None:
    print(f"Hazard from {SIDE**2:,} point sources, 40,000 cells")
    (folder / "job.toml").write_text(JOB)
    alike = run(folder, alike=True)
    show("all alike", alike)
    own = run(folder, alike=False)
    show("each with its own depth and strike", f"{own}: {own.seconds / alike.seconds:.2f} times as long")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
