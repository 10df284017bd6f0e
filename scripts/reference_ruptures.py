"""Writes fixtures/ruptures: synthetic source models, and OpenQuake's curves for them. Needs OpenQuake's Python."""

import csv
import math
import os
import shutil
import tempfile
from pathlib import Path

# With CI set, OpenQuake does not ask its server for the latest version.
os.environ.update(OQ_DISTRIBUTE="no", CI="1")

import h5py
import numpy as np
from numpy.typing import ArrayLike
from openquake.calculators.base import run_calc

FOLDER = Path(__file__).resolve().parent.parent / "fixtures" / "ruptures"
SITES = [(110.12, -7.76), (110.3, -7.62), (109.8, -7.7), (110.75, -8.0)]
LEVELS = [0.01, 0.05, 0.1, 0.2, 0.4, 0.8]
JOB = f"""[general]
description = Synthetic sources
calculation_mode = classical
sites = {", ".join(f"{lon} {lat}" for lon, lat in SITES)}
rupture_mesh_spacing = 0.5
width_of_mfd_bin = 0.5
area_source_discretization = 5
pointsource_distance = 1000
reference_vs30_type = measured
reference_vs30_value = 500
reference_depth_to_1pt0km_per_sec = 100
reference_depth_to_2pt5km_per_sec = 1.5
source_model_logic_tree_file = tree.xml
gsim_logic_tree_file = models.xml
investigation_time = 50
intensity_measure_types_and_levels = {{"PGA": {LEVELS}}}
truncation_level = 3
maximum_distance = 200
use_rates = true
poes = 0.1
"""
# The first two read every distance and size of a rupture. The others read only what a grid of points has.
MODELS = {
    "Active Shallow Crust": {"ChiouYoungs2014": 0.6, "CampbellBozorgnia2014": 0.4},
    "Volcanic": {"BooreEtAl2014": 0.7, "ZhaoEtAl2006Asc": 0.3},
}


def tag(element: str, content: object = "", **attributes: object) -> str:
    head = element + "".join(f' {name}="{value}"' for name, value in attributes.items())
    return f"<{head}>{content}</{element}>" + ("\n" if len(str(content)) > 60 else "")


def nrml(content: str) -> str:
    spaces = 'xmlns="http://openquake.org/xmlns/nrml/0.5" xmlns:gml="http://www.opengis.net/gml"'
    note = "<!-- Synthetic. Written by scripts/reference_ruptures.py. -->"
    return f'<?xml version="1.0" encoding="utf-8"?>\n{note}\n<nrml {spaces}>\n{content}</nrml>\n'


def branch_set(name: str, branches: dict[str, float], **attributes: str) -> str:
    each = (
        tag(
            "logicTreeBranch", tag("uncertaintyModel", model) + tag("uncertaintyWeight", weight), branchID=f"{name}{at}"
        )
        for at, (model, weight) in enumerate(branches.items())
    )
    return tag("logicTreeBranchSet", "".join(each), branchSetID=name, **attributes)


def line(numbers: str) -> str:
    return tag("gml:LineString", tag("gml:posList", numbers))


def kite(*profiles: str) -> str:
    return tag("kiteSurface", "".join(tag("profile", line(profile)) for profile in profiles))


def simple(trace: str, dip: float) -> str:
    depths = tag("upperSeismoDepth", 1) + tag("lowerSeismoDepth", 14)
    return tag("simpleFaultGeometry", line(trace) + tag("dip", dip) + depths)


def plane(west: float, east: float, top: float) -> str:
    corners = {"topLeft": (west, -7.7, top), "topRight": (east, -7.7, top)}
    corners |= {"bottomLeft": (west, -7.8, 13), "bottomRight": (east, -7.8, 13)}
    return tag("planarSurface", "".join(tag(name, lon=x, lat=y, depth=z) for name, (x, y, z) in corners.items()))


def rupture(kind: str, chances: str, mag: float, geometry: str) -> str:
    hypocentre = tag("hypocenter", lon=110.1, lat=-7.75, depth=9)
    return tag(kind, tag("magnitude", mag) + tag("rake", 90) + hypocentre + geometry, probs_occur=chances)


def listed(name: str, *ruptures: str, **attributes: str) -> str:
    return tag("nonParametricSeismicSource", "".join(ruptures), id=name, name=name, **attributes)


def bins(first: float, rates: str) -> str:
    return tag("incrementalMFD", tag("occurRates", rates), minMag=first, binWidth=0.5)


