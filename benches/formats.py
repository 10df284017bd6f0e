"""Each format at a usual size and at ten times that, in made-up files."""

import json
import math
import tempfile
from collections.abc import Callable
from datetime import datetime, timedelta
from pathlib import Path

from harness import ISOSEIS, show, timed
from osgeo import gdal

JOB = """
[grid]
bounds = [110, -8, 111, -7]
cell = 0.1
[models]
crust = "BooreEtAl2014"
"""
SCENARIO = "[scenario]\nmagnitude = 6\nlon = 110.5\nlat = -7.5\ndepth = 10\n"
CATALOGUE = '[catalogue]\nfile = "input"\n'
CURVES = SCENARIO + '[damage]\ncurves = "input"\nclasses = "c0"\n'
# Gives the text of a file with so many records, or writes the file itself.
Maker = Callable[[int, Path], str]


def place(index: int) -> tuple[float, float]:
    return 100 + index * 0.6180339887 % 1 * 20, -9 + index * 0.7548776662 % 1 * 3


def events(head: str, row: str, tail: str = "", between: str = "\n") -> Maker:
    def one(index: int) -> str:
        lon, lat = place(index)
        return row.format(i=index, t=datetime(1980, 1, 1) + timedelta(hours=index + 0.5), x=lon, y=lat, s=-lat)

    return lambda count, _: head + between.join(map(one, range(count))) + tail + "\n"


def ring(count: int) -> list[tuple[float, float]]:
    turns = [2 * math.pi * (index % count) / count for index in range(count + 1)]
    return [(110.5 + 0.4 * math.cos(turn), -7.5 + 0.4 * math.sin(turn)) for turn in turns]


