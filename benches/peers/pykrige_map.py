"""Kriges a table of x, y and z in metres with PyKrige, and saves the values and their errors.

Arguments: the table, the result, the variogram as JSON, the grid's side in metres and in cells, and the neighbours.
"""

import json
import sys

import numpy as np
from pykrige.ok import OrdinaryKriging

# With all the points, a million cells at once would take 16 GB for each array.
CELLS_AT_A_TIME = 10_000


def main(table: str, result: str, variogram: str, side: str, cells: str, neighbours: str) -> None:
    x, y, z = np.loadtxt(table, delimiter=",", skiprows=1).T
    parameters = json.loads(variogram)
    model = parameters.pop("model")
    kriging = OrdinaryKriging(x, y, z, variogram_model=model, variogram_parameters=parameters)
    centres = (np.arange(int(cells)) + 0.5) * float(side) / int(cells)
    east, north = (own.ravel() for own in np.meshgrid(centres, centres[::-1]))
    if neighbours == "all":
        # It would invert the same matrix for each batch.
        inverse = np.linalg.inv(kriging._get_kriging_matrix(len(x)))
        sys.modules["scipy.linalg"].inv = lambda _: inverse  # type: ignore[attr-defined]
        kriging._get_kriging_matrix = lambda _: inverse
        batches = [slice(start, start + CELLS_AT_A_TIME) for start in range(0, len(east), CELLS_AT_A_TIME)]
        parts = [kriging.execute("points", east[own], north[own]) for own in batches]
        values, variances = (np.concatenate(own) for own in zip(*parts, strict=True))
    else:
        values, variances = kriging.execute("points", east, north, backend="C", n_closest_points=int(neighbours))
    np.save(result, np.array([values, np.sqrt(variances)]))


if __name__ == "__main__":
    main(*sys.argv[1:])