def characteristic(name: str, mfd: str, geometry: str) -> str:
    return tag("characteristicFaultSource", mfd + tag("rake", 90) + tag("surface", geometry), id=name, name=name)


def point(name: str, rates: str) -> str:
    place = tag("gml:Point", tag("gml:pos", "110.2 -7.9")) + tag("upperSeismoDepth", 0) + tag("lowerSeismoDepth", 20)
    size = tag("magScaleRel", "WC1994") + tag("ruptAspectRatio", 1.5)
    planes = tag("nodalPlaneDist", tag("nodalPlane", probability=1, strike=30, dip=60, rake=0))
    depths = tag("hypoDepthDist", tag("hypoDepth", probability=1, depth=10))
    return tag(
        "pointSource", tag("pointGeometry", place) + size + bins(5.5, rates) + planes + depths, id=name, name=name
    )


def model(*sources: str, region: str = "Active Shallow Crust", **attributes: object) -> str:
    group = tag("sourceGroup", "\n" + "".join(sources), name="group", tectonicRegion=region, **attributes)
    return nrml(tag("sourceModel", group, name="synthetic", investigation_time=50))


def grid(west: float) -> list[tuple[float, float, float]]:
    return [(round(west + 0.04 * x, 2), round(-7.7 - 0.03 * y, 2), 3 + 3 * y) for x in range(7) for y in range(4)]


BENT = kite(
    "110 -7.7 1 110 -7.73 7 110 -7.82 14",
    "110.2 -7.7 1 110.2 -7.73 7 110.2 -7.82 14",
    "110.4 -7.66 1 110.4 -7.69 7 110.4 -7.78 14",
)
WEST, EAST = simple("109.9 -7.7 110.1 -7.68", 50), simple("110.15 -7.7 110.3 -7.75 110.45 -7.75", 70)
# The third dips the other way.
SECTIONS = [
    kite("109.9 -7.7 0 109.9 -7.78 12", "110.1 -7.7 0 110.1 -7.78 12"),
    kite("110.1 -7.7 2 110.12 -7.76 15", "110.35 -7.62 2 110.37 -7.68 15"),
    kite("110.4 -7.66 0 110.4 -7.62 10", "110.5 -7.66 0 110.5 -7.62 10"),
]
# Sections, magnitude, rake, and the chances of none, one and two.
BREAKS = [
    ("0", 6.3, 90, (0.7, 0.25, 0.05)),
    ("1", 6.5, 60, (0.999, 0.001, 0)),
    ("2", 6.3, 90, (0.9, 0.1, 0)),
    ("0 1", 6.9, 90, (0.95, 0.05, 0)),
    ("0 1 2", 7.1, 120, (0.96, 0.04, 0)),
]


def numbers(values: ArrayLike) -> str:
    return " ".join(f"{value:g}" for value in np.ravel(values))


def source_models() -> dict[str, str]:
    size = tag("magScaleRel", "WC1994") + tag("ruptAspectRatio", 2)
    sure = [rupture("simpleFaultRupture", "0 1", mag, trace) for mag, trace in [(6.4, WEST), (6.9, WEST), (6.7, EAST)]]
    cluster = {"cluster": "true", "tom": "PoissonTOM", "occurrence_rate": "0.004"}
    breaks = (
        tag(
            "multiPlanesRupture",
            tag("magnitude", mag) + tag("sectionIndexes", indexes=ids.replace(" ", ",")) + tag("rake", rake),
            probs_occur=numbers(chances),
        )
        for ids, mag, rake, chances in BREAKS
    )
    gridded = (
        rupture("griddedRupture", chances, mag, tag("griddedSurface", tag("gml:posList", numbers(grid(west)))))
        for chances, mag, west in [("0.6 0.4", 6.6, 110.0), ("0.9 0.1", 7.0, 110.2)]
    )
    return {
        "kite": model(
            tag("kiteFaultSource", BENT + size + bins(6.2, "0.01 0.003") + tag("rake", 90), id="k", name="k")
        ),
        "listed": model(
            listed(
                "l",
                rupture("simpleFaultRupture", "0.3 0.5 0.2", 6.4, WEST),
                rupture("multiPlanesRupture", "0.9 0.1 0", 7.0, BENT),
                rupture("multiPlanesRupture", "0.8 0.2 0", 6.8, plane(110, 110.2, 1) + plane(110.25, 110.35, 4)),
                rupture("singlePlaneRupture", "0.9995 0.0005 0", 7.3, plane(109.9, 110.5, 0)),
            )
        ),
        "gridded": model(listed("g", *gridded), region="Volcanic"),
        "gridded-apart": model('<nonParametricSeismicSource id="g:1" name="g"/>\n', region="Volcanic"),
        "faults": model(tag("multiFaultSource", "".join(breaks), id="f", name="f")),
        "faults-apart": model('<multiFaultSource id="f" name="f"/>\n'),
        "exclusive": model(
            listed("e:1", sure[0], sure[2]),
            listed("e:2", rupture("multiPlanesRupture", "0.4 0.6", 7.1, BENT)),
            src_interdep="mutex",
            srcs_weights="0.3 0.7",
            grp_probability=0.8,
        ),
        "exclusive-rates": model(
            characteristic("e:1", bins(6.5, "0.01 0.004"), EAST),
            point("e:2", "0.5 0.1"),
            src_interdep="mutex",
            srcs_weights="0.6 0.4",
        ),
        "cluster": model(
            characteristic("a", bins(6.4, "1"), WEST), characteristic("b", bins(6.7, "1"), EAST), **cluster
        ),
        "cluster-exclusive": model(
            listed("a", *sure[:2], rup_weights="0.25 0.75"),
            listed("b", sure[2], rup_weights="1"),
            rup_interdep="mutex",
            src_interdep="indep",
            **cluster,
        ),
    }


