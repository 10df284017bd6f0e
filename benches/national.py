"""A scenario of a billion cells, and hazard for all Java at 500 m. It needs 15 GB of disk.

Java's coast, faults, interface and slab are rough sketches, and its Vs30 is synthetic but differs in every pixel.
The crust's seismicity is smoothed from the real BMKG catalogue.
"""

import json
import tempfile
from pathlib import Path

import numpy as np
from harness import ISOSEIS, SHARED, run_job, show, timed
from osgeo import gdal

COAST = """105.2 -6.75 106.0 -5.9 107.1 -5.95 108.3 -6.25 108.6 -6.8 110.4 -6.95 110.8 -6.4 112.6 -6.9 112.9 -7.6
114.4 -7.75 114.55 -8.75 113.2 -8.3 112.6 -8.45 110.7 -8.2 109.7 -7.75 107.9 -7.75 106.4 -7.35 106.4 -7.0 105.2 -6.75"""
FAULTS = [
    ("106.55 -7.05 107.0 -6.95 107.4 -6.8", 60, 0.6),
    ("107.45 -6.8 107.75 -6.84", 90, 2),
    ("106.6 -6.35 107.6 -6.5 108.4 -6.85", 45, 0.5),
    ("108.6 -6.9 109.3 -7.0 110.0 -7.0", 45, 1),
    ("110.1 -7.0 110.6 -7.05 111.3 -7.2", 45, 1),
    ("111.3 -7.25 112.0 -7.35 112.8 -7.35", 45, 1),
    ("110.3 -8.05 110.5 -7.75", 80, 0.8),
    ("108.6 -7.3 109.2 -7.6", 90, 0.3),
    ("112.8 -7.7 113.3 -7.75", 60, 0.3),
    ("110.9 -6.85 111.4 -6.6", 90, 0.2),
]
JOB = """
measures = ["PGA", "SA(0.2)", "SA(1.0)"]
grid = { clip = "java.geojson", cell = "500 m" }
site.vs30 = "vs30.tif"
hazard.sources = ["sources.geojson", "smoothed.gpkg"]
[models]
crust = ["BooreEtAl2014", "CampbellBozorgnia2014", "ChiouYoungs2014"]
interface = ["AbrahamsonEtAl2015SInter", "ZhaoEtAl2006SInter", "ParkerEtAl2020SInter"]
slab = ["AbrahamsonEtAl2015SSlab", "ZhaoEtAl2006SSlab", "ParkerEtAl2020SSlab"]
"""


def feature(typed: str, **properties: object) -> dict[str, object]:
    points = np.array(typed.split(), float).reshape(-1, 2).tolist()
    kind, coordinates = ("Polygon", [points]) if points[0] == points[-1] else ("LineString", points)
    return {"type": "Feature", "properties": properties, "geometry": {"type": kind, "coordinates": coordinates}}


def write_vs30(path: Path, columns: int, rows: int, per_degree: int) -> None:
    """Basins and ridges with noise in every pixel, from Java's north-west corner."""
    x, y = np.meshgrid(np.arange(columns) / per_degree, np.arange(rows) / per_degree, sparse=True)
    noise = np.random.default_rng(1).normal(0, 0.15, (rows, columns))
    vs30 = np.clip(400 * np.exp(0.6 * np.sin(9 * x + 3 * np.sin(5 * y)) * np.cos(11 * y) + noise), 180, 900)
    raster = gdal.GetDriverByName("GTiff").Create(str(path), columns, rows, 1, gdal.GDT_Float32)
    raster.SetGeoTransform([105, 1 / per_degree, 0, -5.6, 0, -1 / per_degree])
    raster.GetRasterBand(1).WriteArray(vs30)
    raster.FlushCache()


def write_java(folder: Path) -> None:
    def layer(name: str, features: list[dict[str, object]]) -> None:
        (folder / name).write_text(json.dumps({"type": "FeatureCollection", "features": features}))

    layer("java.geojson", [feature(COAST)])
    layer("zone.geojson", [feature("104 -9 116 -9.5 116 -5 104 -5 104 -9", name="Crust", top=0, bottom=35)])
    crust = dict(mfd="characteristic", b=1, mmin=5, mmax=7, top=3, bottom=18)
    sources = [feature(t, dip=dip, rake=90 if dip < 70 else 0, slip_rate=mm, **crust) for t, dip, mm in FAULTS]
    interface = dict(region="interface", rate=1.5, b=1.05, mmin=6, mmax=8.7, dip=14, top=10, bottom=50)
    sources += [feature(t, **interface) for t in ["109 -10 106.5 -9 104 -7.7", "116 -11.1 112.5 -10.7 109 -10"]]
    for shift, depths in [(0, "70 100"), (0.9, "130 170")]:
        ring = [(104.5, -7.2), (109, -8.5), (115.5, -9.4), (115.5, -8.5), (109, -7.6), (104.5, -6.3), (104.5, -7.2)]
        slab = dict(region="slab", rate=5, b=1.1, mmin=5, mmax=7.8, strike=280, dip=45, rake=-90, top=50, bottom=220)
        sources.append(feature(" ".join(f"{x} {y + shift}" for x, y in ring), depths=depths, **slab))
    layer("sources.geojson", sources)
    write_vs30(folder / "vs30.tif", 1200, 400, per_degree=120)
    catalogue = SHARED / "data" / "bmkg-catalogue-2008-2020.tsv"
    flags = ["--decluster", "--mc", "4", "--smooth", "50", "--spacing", "0.1", "--mmin", "5", "--mmax", "7"]
    timed(
        [ISOSEIS, "recurrence", catalogue, "--zones", folder / "zone.geojson", *flags, "-o", folder / "smoothed.gpkg"]
    )
    (folder / "java.toml").write_text(JOB)


def main(folder: Path) -> None:
    print("National maps")
    write_java(folder)
    java = timed(run_job(folder / "java.toml", folder / "java"))
    cells = json.loads((folder / "java" / "run.json").read_text())["layers"][0]["cells"]
    show(f"Hazard for Java, {cells:,} cells, all products", java)
    keys = ["grid.cell=0.000025", 'measures=["PGA"]', "scenario.sigma=false", "intensity="]
    job, sets = SHARED / "cases" / "yogyakarta-scenario" / "job.toml", [w for key in keys for w in ("--set", key)]
    billion = timed(run_job(job, folder / "billion", "--only", "rasters", *sets))
    raster = folder / "billion" / "pga.tif"
    with raster.open("rb") as file:
        kind = "BigTIFF" if file.read(3)[2] == 43 else "TIFF"
    cells = json.loads((folder / "billion" / "run.json").read_text())["layers"][0]["cells"]
    show(f"A scenario's PGA, {cells:,} cells", f"{billion}; a {kind} of {raster.stat().st_size / 1e9:.1f} GB")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
