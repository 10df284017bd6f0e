"""The published source models of ../shared/national, by both programs: the time for a grid, and the maps.

    OPENQUAKE=FOLDER python3 benches/published.py [speed] [quantiles] [refined] [PART OF A MODEL'S NAME ...]

OpenQuake takes about two hours of processor time for them all.
"""

import csv
import math
import statistics
import sys
import tempfile
from pathlib import Path

from harness import OPENQUAKE, SHARED, left_out, run_job, show
from peer import Maps, differences, fine_levels, processor_seconds, theirs

PARTS = ["speed", "quantiles", "refined"]
SIDE, CELL = 40, 0.025
# For the cost of quantiles: the cells along a side, and their degrees.
GRIDS = [(SIDE, CELL), (60, 0.1), (400, 0.0025)]
CLOSE_PERCENT = 3
FINER = {
    "rupture_mesh_spacing": "1",
    "complex_fault_mesh_spacing": "4",
    "area_source_discretization": "4",
    "pointsource_distance": "1000",
}


def published(model: Path) -> Maps:
    """The mean maps that come with the model."""
    lines = (model / "expected" / "hazard_map-mean.csv").read_text().splitlines()
    years, rows = float(lines[0].split("investigation_time=")[1].strip('"')), list(csv.DictReader(lines[1:]))
    layers = {}
    for column in list(rows[0])[2:]:
        measure, chance = column.split("-")
        curve = (model / "expected" / f"hazard_curve-mean-{measure}.csv").read_text().splitlines()[1].split(",")
        name = f"{measure.lower().replace('(', '_').rstrip(')')}_{round(-years / math.log1p(-float(chance)))}y"
        levels = [float(level.removeprefix("poe-")) for level in (curve[3], curve[-1])]
        layers[name] = {"values": [float(row[column]) for row in rows], "levels": levels}
    return {"sites": [(float(row["lon"]), float(row["lat"])) for row in rows], "layers": layers}


def corner(model: Path, side: int, cell: float) -> tuple[float, float]:
    """Of a square round the model's first site."""
    lon, lat = published(model)["sites"][0]
    return round(lon, 1) - side * cell / 2, round(lat, 1) - side * cell / 2


def mapping_seconds(model: Path, folder: Path, side: int, cell: float, *keys: str) -> float:
    west, south = corner(model, side, cell)
    grid = ["sites=", f"grid.bounds={[west, south, west + side * cell, south + side * cell]}", f"grid.cell={cell}"]
    sets = [word for key in [*grid, *keys] for word in ("--set", key)]
    return processor_seconds(run_job(model / "job.ini", folder / "maps", "--only", "rasters", *sets, threads=1))


def spread(found: list[list[float]]) -> str:
    each = [percent for site in found for percent in site]
    return f"median {statistics.median(each):.1f} %, worst {max(each):.1f} %"


def speed(home: Path, model: Path, folder: Path) -> float:
    (west, south), centres = corner(model, SIDE, CELL), [CELL * (at + 0.5) for at in range(SIDE)]
    sites = ", ".join(f"{west + x:.4f} {south + y:.4f}" for x in centres for y in centres)
    maps = theirs(home, model, {"sites": sites}, ())
    peer, ours = float(maps["seconds"]), min(mapping_seconds(model, folder, SIDE, CELL) for _ in range(2))
    show(f"{SIDE**2} sites, processor time", f"{ours:.2f} s against {peer:.0f} s: {peer / ours:.0f} times as fast")
    return peer / ours


def quantiles(model: Path, folder: Path) -> None:
    for side, cell in GRIDS:
        mean = mapping_seconds(model, folder, side, cell, "hazard.quantiles=", "hazard.mean=rates")
        both = mapping_seconds(model, folder, side, cell, "hazard.quantiles=[0.16, 0.5, 0.84]")
        show(f"{side**2:,} cells of {cell} degrees", f"mean {mean:.2f} s; with quantiles {both / mean:.2f} times that")


def refined(home: Path, model: Path, folder: Path) -> None:
    maps = published(model)
    found = differences(model, maps, folder)
    show("at the published sites", spread(found))
    lon, lat = maps["sites"][max(range(len(found)), key=lambda site: max(found[site]))]
    finer = {**FINER, **fine_levels(maps), "sites": f"{lon} {lat}"}
    found = differences(model, theirs(home, model, finer, ()), folder)
    show("at the worst of them, with finer steps in OpenQuake", spread(found))
    if max(found[0]) > CLOSE_PERCENT:
        found = differences(model, theirs(home, model, finer, (), "uncapped.py"), folder)
        show("and with every point whose ruptures reach the site", spread(found))


def main(words: list[str]) -> None:
    parts, names = [part for part in PARTS if part in words] or PARTS, [word for word in words if word not in PARTS]
    ratios = []
    for model in sorted(job.parent for job in (SHARED / "national").glob("*/job.ini")):
        if names and not any(name in model.name for name in names):
            continue
        print(model.name)
        with tempfile.TemporaryDirectory() as scratch:
            if "quantiles" in parts:
                quantiles(model, Path(scratch))
            if not OPENQUAKE:
                left_out("OpenQuake")
            if OPENQUAKE and "speed" in parts:
                ratios.append(speed(OPENQUAKE, model, Path(scratch)))
            if OPENQUAKE and "refined" in parts:
                refined(OPENQUAKE, model, Path(scratch))
    if ratios:
        print(f"In the median, {statistics.median(ratios):.0f} times as fast")


if __name__ == "__main__":
    main(sys.argv[1:])
