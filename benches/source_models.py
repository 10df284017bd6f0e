"""The memory and the time that it takes to read large NRML source models. Their sources are synthetic."""

import random
import tempfile
from collections.abc import Callable
from pathlib import Path

from harness import ISOSEIS, show, timed

MEGABYTES = 60
JOB = """[general]
calculation_mode = classical
sites = 100.5 -9.5
reference_vs30_value = 760
source_model_file = sources.xml
gsim = BooreEtAl2014
investigation_time = 50
poes = 0.1
intensity_measure_types_and_levels = {"PGA": [0.1]}
truncation_level = 3
maximum_distance = 200
"""
LAYER = "<upperSeismoDepth>0</upperSeismoDepth>\n<lowerSeismoDepth>30</lowerSeismoDepth>\n"
SIZE = "<magScaleRel>WC1994</magScaleRel>\n<ruptAspectRatio>1.5</ruptAspectRatio>\n"
SPREAD = """<nodalPlaneDist>
<nodalPlane probability="0.5" strike="0" dip="90" rake="0"/>
<nodalPlane probability="0.5" strike="90" dip="45" rake="90"/>
</nodalPlaneDist>
<hypoDepthDist>
<hypoDepth probability="0.5" depth="5"/>
<hypoDepth probability="0.5" depth="15"/>
</hypoDepthDist>
"""
IN_MULTI_POINT = 2000


def place(number: int) -> str:
    return f"{100 + number % 600 / 20:.2f} {number // 600 / 20 - 10:.2f}"


def exponential() -> str:
    return f'<truncGutenbergRichterMFD aValue="{random.uniform(0, 2):.4f}" bValue="1" minMag="5" maxMag="7.5"/>\n'


def point(number: int) -> str:
    geometry = (
        f"<pointGeometry>\n<gml:Point>\n<gml:pos>{place(number)}</gml:pos>\n</gml:Point>\n{LAYER}</pointGeometry>"
    )
    return f'<pointSource id="{number}" name="{number}">\n{geometry}\n{SIZE}{exponential()}{SPREAD}</pointSource>\n'


def multi_point(number: int) -> str:
    places = " ".join(place(number * IN_MULTI_POINT + at) for at in range(IN_MULTI_POINT))
    firsts = [random.uniform(1e-5, 1e-3) for _ in range(IN_MULTI_POINT)]
    rates = " ".join(f"{first * 0.8**at:.3e}" for first in firsts for at in range(22))
    lists = f"<bin_width>0.1</bin_width><min_mag>5.05</min_mag><occurRates>{rates}</occurRates><lengths>22</lengths>"
    geometry = f"<multiPointGeometry><gml:posList>{places}</gml:posList>{LAYER}</multiPointGeometry>"
    mfd = f'<multiMFD kind="incrementalMFD" size="{IN_MULTI_POINT}">{lists}</multiMFD>'
    return f'<multiPointSource id="{number}" name="{number}">{geometry}{SIZE}{mfd}{SPREAD}</multiPointSource>\n'


def write(path: Path, source: Callable[[int], str], megabytes: int) -> int:
    """Gives the number of sources."""
    count = 0
    with path.open("w") as file:
        file.write('<nrml xmlns="http://openquake.org/xmlns/nrml/0.5" xmlns:gml="http://www.opengis.net/gml">\n')
        file.write('<sourceModel><sourceGroup tectonicRegion="Active Shallow Crust">\n')
        while file.tell() < megabytes * 1e6:
            file.write(source(count))
            count += 1
        file.write("</sourceGroup></sourceModel></nrml>\n")
    return count


def main(folder: Path) -> None:
    print("Source models in NRML, by `isoseis check`")
    random.seed(1)
    (folder / "job.ini").write_text(JOB)
    for name, source in [("point", point), ("multi-point", multi_point)]:
        write(folder / "sources.xml", source, MEGABYTES // 10)
        tenth = timed([ISOSEIS, "check", folder / "job.ini"], repeat=2)
        count = write(folder / "sources.xml", source, MEGABYTES)
        whole = timed([ISOSEIS, "check", folder / "job.ini"], repeat=2)
        show(f"{MEGABYTES} MB, {count:,} {name} sources", f"{whole}: {whole.seconds / tenth.seconds:.1f} times a tenth")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
