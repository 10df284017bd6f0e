"""The model of western_java.py, mapped at 1 km for all the land.

`make bench` runs it only when ONLY names it: as the BASELINE, 40ebf68 takes 17 minutes.
"""

import tempfile
from pathlib import Path

from harness import OPENQUAKE, left_out, show, timed
from western_java import cells, map_model, write_model


def main(folder: Path) -> None:
    print("Indonesia's model, for all the land")
    if not OPENQUAKE:
        return left_out("Writing the model")
    write_model(folder, OPENQUAKE)
    ours = timed(map_model(folder))
    show(f"1 km, {cells(folder)}", ours)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
