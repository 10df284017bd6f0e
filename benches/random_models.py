"""Maps and curves of seeded random source models, beside the exact sum at some of their cells.

`python3 benches/random_models.py FIRST END` takes other seeds.
"""

import csv
import json
import math
import random
import sys
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
from harness import run_job, show, timed_alone
from osgeo import gdal, osr

KINDS = ["point", "sparse points", "grid", "own depths", "1,000 areas", "bent faults", "at the limit", "area"]
KINDS += ["interface", "slab grid"]
CRUST = ["BooreEtAl2014", "CampbellBozorgnia2014", "ChiouYoungs2014", "AbrahamsonEtAl2014", "SadighEtAl1997"]
CRUST += ["AkkarEtAlRepi2014", "ZhaoEtAl2006Asc"]
SUBDUCTION = ["YoungsEtAl1997", "AtkinsonBoore2003", "ZhaoEtAl2006", "AbrahamsonEtAl2015", "ParkerEtAl2020"]
LON, LAT, SIDE = 110.25, -7.75, 0.5
RAREST = 1e-5

Json = dict[str, Any]


class Dice(random.Random):
    def place(self, spread: float) -> list[float]:
        return [LON + self.uniform(-spread, spread), LAT + self.uniform(-spread, spread)]

    def activity(self, mmax: float, least: float = -2, most: float = 0) -> Json:
        shape = dict(mfd=self.choice(["gr", "gr", "characteristic"]), b=self.uniform(0.7, 1.3))
        size = dict(mmin=5, mmax=round(mmax - self.random(), 1), aspect=self.uniform(1, 2.5))
        return dict(**shape, **size, rate=10 ** self.uniform(least, most), rake=self.choice([0, 90, -90]))

    def layer(self) -> Json:
        strike = dict(strike=self.uniform(0, 360)) if self.random() < 0.6 else {}
        return dict(depths=self.choice(["4 12", "8"]), bottom=20, dip=self.choice([30, 50, 90]), **strike)

    def trace(self, spread: float, step: float, count: int) -> list[list[float]]:
        points, heading = [self.place(spread)], self.uniform(0, math.tau)
        while len(points) < count:
            heading += self.uniform(-0.6, 0.6)
            points.append([points[-1][0] + step * math.sin(heading), points[-1][1] + step * math.cos(heading)])
        return points


def feature(kind: str, coordinates: object, properties: Json) -> Json:
    return {"type": "Feature", "properties": properties, "geometry": {"type": kind, "coordinates": coordinates}}


def area(centre: list[float], a: float, b: float, properties: Json) -> Json:
    corners = [(-a, -b), (b, -a), (a, b), (-b, a), (-a, -b)]
    return feature("Polygon", [[[centre[0] + x, centre[1] + y] for x, y in corners]], properties)


def lattice(west: float, count: int, step: float) -> list[list[float]]:
    return [[west + step * column, LAT + step * (row - count / 2)] for row in range(count) for column in range(count)]


def sources(kind: str, dice: Dice, reach: float) -> list[Json]:
    draw, own = dice.uniform, dice.activity(7.5) | dice.layer()
    fault = dict(dip=dice.choice([25, 45, 70, 90]), top=dice.choice([0, 3]), bottom=16)
    match kind:
        case "point":
            return [feature("Point", dice.place(0.2), own)]
        case "sparse points":
            return [feature("MultiPoint", [dice.place(1.2) for _ in range(20)], own | dice.activity(7.8, -1, 0.5))]
        case "grid":
            return [feature("Point", at, own | dict(rate=10 ** draw(-4, -2))) for at in lattice(109.55, 15, 0.1)]
        case "own depths":
            each = (dict(depths=f"{draw(4, 19):.2f}", strike=draw(0, 360), rate=10 ** draw(-4, -2)) for _ in range(900))
            return [feature("Point", at, own | more) for at, more in zip(lattice(109.5, 30, 0.05), each, strict=True)]
        case "1,000 areas":
            own |= dice.activity(6.6, -4, -3) | dict(strike=30, depths="8")
            apart = dice.choice([0, 0.02])
            return [area(dice.place(apart), 0.06, 0.08, own | dict(b=1 + draw(0, 10 * apart))) for _ in range(1000)]
        case "bent faults":
            return [feature("LineString", dice.trace(0.2, 0.15, 4), dice.activity(7.5) | fault) for _ in range(2)]
        case "at the limit":
            east, often = LON + reach / 110 + draw(-0.1, 0.3), dice.activity(7.5, -1, 0.5)
            line = feature("LineString", [[east - 0.3, -7.9], [east + 0.4, -7.5]], often | fault)
            return [area([east, LAT], 0.2, 0.3, own | often) if dice.random() < 0.6 else line]
        case "area":
            return [area(dice.place(dice.choice([0.3, 0.6])), draw(0.05, 0.2), draw(0.05, 0.2), own)]
        case "interface":
            plane = dict(region="interface", dip=15, top=10, bottom=40)
            return [feature("LineString", dice.trace(0.5, 0.9, 3), dice.activity(8.6) | plane)]
    own |= dice.activity(7.9) | dict(region="slab", depths="60", top=40, bottom=100, dip=60, strike=90)
    return [feature("Point", at, own | dict(rate=10 ** draw(-3, -2))) for at in lattice(110.6, 20, 0.1)]


