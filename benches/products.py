"""All products beside the rasters alone, on maps of 10 million cells."""

import tempfile
from pathlib import Path

import numpy as np
from harness import SHARED, run_job, show, timed
from osgeo import gdal

DATA = SHARED / "data"
SCENARIO = f"""
[site]
vs30 = '{DATA / "vs30-central-java.tif"}'
fallback = 600
[scenario]
magnitude = 6.4
lon = 110.46
lat = -7.96
depth = 12
strike = 48
dip = 87
[intensity]
relation = "worden2012"
[models]
crust = "BooreEtAl2014"
[grid]
bounds = [110.0, -8.25, 111.0, -7.25]
cell = 0.000316
"""
ZONES = f"""
[zones]
file = '{DATA / "bantul-districts.geojson"}'
"""
FINISHED = """
[population]
file = "people.tif"
[output.sheet]
"""
ROUGH = f"""
[site]
vs30 = '{DATA / "taiwan-vs30.grd"}'
[models]
crust = "BooreEtAl2014"
[scenario]
magnitude = 7.6
lon = 120.82
lat = 23.85
depth = 8
[intensity]
relation = "worden2012"
[grid]
bounds = [120.2, 23.0, 121.4, 24.2]
cell = 0.0003792
"""
JOBS = {
    "PGA, its sigma and MMI": SCENARIO,
    "the same, with districts": SCENARIO + ZONES,
    "the same, with people and A4 sheets too": SCENARIO + ZONES + FINISHED,
    "on Taiwan's rough Vs30, with A4 sheets": ROUGH + "[output.sheet]",
    "four measures, their sigmas and MMI": 'measures = ["PGA", "PGV", "SA(0.2)", "SA(1.0)"]' + SCENARIO,
    "the same, with A4 sheets": 'measures = ["PGA", "PGV", "SA(0.2)", "SA(1.0)"]' + SCENARIO + "[output.sheet]",
    "PGA, its sigma and MMI, with A0 sheets": SCENARIO + "[output.sheet]\npaper = 'A0'",
}


def write_people(path: Path) -> None:
    """Synthetic counts in pixels of 3 seconds, as WorldPop's are."""
    raster = gdal.GetDriverByName("GTiff").Create(str(path), 1200, 1200, 1, gdal.GDT_Float32)
    raster.SetGeoTransform([110.0, 1 / 1200, 0, -7.25, 0, -1 / 1200])
    raster.SetProjection("EPSG:4326")
    raster.WriteArray(np.random.default_rng(1).exponential(3, (1200, 1200)))


def main(folder: Path) -> None:
    write_people(folder / "people.tif")
    print("A scenario on 3165 by 3165 cells")
    for label, text in JOBS.items():
        (folder / "job.toml").write_text(text)
        rasters = timed(run_job(folder / "job.toml", folder / "rasters", "--only", "rasters"), repeat=3)
        everything = timed(run_job(folder / "job.toml", folder / "all"), repeat=3)
        show(f"{label}: rasters", rasters)
        show(f"{label}: all products", f"{everything}: {everything.seconds / rasters.seconds:.2f} times as long")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