def write_companions() -> None:
    with h5py.File(FOLDER / "faults-apart.hdf5", "w") as file:
        ids, file["f/mag"], file["f/rake"], file["f/probs_occur"] = zip(*BREAKS, strict=True)
        file["f/rupture_idxs"] = np.array(ids, dtype=h5py.string_dtype())
    with h5py.File(FOLDER / "gridded-apart.hdf5", "w") as file:
        file["g:1/mesh3d"] = np.array(grid(110.0) + grid(110.2), np.float32)
        file["g:1/slice"] = np.array([[0, 28], [28, 56]], np.uint32)
        file["g:1/magnitude"], file["g:1/rake"] = [6.6, 7.0], [90.0, 90.0]
        file["g:1/hypocenter"], file["g:1/probs_occur"] = [[110.1, -7.75, 9]] * 2, [[0.6, 0.4], [0.9, 0.1]]


def rates(name: str, settings: str) -> list[list[object]]:
    """For each site and level, the mean annual rate."""
    with tempfile.TemporaryDirectory() as work:
        shutil.copytree(FOLDER, work, dirs_exist_ok=True)
        files = f"{name}.xml sections.xml" if name.startswith("faults") else f"{name}.xml"
        tree = tag("logicTree", branch_set("s", {files: 1}, uncertaintyType="sourceModel"), logicTreeID="s")
        Path(work, "tree.xml").write_text(nrml(tree))
        key, _, value = settings.partition("=")
        store = run_calc(f"{work}/job.ini", **({key: value} if key else {})).datastore
        curves, sites = store["hcurves-stats"][:, 0, 0], store["sitecol"]
        return [
            [name, settings, round(lon, 4), round(lat, 4), level, f"{-math.log1p(-float(chance)) / 50:.5g}"]
            for lon, lat, curve in zip(sites.lons, sites.lats, curves, strict=True)
            for level, chance in zip(LEVELS, curve, strict=True)
        ]


def main() -> None:
    FOLDER.mkdir(exist_ok=True)
    sets = (
        branch_set(region[0], own, uncertaintyType="gmpeModel", applyToTectonicRegionType=region)
        for region, own in MODELS.items()
    )
    sections = "".join(tag("section", surface, id=at) for at, surface in enumerate(SECTIONS))
    models = source_models()
    others = {
        "models": nrml(tag("logicTree", "".join(sets), logicTreeID="m")),
        "sections": nrml(tag("geometryModel", sections)),
    }
    for name, text in (models | others).items():
        (FOLDER / f"{name}.xml").write_text(text)
    (FOLDER / "job.ini").write_text(JOB)
    write_companions()
    cases = [(name, "") for name in models]
    cases += [("exclusive", "minimum_magnitude=6.5"), ("exclusive", "truncation_level=1")]
    with (FOLDER / "expected.csv").open("w", newline="") as file:
        rows = csv.writer(file, lineterminator="\n")
        rows.writerow(["case", "setting", "lon", "lat", "level", "annual_rate"])
        for case in cases:
            rows.writerows(rates(*case))


if __name__ == "__main__":
    main()
