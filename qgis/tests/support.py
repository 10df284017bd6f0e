"""Starts headless QGIS with a profile of its own, and installs the plugin's zip in it."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
import unittest
import zipfile
from pathlib import Path
from unittest import mock

ROOT = Path(__file__).resolve().parents[2]
FIXTURES = ROOT / "fixtures"
HOME = Path(tempfile.mkdtemp())
PROGRAM = os.environ.setdefault("ISOSEIS_PROGRAM", str(ROOT / "target/release/isoseis"))
os.environ.update(QGIS_CUSTOM_CONFIG_PATH=str(HOME), XDG_RUNTIME_DIR=str(HOME), TZ="Asia/Jakarta")
os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
time.tzset()
ZIP, PLUGINS = HOME / "isoseis-qgis.zip", HOME / "profiles/default/python/plugins"
subprocess.run([sys.executable, ROOT / "qgis/pack.py", ZIP], check=True, capture_output=True)
with zipfile.ZipFile(ZIP) as archive:
    archive.extractall(PLUGINS)

import numpy as np  # noqa: E402
from osgeo import gdal  # noqa: E402
from qgis import core, gui  # noqa: E402
from qgis.PyQt import sip  # noqa: E402
from qgis.PyQt.QtCore import QSettings  # noqa: E402

gdal.UseExceptions()
QSettings.setDefaultFormat(QSettings.Format.IniFormat)
QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(HOME))
APPLICATION = core.QgsApplication([], True)
APPLICATION.initQgis()
sys.path += [str(PLUGINS), str(Path(core.QgsApplication.pkgDataPath(), "python/plugins"))]

import isoseis_qgis  # noqa: E402
import processing  # noqa: E402

processing.core.Processing.Processing.initialize()
PLUGIN = isoseis_qgis.classFactory(None)
PLUGIN.initProcessing()
PROJECT = core.QgsProject.instance()

QUAKE = {"MAGNITUDE": 6.4, "EPICENTRE": "110.46,-7.96 [EPSG:4326]", "DEPTH": 12, "CELL": "2 km"}
# What most tests do not look at takes most of the time.
QUICK = 'output.products = ["rasters", "qgis"]'


class Log(core.QgsProcessingFeedback):
    def __init__(self):
        super().__init__(False)
        self.lines, self.warnings, self.errors, self.progress_seen = [], [], [], []

    def pushInfo(self, text):
        self.lines.append(text)

    pushConsoleInfo = setProgressText = pushInfo

    def pushWarning(self, text):
        self.warnings.append(text)

    def reportError(self, text, fatal=False):
        self.errors.append(text)

    @property
    def text(self):
        return "\n".join(self.lines).replace("\u00a0", " ")


def algorithm(name):
    return core.QgsApplication.processingRegistry().algorithmById(f"isoseis:{name}")


def context():
    made = core.QgsProcessingContext()
    made.setProject(PROJECT)
    return made


def kept(widget):
    """Outside QGIS's window nothing owns a dialog, and Python would free its parts in an order that crashes."""
    sip.transferto(widget, APPLICATION)
    return widget


def window():
    """As much of QGIS's as a dialog needs."""
    made = mock.Mock(mainWindow=lambda: None, activeLayer=lambda: None)
    made.mapCanvas.return_value, made.browserModel.return_value = (
        kept(gui.QgsMapCanvas()),
        kept(gui.QgsBrowserGuiModel()),
    )
    return made


def fixture(name):
    return str(FIXTURES / name)


def add(source, name="layer", provider="ogr"):
    layer = core.QgsRasterLayer(source, name) if provider == "gdal" else core.QgsVectorLayer(source, name, provider)
    assert layer.isValid(), source
    return PROJECT.addMapLayer(layer)


def csv_points(name, x="lon", y="lat"):
    """As the dialog for delimited text loads it."""
    address = f"{(FIXTURES / name).as_uri()}?type=csv&xField={x}&yField={y}&crs=EPSG:4326&detectTypes=yes"
    return add(address, Path(name).stem, "delimitedtext")


