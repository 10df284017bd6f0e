"""Runs a `job.ini` in OpenQuake, and compares its maps with ours.

OpenQuake's results are kept in the system's temporary folder, so that each job runs once.
"""

import configparser
import csv
import hashlib
import json
import resource
import shutil
import tempfile
from pathlib import Path
from typing import Any

from harness import ROOT, Command, run_job, timed

CACHE = Path(tempfile.gettempdir()) / "isoseis-openquake"
PEERS = ROOT / "benches" / "peers"

Maps = dict[str, Any]


def processor_seconds(command: Command, env: dict[str, str] | None = None) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    timed(command, env=env)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def theirs(home: Path, case: Path, changes: dict[str, str], removed: tuple[str, ...], script: str = "") -> Maps:
    """`script` names a file in `peers` that runs the job in place of `oq run`."""
    asked = repr((home, changes, removed)) + script
    kept = CACHE / f"{case.name}-{hashlib.sha256(asked.encode()).hexdigest()[:12]}.json"
    if not kept.exists():
        with tempfile.TemporaryDirectory() as scratch:
            job = shutil.copytree(case, Path(scratch) / "job") / "job.ini"
            ini = configparser.ConfigParser(interpolation=None)
            ini.read(job)
            settings = {key: text for section in ini.values() for key, text in section.items() if key not in removed}
            lines = (f"{key} = {text}".replace("\n", "\n  ") for key, text in {**settings, **changes}.items())
            job.write_text("\n".join(["[general]", *lines, ""]))
            env = {"OQ_DISTRIBUTE": "no", "OQ_DATADIR": scratch}
            runner: Command = [home / "bin" / "python", PEERS / script] if script else [home / "bin" / "oq", "run"]
            seconds = processor_seconds([*runner, job], env)
            store = max(Path(scratch).glob("calc_*[0-9].hdf5"))
            maps = json.loads(timed([home / "bin" / "python", PEERS / "maps.py", store]).output)
        CACHE.mkdir(exist_ok=True)
        kept.write_text(json.dumps({**maps, "seconds": seconds}))
    return dict(json.loads(kept.read_text()))


def differences(case: Path, maps: Maps, folder: Path, *more: str) -> list[list[float]]:
    """For each of OpenQuake's sites, the per cent by which each layer differs."""
    sites = folder / "sites.csv"
    sites.write_text("lon,lat\n" + "".join(f"{lon:.5f},{lat:.5f}\n" for lon, lat in maps["sites"]))
    only = ("--set", f"locations.file={sites}", "--set", "locations.only=true")
    timed(run_job(case / "job.ini", folder / "at-sites", *only, *more))
    with (folder / "at-sites" / "locations.csv").open(encoding="utf-8-sig") as table:
        rows = list(csv.DictReader(table))
    found: list[list[float]] = [[] for _ in rows]
    for name, layer in maps["layers"].items():
        lowest, highest = layer["levels"]
        for own, row, expected in zip(found, rows, layer["values"], strict=True):
            # OpenQuake's maps stop at the ends of the levels.
            got = float(row[name])
            if max(got, expected) > lowest:
                own.append(100 * abs(min(max(got, lowest), highest) / max(expected, lowest) - 1))
    return found


def fine_levels(maps: Maps) -> dict[str, str]:
    """The setting that gives each measure 200 levels over its range."""
    levels = {}
    for name, layer in maps["layers"].items():
        if name.endswith("y"):
            kind, *period = name.upper().split("_")[:-1]
            levels[f"{kind}({period[0]})" if period else kind] = "logscale({}, {}, 200)".format(*layer["levels"])
    typed = "{" + ", ".join(f'"{measure}": {scale}' for measure, scale in levels.items()) + "}"
    return {"intensity_measure_types_and_levels": typed} if levels else {}
