"""A source model of the size and shape of Indonesia's, mapped for western Java: at 1 km on rock, and at 250 m on soil.

The model is written by a script that needs OpenQuake's Python.
"""

import json
import tempfile
from pathlib import Path

from harness import OPENQUAKE, SHARED, Command, left_out, run_job, show, show_one_thread, timed, timed_alone
from national import write_vs30

BOUNDS = "grid.bounds=[105,-8,109,-5.8]"


def write_model(folder: Path, openquake: Path) -> None:
    timed([openquake / "bin" / "python", SHARED / "tools" / "national-case.py", folder])


def map_model(folder: Path, *keys: str, threads: int = 2) -> Command:
    sets = [word for key in keys for word in ("--set", key)]
    return run_job(folder / "job.toml", folder / "out", "--only", "rasters", *sets, threads=threads)


def cells(folder: Path) -> str:
    count = json.loads((folder / "out" / "run.json").read_text())["layers"][0]["cells"]
    return f"{count:,} cells"


def main(folder: Path) -> None:
    print("Indonesia's model, for western Java")
    if not OPENQUAKE:
        return left_out("Writing the model")
    write_model(folder, OPENQUAKE)
    rock = timed(map_model(folder, BOUNDS), repeat=2)
    show(f"1 km, {cells(folder)}", rock)
    show_one_thread(min(timed_alone(map_model(folder, BOUNDS, threads=1)) for _ in range(2)), rock)
    # Pixels smaller than the cells, so that no two neighbours share a Vs30.
    write_vs30(folder / "vs30.tif", 1950, 1200, per_degree=480)
    soil = timed_alone(map_model(folder, BOUNDS, "grid.cell=250 m", f"site.vs30={folder / 'vs30.tif'}"))
    show(f"250 m on a rough Vs30, {cells(folder)}", f"{soil}: {soil.seconds / rock.seconds:.1f} times as long")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
