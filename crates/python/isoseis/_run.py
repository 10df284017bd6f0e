"""Running a job."""

import json
import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ._arguments import thread_count
from ._errors import warn
from ._overrides import assignments
from ._program import Progress, execute


@dataclass(frozen=True, kw_only=True)
class Layer:
    """One of a run's maps.

    Attributes:
        title: What it shows.
        unit: Of its values.
        file: Its GeoTIFF, or None if `output.products` keeps no rasters.
        min, mean, max: Of its cells. They are None if no cell has a value.
    """

    title: str
    unit: str
    file: Path | None
    min: float | None
    mean: float | None
    max: float | None


@dataclass(frozen=True, kw_only=True)
class Account:
    """What was made of an input file.

    Attributes:
        file: Its name.
        summary: What kind of file it is, and how much of it was read.
        roles: For each thing that was read, its `role`, `source` and `unit`, and `min` and `max` or `examples`.
        not_used: The columns or attributes that were not read.
    """

    file: str
    summary: str
    roles: list[dict[str, Any]]
    not_used: list[str]


@dataclass(frozen=True, kw_only=True)
class Run:
    """What a run made. The folder's `run.json` has the whole record.

    Attributes:
        folder: The output folder, as an absolute path.
        files: Every file that was written.
        layers: The maps, by their names, such as `pga`.
        warnings: What may make the maps wrong. Each was also issued as an `IsoseisWarning`.
        notes: What was done as asked or by default, and is worth knowing.
        accounts: What was made of each input file.
    """

    folder: Path
    files: list[Path]
    layers: dict[str, Layer]
    warnings: list[str]
    notes: list[str]
    accounts: list[Account]


def run(
    job: str | os.PathLike[str],
    output: str | os.PathLike[str],
    *,
    overrides: Mapping[str, object] | None = None,
    threads: int | None = None,
    progress: Callable[[Progress], object] | None = None,
) -> Run:
    """Makes the maps of a job, as `isoseis run JOB -o OUTPUT` does.

    Args:
        job: A TOML job, or OpenQuake's job.ini.
        output: The folder to write to.
        overrides: Keys of the job to change, as in `{"grid.cell": 0.005}`. None as a value removes the key.
        threads: The default is one for each core.
        progress: Is called with a `Progress` now and then, in the caller's thread. If it raises, the run is ended.

    Raises:
        InputError: The job, or a file that it names, is wrong.
        Error: Anything else went wrong, such as a full disk.

    Warns:
        IsoseisWarning: For each of the run's warnings.
    """
    result = run_quietly(Path(job), Path(output), assignments(Path(job), overrides), threads, progress)
    warn(result.warnings)
    return result


def run_quietly(
    job: Path, output: Path, flags: Sequence[str], threads: int | None, progress: Callable[[Progress], object] | None
) -> Run:
    # Before the run, in which another thread or the callback might change the current folder.
    folder = output.absolute()
    count = [] if threads is None else [f"--threads={thread_count(threads)}"]
    warnings = execute(["run", f"--output={output}", *count, *flags, "--", str(job)], progress)
    record = json.loads((folder / "run.json").read_text(encoding="utf-8"))
    files = [folder / file for file in record["files"]]
    by_name = {file.name: file for file in files}
    layers = {
        layer["name"]: Layer(
            file=by_name.get(f"{layer['name']}.tif"),
            **{key: layer[key] for key in ("title", "unit", "min", "mean", "max")},
        )
        for layer in record["layers"]
    }
    accounts = [
        Account(**{key: account[key] for key in ("file", "summary", "roles", "not_used")})
        for account in record["accounts"]
    ]
    return Run(folder=folder, files=files, layers=layers, warnings=warnings, notes=record["notes"], accounts=accounts)
