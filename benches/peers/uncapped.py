"""Runs a job in OpenQuake with every point whose ruptures reach a site. Runs in OpenQuake's environment.

By itself, OpenQuake leaves out the points that lie beyond one and a half times `maximum_distance`.
"""

import math
import sys

from openquake.calculators.base import run_calc
from openquake.hazardlib.source.point import PointSource

if __name__ == "__main__":
    capped = PointSource.max_radius
    PointSource.max_radius = lambda source, _: capped(source, math.inf)
    run_calc(sys.argv[1])
