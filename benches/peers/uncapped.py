"""Runs a job in OpenQuake with every point whose ruptures reach a site. Runs in OpenQuake's environment.

By itself, OpenQuake leaves out the points that lie beyond one and a half times `maximum_distance`, and the areas whose
bounds lie beyond that distance itself.
"""

import math
import sys

from openquake.calculators.base import run_calc
from openquake.hazardlib.calc.filters import SourceFilter
from openquake.hazardlib.source.point import PointSource

# More than half the length of any rupture.
REACH_KM = 1000

if __name__ == "__main__":
    radius, box = PointSource.max_radius, SourceFilter.get_enlarged_box
    PointSource.max_radius = lambda source, _: radius(source, math.inf)
    SourceFilter.get_enlarged_box = lambda own, source, km: box(own, source, km + REACH_KM)
    run_calc(sys.argv[1])
