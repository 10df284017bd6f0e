"""Hazard curves at few and at many places, and a map without scatter beside its exact sum."""

import random
import tempfile
from pathlib import Path

from harness import SHARED, Timing, run_job, show, timed_alone

JOB = SHARED / "cases" / "taiwan-hazard" / "job.toml"


def run(folder: Path, *keys: str) -> Timing:
    sets = [word for key in keys for word in ("--set", key)]
    return timed_alone(run_job(JOB, folder / "out", "--only", "rasters", *sets))


def curves(folder: Path, count: int) -> Timing:
    draw = random.Random(count).uniform
    places = (f"{draw(120.3, 121.3):.4f},{draw(23.1, 24.3):.4f}\n" for _ in range(count))
    (folder / "places.csv").write_text("lon,lat\n" + "".join(places))
    return run(folder, "grid.cell=0.5", f"locations.file={folder / 'places.csv'}")


def main(folder: Path) -> None:
    print("Hazard curves, and hazard without scatter, for Taiwan")
    for count in [100, 10_000]:
        show(f"curves at {count:,} places", curves(folder, count))
    fast = run(folder, "hazard.truncation=0")
    exact = run(folder, "hazard.truncation=0", "grid.cell=0.7", "hazard.exact=true")
    ratio = exact.seconds / 4 / (fast.seconds / 672)
    show("truncation = 0, 672 cells", fast)
    show("4 cells with exact = true", f"{exact}: {ratio:.0f} times as long for each cell")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
