"""Holds the output of one build against that of another."""

import csv
import json
import re
import subprocess
import zipfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
from osgeo import gdal, ogr

gdal.UseExceptions()
ogr.UseExceptions()

TOLERANCE = 1e-4
ROOT = Path(__file__).resolve().parents[2]
JOBS = sorted(ROOT.glob("configs/*.toml"))
NUMBER = r"-?\d+\.?\d*(?:e-?\d+)?"


def vector(job: Path) -> list[str]:
    """The jobs take turns at the four formats, since nearly all would write shapefiles."""
    return ["--set", "output.vector=" + ["shp", "gpkg", "geojson", "kml"][JOBS.index(job) % 4]]


def references(program: str, folder: Path) -> None:
    """Runs every job with this system's build, each into a folder of its name."""
    for job in JOBS:
        command = [program, "run", str(job), "-o", str(folder / job.stem), *vector(job)]
        subprocess.run(command, check=True, capture_output=True)


def difference(expected: Path, found: Path) -> tuple[float, int]:
    """The largest relative difference, and how many numbers were compared. Beyond the tolerance it raises."""
    names, others = (sorted(path.relative_to(own) for path in own.rglob("*")) for own in (expected, found))
    assert names == others, f"only one of them has {set(names) ^ set(others)}"
    worst, count = 0.0, 0
    for name in (name for name in names if name.suffix in READERS):
        (words, numbers), (other_words, other_numbers) = (READERS[name.suffix](own / name) for own in (expected, found))
        unlike = [pair for pair in zip(words, other_words, strict=False) if pair[0] != pair[1]]
        assert words == other_words, f"{name}: {unlike[:3]}"
        a, b = np.asarray(numbers, float), np.asarray(other_numbers, float)
        assert a.shape == b.shape and (np.isnan(a) == np.isnan(b)).all(), f"{name}: other values are missing"
        a, b = a[~np.isnan(a)], b[~np.isnan(b)]
        off = np.abs(a - b) / np.where(a == b, 1, np.maximum(np.abs(a), np.abs(b)))
        assert (off <= TOLERANCE).all(), f"{name}: {b[off.argmax()]} should be {a[off.argmax()]}"
        worst, count = max(worst, off.max(initial=0)), count + a.size
    assert count > 0, f"{expected} holds no numbers"
    return worst, count


# What must be the same, and what must be near.
Content = tuple[list[Any], Any]


def parted(values: Iterator[Any]) -> Content:
    words, numbers = [], []
    for value in values:
        if isinstance(value, int | float) or re.fullmatch(NUMBER, str(value)):
            numbers.append(float(value))
        else:
            words.append(value)
    return words, numbers


def raster(path: Path) -> Content:
    dataset = gdal.Open(str(path))
    band = dataset.GetRasterBand(1)
    values = band.ReadAsArray().astype(float)
    values[values == band.GetNoDataValue()] = np.nan
    # To a millionth of a cell, since a ten-thousandth of a coordinate is a kilometre.
    transform = dataset.GetGeoTransform()
    place = [round(figure / transform[1], 6) for figure in transform]
    return [values.shape, dataset.GetSpatialRef().ExportToProj4(), place], np.append(values, transform[1])


def layer(path: Path) -> Content:
    def values() -> Iterator[Any]:
        dataset = ogr.Open(str(path))
        for own in dataset:
            for feature in own:
                yield from (part for pair in feature.items().items() for part in pair)
                shape = feature.GetGeometryRef()
                yield shape.GetGeometryName()
                yield from shape.GetEnvelope()
                yield [lambda: 0, shape.Length, shape.Area][shape.GetDimension()]()

    return parted(values())


def table(path: Path) -> Content:
    with path.open(newline="", encoding="utf-8") as file:
        return parted(cell for row in csv.reader(file) for cell in row)


def record(path: Path) -> Content:
    def leaves(value: Any) -> Iterator[Any]:
        if isinstance(value, dict | list):
            for part in value.items() if isinstance(value, dict) else value:
                yield from leaves(list(part) if isinstance(part, tuple) else part)
        else:
            yield value

    return parted(leaves(json.loads(path.read_text(encoding="utf-8"))))


def links(text: str) -> Content:
    """Every file that a project or a page points to, which must open on any system."""
    found = re.findall(r'<datasource>([^<]*)|\b(?:source|href|src|file)="(?!data:)([^"]*)', text)
    assert found and not any("\\" in "".join(link) for link in found), found
    return found, []


def project(path: Path) -> Content:
    with zipfile.ZipFile(path) as archive:
        return links("".join(archive.read(name).decode() for name in archive.namelist()))


READERS: dict[str, Callable[[Path], Content]] = {
    ".tif": raster,
    ".csv": table,
    ".json": record,
    ".qgz": project,
    ".html": lambda path: links(path.read_text(encoding="utf-8")),
} | dict.fromkeys([".gpkg", ".shp", ".geojson", ".kml"], layer)
