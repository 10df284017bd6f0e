"""OpenQuake's own demos, run by both programs: how far apart the maps are, and how long each takes.

OPENQUAKE=FOLDER python3 benches/demos.py [PART OF A DEMO'S NAME ...]
"""

import statistics
import sys
import tempfile
from pathlib import Path

from harness import OPENQUAKE, left_out, run_job, show
from peer import Maps, differences, fine_levels, processor_seconds, theirs

DEMOS = [
    *(f"{kind}ClassicalPSHA" for kind in ("AreaSource", "PointSource", "MultiPoint")),
    *(f"{kind}FaultSourceClassicalPSHA" for kind in ("Simple", "Complex")),
    *(f"{kind}Case{n}ClassicalPSHA" for kind in ("CharacteristicFaultSource", "LogicTree") for n in (1, 2, 3)),
    *(f"ScenarioCase{n}" for n in (1, 2, 3)),
]
MEDIAN, WORST = 2.0, 6.0
# A scenario without scatter is its median.
MEDIAN_FIELD = {"truncation_level": "0", "number_of_ground_motion_fields": "1"}
CORRELATION = ("ground_motion_correlation_model", "ground_motion_correlation_params")
FINER = {
    "rupture_mesh_spacing": "0.25",
    "complex_fault_mesh_spacing": "0.5",
    "area_source_discretization": "1",
    "pointsource_distance": "1000",
    "ps_grid_spacing": "0",
}
# Where ruptures float, OpenQuake's work grows with the fourth power of the step.
FLOATING = {
    "SimpleFaultSourceClassicalPSHA": {"rupture_mesh_spacing": "0.5"},
    "ComplexFaultSourceClassicalPSHA": {"complex_fault_mesh_spacing": "0.5"},
}
# Finer steps are slow, so they are for the sites that differ most, and as many spread over the map.
REFINED_SITES = 20


def summary(found: list[list[float]]) -> tuple[bool, str]:
    each = [percent for site in found for percent in site]
    median, worst, over = statistics.median(each), max(each), sum(percent > WORST for percent in each)
    words = f"median {median:.2f} %, worst {worst:.2f} %; {over} of {len(each)} values over {WORST:.0f} %"
    return median <= MEDIAN and worst <= WORST, words


def finer(maps: Maps, found: list[list[float]]) -> dict[str, str]:
    worst = sorted(range(len(found)), key=lambda site: -max(found[site], default=0))[:REFINED_SITES]
    chosen = sorted({*worst, *range(0, len(found), max(1, len(found) // REFINED_SITES))})
    changes = {**FINER, "sites": ", ".join("{:.5f} {:.5f}".format(*maps["sites"][site]) for site in chosen)}
    return {**changes, **fine_levels(maps)}


def compare(home: Path, name: str, folder: Path) -> bool:
    demo = home / "demos" / "hazard" / name
    changes, removed = (MEDIAN_FIELD, CORRELATION) if name.startswith("Scenario") else ({}, ())
    maps = theirs(home, demo, changes, removed)
    command = run_job(demo / "job.ini", folder / "maps", "--only", "rasters", threads=1)
    seconds, peer = min(processor_seconds(command) for _ in range(2)), maps["seconds"]
    print(name)
    show("processor time on one thread", f"{seconds:.2f} s against {peer:.1f} s: {peer / seconds:.0f} times as fast")
    found = differences(demo, maps, folder)
    agrees, words = summary(found)
    show(f"as it is, at {len(found)} sites", words)
    if not agrees:
        changes = {**changes, **finer(maps, found), **FLOATING.get(name, {})}
        maps = theirs(home, demo, changes, (*removed, "region", "region_grid_spacing"))
        agrees, words = summary(differences(demo, maps, folder))
        show(f"with finer steps in OpenQuake, at {len(maps['sites'])} sites", words)
    return agrees


def main(home: Path, parts: list[str]) -> None:
    apart = []
    for name in (name for name in DEMOS if not parts or any(part in name for part in parts)):
        with tempfile.TemporaryDirectory() as scratch:
            if not compare(home, name, Path(scratch)):
                apart.append(name)
    if apart:
        sys.exit(f"beyond {MEDIAN:.0f} % median or {WORST:.0f} % worst: {', '.join(apart)}")


if __name__ == "__main__":
    if OPENQUAKE:
        main(OPENQUAKE, sys.argv[1:])
    else:
        left_out("OpenQuake's demos")