def write_vs30(path: Path) -> None:
    """Smooth, but for one sharp edge."""
    x, y = np.meshgrid(110 + np.arange(250) * 0.002, -7.5 - np.arange(250) * 0.002)
    raster, crs = gdal.GetDriverByName("GTiff").Create(str(path), 250, 250, 1, gdal.GDT_Float32), osr.SpatialReference()
    crs.ImportFromEPSG(4326)
    raster.SetGeoTransform([110, 0.002, 0, -7.5, 0, -0.002])
    raster.SetProjection(crs.ExportToWkt())
    raster.GetRasterBand(1).WriteArray(np.exp(5.9 + 0.6 * np.sin(23 * x) * np.cos(17 * y) + 0.4 * (x > 110.3)))


def write_job(folder: Path, seed: int) -> None:
    dice, kind = Dice(seed), KINDS[seed % len(KINDS)]
    reach, cell = dice.choice([80, 200, 300]), dice.choice([0.002, 0.01, 0.01, 0.05])
    layer = {"type": "FeatureCollection", "features": sources(kind, dice, reach)}
    (folder / "sources.geojson").write_text(json.dumps(layer))
    write_vs30(folder / "vs30.tif")

    def centre(middle: float) -> str:
        return f"{middle - SIDE / 2 + cell * (dice.randrange(round(SIDE / cell)) + 0.5):.6f}"

    places = (f"{centre(LON)},{centre(LAT)}\n" for _ in range(8 if kind == "1,000 areas" else 60))
    (folder / "places.csv").write_text("lon,lat\n" + "".join(places))
    (folder / "job.toml").write_text(f"""
measures = ["PGA", "SA({dice.choice([0.2, 1.0, 3.0])})"]
grid = {{ bounds = [110.0, -8.0, 110.5, -7.5], cell = {cell} }}
site.vs30 = {dice.choice(['"vs30.tif"', dice.choice([200, 400, 760])])}
locations.file = "places.csv"
[models]
crust = {json.dumps(dice.sample(CRUST, dice.choice([1, 1, 3])))}
interface = "{dice.choice(SUBDUCTION)}SInter"
slab = "{dice.choice(SUBDUCTION)}SSlab"
[hazard]
sources = ["sources.geojson"]
levels = [0.003, 0.01, 0.03, 0.1, 0.2, 0.4, 0.8, 1.6]
truncation = {dice.choice([2, 3, 3, 3, 99])}
max_distance = {reach}
""")


def rows(path: Path) -> list[dict[str, str]]:
    return list(csv.DictReader(path.read_text("utf-8-sig").splitlines()))


def percent(fast: float, exact: float) -> float:
    return 0 if fast == exact else 100 * abs(fast / exact - 1) if exact else math.inf


def compare(folder: Path) -> tuple[list[float], list[float]]:
    """The differences of the maps, and those of the curves."""
    fast, exact, job, maps = folder / "fast", folder / "exact", folder / "job.toml", []
    timed_alone(run_job(job, fast, "--only", "rasters"))
    timed_alone(run_job(job, exact, "--only", "rasters", "--set", "hazard.exact=true", "--set", "grid.cell=0.5"))
    for path in fast.glob("*y.tif"):
        raster = gdal.Open(str(path))
        values, (west, cell, _, north, _, _) = raster.ReadAsArray(), raster.GetGeoTransform()
        for row in rows(exact / "locations.csv"):
            value = values[int((north - float(row["lat"])) / cell), int((float(row["lon"]) - west) / cell)]
            maps.append(percent(float(value), float(row[path.stem])))
    rates = ([float(row["annual_rate"]) for row in rows(out / "curves.csv")] for out in (fast, exact))
    return maps, [percent(ours, right) for ours, right in zip(*rates, strict=True) if right >= RAREST]


def main(seeds: range) -> None:
    print(f"{len(seeds)} random models against exact: median and worst of the maps; worst of the curves")
    for number, kind in enumerate(KINDS):
        maps: list[tuple[float, int]] = []
        curves: list[tuple[float, int]] = []
        for seed in (seed for seed in seeds if seed % len(KINDS) == number):
            with tempfile.TemporaryDirectory() as scratch:
                write_job(Path(scratch), seed)
                for every, own in zip((maps, curves), compare(Path(scratch)), strict=True):
                    every += [(off, seed) for off in own]
        if maps:
            worst = ("{:.2f} % (seed {})".format(*max(own, default=(0, None))) for own in (maps, curves))
            show(kind, f"{np.median([off for off, _ in maps]):.2f} %, " + "; ".join(worst))


if __name__ == "__main__":
    main(range(*map(int, sys.argv[1:] or ["30"])))
