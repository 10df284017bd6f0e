"""`isoseis sources` and then `run`, on the real data of Indonesia: their times, and the maps against GEM's model."""

import csv
import statistics
import tempfile
from pathlib import Path

from harness import ISOSEIS, SHARED, run_job, show, timed
from osgeo import gdal

DATA = SHARED / "data" / "indonesia"
MAPS = {"Western Java": "105,-8,109,-5.8", "All Indonesia": "95,-11,141,6"}
LAYERS = {"pga_2475y": "gem_pga_2475y", "sa_0.2_2475y": "gem_sa0.2_2475y", "sa_1.0_2475y": "gem_sa1.0_2475y"}


def compare(maps: Path) -> None:
    nodes = list(csv.DictReader((SHARED / "reference" / "design" / "west-java.csv").read_text().splitlines()))
    for layer, column in LAYERS.items():
        raster = gdal.Open(str(maps / f"{layer}.tif"))
        values, inverse = raster.ReadAsArray(), gdal.InvGeoTransform(raster.GetGeoTransform())
        cells = [gdal.ApplyGeoTransform(inverse, float(node["lon"]), float(node["lat"])) for node in nodes]
        ratios = [values[int(y), int(x)] / float(node[column]) for (x, y), node in zip(cells, nodes, strict=True)]
        offs = [100 * abs(ratio - 1) for ratio in ratios]
        spread = f"median {statistics.median(offs):.1f} %, worst {max(offs):.1f} %"
        show(f"{layer} against GEM", f"{spread}; {statistics.median(ratios):.2f} times GEM's")


def main() -> None:
    gdal.UseExceptions()
    inputs = {"--catalogue": "comcat-2000-2025.csv", "--faults": "faults-2017.geojson", "--slabs": "slab2"}
    words = [word for flag, name in inputs.items() for word in (flag, str(DATA / name))]
    for name, bounds in MAPS.items():
        print(name)
        with tempfile.TemporaryDirectory() as scratch:
            job, maps = Path(scratch) / "job.toml", Path(scratch) / "maps"
            show("sources", timed([ISOSEIS, "sources", *words, "--bounds", bounds, "-o", scratch]))
            show("run", timed(run_job(job, maps)))
            compare(maps)
            if name == "Western Java":
                show("run, risk-targeted", timed(run_job(job, maps, "--set", "amplification.risk_targeted=true")))


if __name__ == "__main__":
    main()
