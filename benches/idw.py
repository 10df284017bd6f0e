"""IDW of random points onto 2000 by 2000 cells, beside gdal_grid; and the reading of a million rows."""

import random
import tempfile
from pathlib import Path

import numpy as np
from harness import ISOSEIS, run_job, show, show_one_thread, timed, timed_alone
from osgeo import gdal

WEST, SOUTH, SIDE = 450_000, 9_100_000, 100_000
JOB = f"""
[grid]
crs = "EPSG:32749"
bounds = [{WEST}, {SOUTH}, {WEST + SIDE}, {SOUTH + SIDE}]
cell = 50
[points]
file = "points.csv"
crs = "EPSG:32749"
measure = "z"
[interpolation]
radius = "3 km"
"""
LAYER = """<OGRVRTDataSource><OGRVRTLayer name="points">
<SrcDataSource relativeToVRT="1">points.csv</SrcDataSource>
<GeometryField encoding="PointFromColumns" x="x" y="y" z="z"/>
</OGRVRTLayer></OGRVRTDataSource>"""


def scatter(path: Path, count: int) -> None:
    """Values with no pattern, so that one wrong neighbour shows."""
    draw = random.Random(count).uniform
    rows = (f"{WEST + draw(0, SIDE):.2f},{SOUTH + draw(0, SIDE):.2f},{draw(1, 2):.4f}\n" for _ in range(count))
    path.write_text("x,y,z\n" + "".join(rows))


def main(folder: Path) -> None:
    print("IDW onto 2000 by 2000 cells")
    job, points, theirs = folder / "job.toml", folder / "points.csv", folder / "gdal.tif"
    job.write_text(JOB)
    (folder / "points.vrt").write_text(LAYER)
    scatter(points, 20_000)
    ours = timed(run_job(job, folder / "out", "--only", "rasters"), repeat=3)
    method = "-q -a invdistnn:power=2:radius=3000:max_points=12 -ot Float32 -outsize 2000 2000"
    extent = f"-txe {WEST} {WEST + SIDE} -tye {SOUTH + SIDE} {SOUTH}"
    command = ["gdal_grid", *method.split(), *extent.split(), str(folder / "points.vrt"), str(theirs)]
    peer = timed(command, env={"GDAL_NUM_THREADS": "2"})
    show("20,000 points", ours)
    alone = run_job(job, folder / "out", "--only", "rasters", threads=1)
    show_one_thread(min(timed_alone(alone) for _ in range(3)), ours)
    show("gdal_grid", f"{peer}: {peer.seconds / ours.seconds:.1f} times as long")
    mine, other = (gdal.Open(str(path)).ReadAsArray() for path in (folder / "out" / "z.tif", theirs))
    off = np.abs(mine / other - 1)
    show("difference: median; cells over 0.01 %", f"{np.median(off):.1e}; {100 * np.mean(off > 1e-4):.4f} %")
    scatter(points, 200_000)
    more = timed(run_job(job, folder / "out", "--only", "rasters"), repeat=3)
    show("200,000 points", f"{more}: {more.seconds / ours.seconds:.2f} times as long")
    scatter(points, 1_000_000)
    show("reading and indexing a million points", timed([ISOSEIS, "check", job]))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
