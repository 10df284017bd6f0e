"""A job's hazard curves at the caller's places."""

import csv
import math
import os
import tempfile
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._arguments import common_shape, impossible, numbers
from ._errors import InputError, warn
from ._overrides import assignments
from ._program import Progress
from ._run import Account, Run, run_quietly

# The program gives curves for so many places in a run.
BATCH = 10_000
# These need a map, and do not change the curves.
MAPPED = ("amplification", "damage", "zones", "population")
POSSIBLE = {
    "lon": (-180.0, 360.0, "degrees"),
    "lat": (-90.0, 90.0, "degrees"),
    "vs30": (*_native.POSSIBLE_VS30, "m/s"),
}


@dataclass(frozen=True, kw_only=True, eq=False)
class HazardCurves:
    """How often each level of shaking is exceeded at each place. The keys are measures, such as `PGA` or `SA(1.0)`.

    Attributes:
        levels: The levels of shaking, in g, in cm/s for PGV, or as MMI.
        annual_rates: Exceedances a year. The shape is that of the places, with a last axis for the levels.
        warnings: What may make the curves wrong. Each was also issued as an `IsoseisWarning`.
        notes: What was done as asked or by default, and is worth knowing.
        accounts: What was made of each input file.
    """

    levels: dict[str, NDArray[np.float64]]
    annual_rates: dict[str, NDArray[np.float64]]
    warnings: list[str]
    notes: list[str]
    accounts: list[Account]


def hazard_curves(
    job: str | os.PathLike[str],
    *,
    lon: ArrayLike,
    lat: ArrayLike,
    vs30: ArrayLike | None = None,
    overrides: Mapping[str, object] | None = None,
    threads: int | None = None,
    progress: Callable[[Progress], object] | None = None,
) -> HazardCurves:
    """Computes the mean hazard curves of a job at some places. It makes no maps and leaves no files.

    Args:
        job: A job that has `[hazard]`, or OpenQuake's job.ini. The places stand in for its `[locations]`.
        lon, lat: In degrees of WGS 84. These and `vs30` are numbers or arrays, and are broadcast together.
        vs30: In m/s. The default is the job's Vs30 at each place; where it has none, the rates are NaN.
        overrides, threads, progress: As for `run`. The key `hazard.levels` chooses the levels.

    Raises:
        InputError: A place is impossible, or the job is wrong or is not one of hazard.
        Error: Anything else went wrong.

    Warns:
        IsoseisWarning: For each of the run's warnings.
    """
    job = Path(job)
    flags = assignments(job, overrides)
    given = {"lon": lon, "lat": lat} | ({} if vs30 is None else {"vs30": vs30})
    shape, places = checked(given)
    # Each is first made empty, since removing a section that the job lacks would give a warning.
    flags += [f"--set={section}={value}" for section in MAPPED for value in ("{}", "")]

    curves = HazardCurves(levels={}, annual_rates={}, warnings=[], notes=[], accounts=[])
    with tempfile.TemporaryDirectory(prefix="isoseis-", ignore_cleanup_errors=True) as folder:
        table = Path(folder) / "places.csv"
        locations = {"file": table, "crs": "EPSG:4326", "decimal": "point", "only": True}
        flags += assignments(job, {"locations": locations})
        for first in range(0, len(places), BATCH):
            batch = places[first : first + BATCH]
            rows = (",".join(map(str, [at, *place])) for at, place in enumerate(batch.tolist(), first))
            table.write_text("\n".join([",".join(["name", *given]), *rows, ""]), encoding="utf-8")
            report = progress and partial(scaled, progress, first / len(places), len(batch) / len(places))
            run = run_quietly(job, Path(folder) / "out", flags, threads, report)
            gather(job, run, len(places), curves)
            which = f" (among places {first} to {first + len(batch) - 1})" if len(places) > BATCH else ""
            curves.warnings.extend(warning + which for warning in run.warnings)
            curves.notes.extend(note for note in run.notes if note not in curves.notes)
            curves.accounts.extend(account for account in run.accounts if account not in curves.accounts)
    if not curves.levels:
        raise InputError(f"{job} has no Vs30 at any of the places", "check `lon` and `lat`, or give `vs30`")
    if lacking := int(np.isnan(next(iter(curves.annual_rates.values()))[:, 0]).sum()):
        curves.warnings.append(f"the job has no Vs30 there, so the rates are NaN: {lacking} of {len(places)} places")
    for measure, rates in curves.annual_rates.items():
        curves.annual_rates[measure] = rates.reshape(*shape, -1)
    warn(curves.warnings)
    return curves


def checked(given: Mapping[str, object]) -> tuple[tuple[int, ...], NDArray[np.float64]]:
    """The places' shape, and a row for each. A table's reader would take some slips for empty cells."""
    arrays = {name: numbers(name, value) for name, value in given.items()}
    shape = common_shape(arrays)
    if not math.prod(shape):
        raise InputError("there are no places", "give at least one `lon` and `lat`")
    for name, array in arrays.items():
        least, most, unit = POSSIBLE[name]
        if not (is_possible := np.asarray((array >= least) & (array <= most))).all():
            index = tuple(map(int, np.unravel_index(is_possible.argmin(), array.shape)))
            raise impossible(name, array, index, f"give it in {unit}, from {least:g} to {most:g}")
    return shape, np.stack([np.broadcast_to(array, shape).ravel() for array in arrays.values()], 1).astype(np.float64)


def scaled(progress: Callable[[Progress], object], start: float, share: float, own: Progress) -> None:
    progress(Progress(message=own.message, fraction=min(start + share * own.fraction, 1.0)))


def gather(job: Path, run: Run, count: int, curves: HazardCurves) -> None:
    """Adds the rows of a run's `curves.csv`, in which a place's name is its index."""
    table = next((file for file in run.files if file.name == "curves.csv"), None)
    if not table:
        raise InputError(f"{job} is not a job of hazard, so it has no curves", "give a job that has [hazard]")
    found: dict[tuple[str, int], list[tuple[float, float]]] = {}
    with table.open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file):
            point = float(row["level"]), float(row["annual_rate"] or "nan")
            found.setdefault((row["measure"], int(row["name"])), []).append(point)
    for (measure, place), points in found.items():
        levels, rates = np.array(points).T
        if measure not in curves.levels:
            curves.levels[measure] = levels.copy()
            curves.annual_rates[measure] = np.full((count, len(levels)), np.nan)
        curves.annual_rates[measure][place] = rates
