"""The Taiwan hazard case beside OpenQuake, on the case's grid and on one with 400 times the cells."""

import tempfile
from pathlib import Path

from harness import OPENQUAKE, SHARED, left_out, run_job, show, show_one_thread, timed, timed_alone

CASES = SHARED / "cases"


def main(folder: Path) -> None:
    print("Probabilistic hazard")
    job = CASES / "taiwan-hazard" / "job.toml"
    coarse = timed(run_job(job, folder / "out", "--only", "rasters"), repeat=3)
    show("Taiwan, 672 cells", coarse)
    fine = timed(run_job(job, folder / "out", "--only", "rasters", "--set", "grid.cell=0.0025"), repeat=3)
    show("Taiwan, 268,800 cells", fine)
    alone = run_job(job, folder / "out", "--only", "rasters", "--set", "grid.cell=0.0025", threads=1)
    show_one_thread(min(timed_alone(alone) for _ in range(3)), fine)
    bali = CASES / "bali-lombok-hazard" / "job.toml"
    for label, cell in [("960", 0.05), ("384,000", 0.0025)]:
        command = run_job(bali, folder / "bali", "--only", "rasters", "--set", f"grid.cell={cell}")
        show(f"Bali and Lombok, {label} cells, rock and surface", timed(command))
    if not OPENQUAKE:
        return left_out("OpenQuake, Taiwan, 672 cells")
    peer = timed([OPENQUAKE / "bin" / "oq", "run", job.parent / "openquake" / "job.ini"])
    show("OpenQuake, Taiwan, 672 cells", f"{peer.seconds:.0f} s: {peer.seconds / coarse.seconds:.0f} times as long")
    show("for each cell, against the fine grid", f"{400 * peer.seconds / fine.seconds:.0f} times as long")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