def in_memory(layer, name):
    copy = layer.materialize(core.QgsFeatureRequest())
    copy.setName(name)
    return PROJECT.addMapLayer(copy)


def selected(layer, expression):
    layer.selectByExpression(expression)
    assert 0 < layer.selectedFeatureCount() < layer.featureCount()
    return core.QgsProcessingFeatureSourceDefinition(layer.id(), True)


def record(folder):
    return json.loads(Path(folder, "run.json").read_text())


def raster(path):
    dataset = gdal.Open(str(path))
    return dataset.GetGeoTransform(), dataset.ReadAsArray()


def contents(folder):
    """But for what a cancelled run keeps to go on from, and QGIS's statistics."""
    files = (path for path in folder.rglob("*") if path.is_file() and not path.name.endswith(".aux.xml"))
    kept = (path for path in files if not path.relative_to(folder).parts[0].startswith(".iso"))
    return {str(path.relative_to(folder)): hash(path.read_bytes()) for path in kept}


class Case(unittest.TestCase):
    def setUp(self):
        self.desk = Path(tempfile.mkdtemp(dir=HOME), "Peta gempa é ü 東 'x' & #1 100%")
        self.desk.mkdir()
        self.out = self.desk / "hasil"
        self.addCleanup(PROJECT.clear)

    def run_algorithm(self, name, **parameters):
        self.log = Log()
        self.log.progressChanged.connect(self.log.progress_seen.append)
        parameters = {"OUTPUT": str(self.out), "KEYS": QUICK, **parameters}
        results = processing.run(f"isoseis:{name}", parameters, feedback=self.log, context=context())
        self.assertEqual(self.log.errors, [])
        return results

    def refused(self, name, words, **parameters):
        with self.assertRaises(core.QgsProcessingException) as caught:
            self.run_algorithm(name, **parameters)
        said = "\n".join([str(caught.exception), *self.log.errors])
        self.assertNotIn("Traceback", said)
        for word in words:
            self.assertIn(word, said)
        return said

    def command(self, *arguments):
        ran = subprocess.run([PROGRAM, *map(str, arguments)], cwd=self.desk, capture_output=True, text=True, env=CLEAN)
        self.assertEqual(ran.returncode, 0, ran.stderr)
        return ran.stdout

    def assert_as_command(self, job, *sets):
        """The plugin's maps are those of a job that was written by hand, and those of the job that it left."""
        if "\n" in str(job):
            (self.desk / "own.toml").write_text(job.replace("FIXTURES", str(FIXTURES)))
            job = self.desk / "own.toml"
        self.command("run", job, "-o", "own", "--only=rasters", *(f"--set={key}" for key in sets))
        self.assert_same_maps(self.desk / "own")
        if (self.out / "job.toml").exists():
            moved = shutil.copytree(self.out, self.desk / "moved")
            self.command("run", moved / "job.toml", "-o", "again", "--only=rasters")
            self.assert_same_maps(self.desk / "again")

    def assert_same_maps(self, folder):
        names = [layer["name"] for layer in record(folder)["layers"]]
        self.assertEqual([layer["name"] for layer in record(self.out)["layers"]], names)
        for name in names:
            (grid, ours), (its_grid, theirs) = (raster(next(own.rglob(f"{name}.tif"))) for own in (self.out, folder))
            np.testing.assert_allclose(grid, its_grid, rtol=1e-12)
            np.testing.assert_array_equal(ours, theirs, name)
        self.assertGreater(len(np.unique(raster(next(folder.rglob(f"{names[0]}.tif")))[1])), 10)


# A QGIS from conda names its own PROJ's data, which are not the program's.
CLEAN = {name: value for name, value in os.environ.items() if not name.startswith(("PROJ_", "GDAL_", "CPL_"))}
