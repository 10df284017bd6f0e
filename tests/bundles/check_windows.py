"""`make test-windows`: the unpacked zip under Wine. The only server here is the check's own, on loopback."""

import http.server
import json
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
import time
import unittest
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from compare import JOBS, ROOT, difference, references, vector

LINUX, ZIP = sys.argv[1:3]
WINE = str(ROOT / "scripts/wine")
SCRATCH = tempfile.TemporaryDirectory()
DESK = Path(SCRATCH.name)
HOME = DESK / "Program André" / Path(ZIP).stem
PROGRAM = str(HOME / "isoseis.exe")
WITH_NETCDF = str(DESK / "netcdf/isoseis.exe")
SCENARIO = """
[grid]
bounds = [110.0, -8.2, 110.8, -7.5]
cell = 0.02
[site]
vs30 = 400
[models]
crust = "BooreEtAl2014"
[scenario]
magnitude = 6.4
lon = 110.4
lat = -7.9
depth = 10
"""
Ran = subprocess.CompletedProcess[str]


def setUpModule() -> None:
    with zipfile.ZipFile(ZIP) as archive:
        archive.extractall(HOME.parent)
    references(LINUX, DESK / "linux")
    (DESK / "other").mkdir()
    for source, made, flag in [("hold.c", "hold.exe", "-municode"), ("driver.c", "other/gdal_Other.dll", "-shared")]:
        subprocess.run(
            ["x86_64-w64-mingw32-gcc", flag, Path(__file__).with_name(source), "-o", DESK / made], check=True
        )
    # HDF5 calls a function of the C library that Wine 8 lacks. In a copy for netCDF's tests, its like stands in.
    (hdf5,) = Path(shutil.copytree(HOME, Path(WITH_NETCDF).parent)).glob("hdf5-*.dll")
    hdf5.write_bytes(hdf5.read_bytes().replace(b"feholdexcept", b"fegetenv\0\0\0\0"))
    # While one program runs, Wine's services stay up. They would else start for each, and keep its pipes open.
    keeper = subprocess.Popen([WINE, "cmd"], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
    assert keeper.stdout and keeper.stdout.readline()
    unittest.addModuleCleanup(SCRATCH.cleanup)
    unittest.addModuleCleanup(keeper.__exit__, None, None, None)


def windows(path: Path) -> str:
    return "Z:" + str(path).replace("/", "\\")


def contents(folder: Path) -> dict[str, bytes]:
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


def wait_for(path: Path, lines: int) -> None:
    deadline = time.monotonic() + 120
    while not path.exists() or path.read_bytes().count(b"\n") < lines:
        assert time.monotonic() < deadline, f"{path} never came"
        time.sleep(0.005)


@contextmanager
def held(path: Path) -> Iterator[None]:
    command = [WINE, str(DESK / "hold.exe"), windows(path)]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as holder:
        assert holder.stdout and holder.stdout.readline().strip() == b"held"
        yield


class Case(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(tempfile.mkdtemp(dir=DESK))
        self.out = self.folder / "out"
        (self.folder / "job.toml").write_text(SCENARIO)

    def isoseis(self, *arguments: str, status: int = 0, program: str = PROGRAM, **variables: str) -> Ran:
        command, environment = [WINE, program, *arguments], os.environ | variables
        # Not pipes, which a service that Wine starts meanwhile would keep open.
        paths = [DESK / "stdout", DESK / "stderr"]
        with paths[0].open("wb") as stdout, paths[1].open("wb") as stderr:
            ended = subprocess.call(command, cwd=self.folder, env=environment, stdout=stdout, stderr=stderr)
        ran = Ran(command, ended, *(path.read_text(encoding="utf-8") for path in paths))
        self.assertEqual(ran.returncode, status, ran.stderr)
        return ran

    def scenario(self, *more: str, status: int = 0, **variables: str) -> Ran:
        return self.isoseis("run", "job.toml", "-o", "out", *more, status=status, program=PROGRAM, **variables)

    def start(self, *more: str) -> subprocess.Popen[bytes]:
        command = [WINE, PROGRAM, "run", "job.toml", "-o", "out", *more]
        return subprocess.Popen(command, cwd=self.folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)


class Values(Case):
    def test_the_zip_has_one_folder_with_its_licences(self) -> None:
        self.assertEqual(list(HOME.parent.iterdir()), [HOME])
        for name in ["README.txt", "vcruntime140.dll", "licences/libraries/geos.txt", "licences/rust-crates.txt"]:
            self.assertGreater((HOME / name).stat().st_size, 500, name)

    def test_every_job_gives_the_values_of_linux(self) -> None:
        (DESK / "other/proj.db").write_text("not a database")
        foreign = dict.fromkeys(["PROJ_LIB", "PROJ_DATA", "GDAL_DATA", "GDAL_DRIVER_PATH"], windows(DESK / "other"))
        for job in JOBS:
            for name, variables in [("plain", {}), ("foreign", foreign)]:
                with self.subTest(job=job.stem, variables=name):
                    out = self.folder / name / job.stem
                    arguments = ["run", windows(job), "-o", windows(out), *vector(job)]
                    self.isoseis(*arguments, status=0, program=PROGRAM, **variables)
                    worst, count = difference(DESK / "linux" / job.stem, out)
                    print(f"\n{job.stem}, {name}: {count} numbers, within {100 * worst:.5f} %", end="", flush=True)

    def test_netcdf_gives_the_values_of_linux(self) -> None:
        sketch, grid = ROOT / "fixtures/yogyakarta/vs30-sketch.tif", self.folder / "vs30.nc"
        subprocess.run(["gdal_translate", "-q", "-co", "FORMAT=NC4", sketch, grid], check=True)
        arguments = ["run", "job.toml", "--set", "site.vs30=vs30.nc", "-o"]
        subprocess.run([LINUX, *arguments, "linux"], cwd=self.folder, check=True, capture_output=True)
        self.isoseis(*arguments, "out", program=WITH_NETCDF)
        difference(self.folder / "linux", self.out)

    def test_json_messages_are_whole_lines_of_utf_8(self) -> None:
        ran = self.scenario("--messages=json", "--language=id", "--set", "grid.clip=André 地震.shp", status=2)
        *_, error = map(json.loads, ran.stderr.splitlines())
        self.assertIn("André 地震.shp tidak ada", error["cause"])

    def test_a_zip_that_was_half_unpacked_is_named_as_the_cause(self) -> None:
        part = Path(shutil.copytree(HOME, self.folder / "part", ignore=shutil.ignore_patterns("proj.db")))
        arguments = ["run", "job.toml", "--set", "grid.crs=EPSG:32749"]
        self.assertIn("unpack all of it", self.isoseis(*arguments, status=1, program=str(part / "isoseis.exe")).stderr)


class Paths(Case):
    def same_in(self, folder: Path, name: str) -> None:
        """`name` is the folder as Windows is told it."""
        for kind in ["damage", "sheet"]:
            self.isoseis("init", kind, name)
            subprocess.run([LINUX, "init", kind, folder], check=True, capture_output=True)
        zones = Path(tempfile.mkdtemp(dir=DESK))
        subprocess.run(["ogr2ogr", zones / "zones.shp", ROOT / "fixtures/province/regencies.geojson"], check=True)
        with zipfile.ZipFile(folder / "zona é.zip", "w") as archive:
            for part in zones.glob("zones.*"):
                archive.write(part, "isi/" + part.name)
        (folder / "ubin").mkdir()
        for tiles in ["ubin", "."]:
            shutil.copy(ROOT / "fixtures/bali-lombok/vs30-sketch.tif", folder / tiles / "tanah é.tif")
        linux = Path(tempfile.mkdtemp(dir=DESK))
        bali = SCENARIO.replace("110.0, -8.2, 110.8, -7.5", "115.0, -8.7, 115.6, -8.1").replace("110.4", "115.3")
        (folder / "tiles.toml").write_text(bali.replace("vs30 = 400", 'dem = ["ubin/*.tif"]'))
        (folder / "raster.toml").write_text(bali.replace("400", '"tanah é.tif"'), encoding="utf-8")
        zipped = SCENARIO.replace("bounds = [110.0, -8.2, 110.8, -7.5]", 'clip = "zona é.zip"')
        (folder / "zipped.toml").write_text(zipped.replace("110.4", "107.6"), encoding="utf-8")
        for kind in ["damage", "sheet", "tiles", "raster", "zipped"]:
            flags = ["--set", "output.layout=folders", "--set", f"output.vector={'gpkg' if kind == 'sheet' else 'shp'}"]
            command = [LINUX, "run", str(folder / f"{kind}.toml"), "-o", str(linux / kind), *flags]
            subprocess.run(command, check=True, capture_output=True)
            # The second run replaces the first's files.
            for _ in range(2 if kind == "raster" else 1):
                self.isoseis("run", f"{name}\\{kind}.toml", "-o", f"{name}\\hasil {kind}", *flags)
            difference(linux / kind, folder / f"hasil {kind}")

    def test_accents_spaces_and_more_than_260_characters(self) -> None:
        folder = self.folder.joinpath(*["Peta gempa André 地震 " + "x" * 40] * 5)
        self.assertGreater(len(windows(folder)), 300)
        self.same_in(folder, windows(folder))

    def test_a_path_that_is_marked_as_long(self) -> None:
        self.same_in(self.folder / "peta", "\\\\?\\" + windows(self.folder / "peta"))

    def test_a_share(self) -> None:
        # Wine takes this local folder for the share, and connects to nothing.
        share = ROOT / "target/wine/dosdevices/unc/stand-in/peta"
        share.parent.mkdir(parents=True, exist_ok=True)
        share.unlink(missing_ok=True)
        share.symlink_to(self.folder)
        self.addCleanup(share.unlink)
        for parts in [["André"], ["y" * 60] * 5]:
            self.same_in(self.folder.joinpath(*parts), "\\".join(["\\\\stand-in\\peta", *parts]))

    def test_the_hint_of_init_is_quoted_for_cmd_and_powershell(self) -> None:
        self.assertIn('isoseis run "peta André\\scenario.toml"', self.isoseis("init", "scenario", "peta André").stdout)
        self.assertIn("isoseis run peta\\scenario.toml", self.isoseis("init", "scenario", "peta").stdout)


class Files(Case):
    LONG = ["--only", "rasters", "--set", "grid.cell=0.0002", "--threads", "1"]

    def test_a_file_that_is_held_open_leaves_all_as_they_were(self) -> None:
        self.scenario()
        before = contents(self.out)
        for name in ["pga.tif", "report.html", "run.json"]:
            with held(self.out / name):
                said = self.scenario("--set", "scenario.magnitude=7", status=1).stderr
            for words in [name, "close it in QGIS", "as they were"]:
                self.assertIn(words, said)
            self.assertEqual(contents(self.out), before)
        self.scenario("--set", "scenario.magnitude=7")
        self.assertNotEqual(contents(self.out)["pga.tif"], before["pga.tif"])
        self.assertFalse((self.out / ".isoseis").exists())

    def test_a_file_that_is_held_for_a_moment_is_waited_for(self) -> None:
        self.scenario()
        with held(self.out / "pga.tif"):
            run = self.start("--set", "scenario.magnitude=7")
            wait_for(self.out / ".isoseis/pending.json", 0)
            time.sleep(0.5)
            self.assertIsNone(run.poll())
        self.assertEqual(run.wait(), 0)

    def test_a_failed_clean_up_does_not_fail_the_run(self) -> None:
        stray = self.out / ".isoseis/scanned"
        stray.parent.mkdir(parents=True)
        stray.touch()
        with held(stray):
            self.scenario()
        self.assertEqual([path.name for path in stray.parent.iterdir()], ["scanned"])
        self.scenario()
        self.assertFalse(stray.parent.exists())

    def test_a_second_run_is_refused_and_a_killed_one_stops_nothing(self) -> None:
        with self.start(*self.LONG) as run:
            wait_for(self.out / ".isoseis/tiles/journal", 3)
            run.send_signal(signal.SIGSTOP)  # So that it cannot finish meanwhile.
            try:
                self.assertIn("another run", self.scenario(status=1).stderr)
            finally:
                run.kill()
        self.assertIn("carrying on", self.scenario(*self.LONG).stderr)
        self.assertFalse((self.out / ".isoseis").exists())
        self.isoseis("run", "job.toml", "-o", "unbroken", *self.LONG)
        self.assertTrue(contents(self.out)["pga.tif"] == contents(self.folder / "unbroken")["pga.tif"])


class Network(Case):
    """Each case calls the server when it is allowed to, which shows that the guard is what stops it."""

    def setUp(self) -> None:
        super().setUp()
        calls = self.calls = list[str]()

        class Handler(http.server.BaseHTTPRequestHandler):
            def do_GET(self) -> None:
                calls.append(self.path)
                self.send_error(404)

            do_HEAD = do_GET

            def log_message(self, *_: object) -> None:
                pass

        server = http.server.HTTPServer(("127.0.0.1", 0), Handler)
        threading.Thread(target=server.serve_forever, daemon=True).start()
        self.addCleanup(server.server_close)
        self.addCleanup(server.shutdown)
        self.address = f"http://127.0.0.1:{server.server_port}"

    def only_with_the_flag(self, setting: str, program: str, **variables: str) -> None:
        variables |= {"no_proxy": "127.0.0.1", "NO_PROXY": "127.0.0.1"}
        for flags in [[], ["--allow-network"]]:
            self.calls.clear()
            self.isoseis("run", "job.toml", "--set", setting, *flags, status=2, program=program, **variables)
            self.assertEqual(bool(self.calls), bool(flags))

    def test_a_vrt_reaches_the_network_only_with_the_flag(self) -> None:
        url = f"{self.address}/a.tif"
        for source in [
            url,
            f"/vsicurl/{url}",
            f"/vsicurl_streaming/{url}",
            f"/vsicurl?proxy={self.address}&amp;url={url}",
            f"/vsizip//vsicurl?proxy={self.address}&amp;url={self.address}/a.zip/a.tif",
            f'NETCDF:"{self.address}/a.nc":z',
        ]:
            with self.subTest(source=source):
                (self.folder / "vs30.vrt").write_text(
                    "<VRTDataset rasterXSize='9' rasterYSize='9'><SRS>EPSG:4326</SRS>"
                    "<GeoTransform>110,0.1,0,-7.4,0,-0.1</GeoTransform><VRTRasterBand dataType='Float32' band='1'>"
                    f"<SimpleSource><SourceFilename>{source}</SourceFilename></SimpleSource>"
                    "</VRTRasterBand></VRTDataset>"
                )
                self.only_with_the_flag("site.vs30=vs30.vrt", WITH_NETCDF if "NETCDF" in source else PROGRAM)

    def test_proj_fetches_a_grid_only_with_the_flag(self) -> None:
        crs = "+proj=utm +zone=49 +south +ellps=bessel +nadgrids=shift.tif +type=crs"
        self.only_with_the_flag(f'grid.crs="{crs}"', PROGRAM, PROJ_NETWORK="ON", PROJ_NETWORK_ENDPOINT=self.address)


if __name__ == "__main__":
    LINUX = os.path.abspath(LINUX)
    unittest.main(argv=[sys.argv[0], *sys.argv[3:]], verbosity=2)