def square(index: int, count: int) -> list[tuple[float, float]]:
    across = math.ceil(math.sqrt(count))
    corners = [(0, 0), (1, 0), (1, 1), (0, 1), (0, 0)]
    return [(110 + (index % across + x) / across, -8 + (index // across + y) / across) for x, y in corners]


def fault_text(count: int, _: Path) -> str:
    top = [f"{110.4 + 0.2 * index / count} -7.5" for index in range(count // 2)]
    return "\n".join([f"{own} 2" for own in top] + [f"{own}1 12" for own in reversed(top)] + [f"{top[0]} 2"])


def finite_fault(count: int, _: Path) -> str:
    head = f"% Mech : STRK = 90 DIP = 90 RAKE = 0\n% Invs : Dx = {200 / count} Dz = 1\n% LAT LON Z SLIP\n"
    return head + "".join(f"-7.5 {110.4 + index // 10 * 1.8 / count} {index % 10} 1\n" for index in range(count))


def soil(count: int, _: Path) -> str:
    def wkt(index: int) -> str:
        return ",".join(f"{x} {y}" for x, y in square(index, count))

    return "WKT,unit\n" + "".join(f'"POLYGON (({wkt(index)}))",Qa\n' for index in range(count))


def villages(count: int, path: Path) -> str:
    rows = "".join(f"Kecamatan K{index},5\n" for index in range(count // 10))
    path.with_name("buildings.csv").write_text("kecamatan,jumlah\n" + rows)
    features = [
        {
            "type": "Feature",
            "properties": {"WADMKD": f"D{index}", "WADMKC": f"K{index // 10}", "WADMPR": "A"},
            "geometry": {"type": "Polygon", "coordinates": [square(index, count)]},
        }
        for index in range(count)
    ]
    return json.dumps({"type": "FeatureCollection", "features": features})


def tiles(count: int, path: Path) -> str:
    for index in range(count):
        tile = gdal.GetDriverByName("GTiff").Create(f"{path}{index}.tif", 300, 300, 1, gdal.GDT_Int16)
        tile.SetGeoTransform([110 + index % 20 / 4, 1 / 1200, 0, -7 - index // 20 / 4, 0, -1 / 1200])
        tile.GetRasterBand(1).Fill(100)
        del tile
    return ""


ISC = events(
    "EVENTID,AUTHOR,DATE,TIME,LAT,LON,DEPTH,DEPFIX,AUTHOR,TYPE,MAG\n",
    "{i},A,{t:%F,%T},{y:.3f},{x:.3f},10,,A,mb,5,B,Mw,5.2",
)
ORIGIN = (
    "<time><value>{t:%FT%T}Z</value></time><latitude><value>{y}</value></latitude>"
    "<longitude><value>{x}</value></longitude><depth><value>10</value></depth>"
)
FORMATS: list[tuple[str, int, str, Maker]] = [
    (
        "BMKG's feed",
        5000,
        CATALOGUE,
        events(
            '{"Infogempa":{"gempa":[',
            '{{"DateTime":"{t:%FT%T}Z","Lintang":"{s:.2f} LS","Bujur":"{x:.2f} BT","Magnitude":"5"}}',
            "]}}",
            ",",
        ),
    ),
    (
        "BMKG's result page",
        20_000,
        CATALOGUE,
        events("<pre>\nDate Time Lat Lon Dep M MT Region\n", "{t:%Y/%m/%d %T} {s:.2f} S {x:.2f} E 10 5 - <a>Java</a>"),
    ),
    (
        "a web page's table",
        20_000,
        CATALOGUE,
        events("<table><tr><th>time<th>lon<th>lat<th>mag", "<tr><td>{t}<td>{x:.2f}<td>{y:.2f}<td>M5", "</table>"),
    ),
    ("lined-up text", 20_000, CATALOGUE, events("place    lon      lat  mag\n", "Java Sea {x:6.2f}  {y:5.2f}  5")),
    (
        "SeisComP XML",
        5000,
        CATALOGUE,
        events(
            "<seiscomp><EventParameters>",
            "<origin publicID='{i}'>" + ORIGIN + "<magnitude><magnitude><value>5</value></magnitude></magnitude>"
            "</origin><event><preferredOriginID>{i}</preferredOriginID></event>",
            "</EventParameters></seiscomp>",
        ),
    ),
    ("the ISC's CSV", 20_000, CATALOGUE, ISC),
    (
        "ISF",
        20_000,
        CATALOGUE,
        events(
            "",
            "Event {i}\n Date Time Err RMS Latitude Longitude\n{t:%Y/%m/%d %T}.00{y:22.4f} {x:9.4f}\n"
            "Magnitude  Err\nmb     5.0",
        ),
    ),
    (
        "ndk",
        20_000,
        CATALOGUE,
        events(
            "",
            "PDE {t:%Y/%m/%d %T} {y:.2f} {x:.2f} 10 5 5 JAVA\nC{i}\nCENTROID: 1 0 2 0 3 0 4 0 FREE S\n24\n"
            "V10 1 2 3 4 5 6 7 8 9 1.5 1 2 3 4 5 6",
        ),
    ),
    ("ZMAP", 20_000, CATALOGUE, events("", "{x:.3f} {y:.3f} {t:%Y %m %d} 5 10 {t:%H %M %S}")),
    ("two catalogues, merged", 20_000, '[catalogue]\nfile = ["input", "input"]\n', ISC),
    ("ShakeMap's fault text", 400, SCENARIO + 'rupture = "input"\n', fault_text),
    ("a finite-fault model", 2000, SCENARIO + 'rupture = "input"\n', finite_fault),
    (
        "station XML, of which one is used",
        2000,
        SCENARIO + 'observations = "input"\nwhere = { code = 0 }\n',
        events(
            "<stationlist>",
            "<station code='{i}' lon='110.4' lat='-7.4'><comp name='HNE'><acc value='9'/></comp></station>",
            "</stationlist>",
        ),
    ),
    ("DEM tiles", 20, SCENARIO + '[site]\ndem = "input*.tif"\n', tiles),
    (
        "a Surfer outline",
        20_000,
        SCENARIO + '[zones]\nfile = "input.bln"\n',
        lambda count, _: f"{count + 1},0\n" + "".join(f"{x},{y}\n" for x, y in ring(count)),
    ),
    ("polygons as WKT, with a lookup", 5000, SCENARIO + '[site]\nvs30 = "input"\nlookup = { Qa = 200 }\n', soil),
    (
        "villages, merged and joined to a table",
        2000,
        SCENARIO + '[zones]\nfile = "input"\nname = "WADMKC"\nwhere = { WADMPR = "A" }\n'
        '[damage]\ncurves = "khalfan-beta"\nexposure = "buildings.csv"\n',
        villages,
    ),
    (
        "NRML fragility",
        400,
        CURVES,
        events(
            "<nrml><fragilityModel><limitStates>a</limitStates>",
            "<fragilityFunction id='c{i}'><imls imt='PGA'>0.1 0.2</imls><poes ls='a'>0 1</poes></fragilityFunction>",
            "</fragilityModel></nrml>",
        ),
    ),
    ("a table of curves", 400, CURVES, events("class,measure,a_median,a_beta\n", "c{i},PGA,0.3,0.5")),
]


def seconds(job: str, make: Maker, count: int) -> float:
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch) / ("input.bln" if ".bln" in job else "input")
        path.write_text(make(count, path))
        (path.parent / "job.toml").write_text(JOB + job)
        return timed([ISOSEIS, "check", path.parent / "job.toml"], repeat=3).seconds


if __name__ == "__main__":
    print("`isoseis check`, with so many records and with ten times as many")
    for name, count, job, make in FORMATS:
        usual, large = seconds(job, make, count), seconds(job, make, 10 * count)
        show(f"{name}, {count}", f"{usual:.2f} s, {large:.2f} s: {large / usual:.1f} times")
