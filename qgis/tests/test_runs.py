"""Loading, running again, cancelling and failing."""

import os
import time
from pathlib import Path
from unittest import mock

from support import (
    APPLICATION,
    PLUGIN,
    PROJECT,
    QUAKE,
    Case,
    Log,
    add,
    algorithm,
    contents,
    context,
    core,
    fixture,
    record,
)


def tree(node=None):
    return [
        (child.name(), child.itemVisibilityChecked(), tree(child) if child.children() else child.layer().isValid())
        for child in (node or PROJECT.layerTreeRoot()).children()
    ]


def open_files(folder):
    paths = [os.path.realpath(path) for path in Path("/proc/self/fd").iterdir()]
    return [path for path in paths if path.startswith(str(folder))]


def shown(name):
    (layer,) = [layer for layer in PROJECT.mapLayers().values() if Path(layer.source()).name == name]
    return layer


def strongest():
    return shown("pga.tif").dataProvider().sample(core.QgsPointXY(110.46, -7.96), 1)[0]


class Runs(Case):
    def in_background(self, parameters, log):
        """As the dialog runs it."""
        own, ended, kept = algorithm("scenario"), [], context()
        task = core.QgsProcessingAlgRunnerTask(own, {**parameters, "OUTPUT": str(self.out)}, kept, log)
        task.executed.connect(lambda *outcome: ended.append(outcome))
        core.QgsApplication.taskManager().addTask(task)
        while not ended:
            APPLICATION.processEvents()
            time.sleep(0.01)
        return ended[0]

    def test_maps_are_styled_and_grouped_above_the_users_layers(self):
        add(fixture("damage/districts.geojson"), "mine")
        self.run_algorithm("scenario", **QUAKE, TITLE="Bantul <b>é</b> & 東", KEYS="")
        (title, _, groups), mine = tree()
        self.assertEqual((title, mine), ("Bantul <b>é</b> & 東", ("mine", True, True)))
        self.assertEqual([name for name, *_ in groups], ["Inputs", "Maps"])
        self.assertEqual([is_shown for _, is_shown, _ in groups[1][2]], [True, False, False])
        self.assertTrue(PROJECT.layerTreeRoot().findGroup("Maps").isMutuallyExclusive())
        self.assertTrue(all(layer.isValid() for layer in PROJECT.mapLayers().values()))
        legend = [(label, colour.name()) for label, colour in shown("mmi.tif").renderer().legendSymbologyItems()]
        self.assertIn(("VI  Strong", "#ffff00"), legend)
        self.assertTrue(shown("mmi_classes.shp").labelsEnabled())

    def test_warnings_are_pointed_out_in_the_window(self):
        with mock.patch("qgis.utils.iface") as window:
            self.run_algorithm("scenario", **QUAKE, VS30=400)
            window.messageBar().pushWarning.assert_not_called()
            self.run_algorithm("scenario", **QUAKE | {"MAGNITUDE": 9}, VS30=400)
            self.assertIn(f"Warnings: {len(self.log.warnings)}.", window.messageBar().pushWarning.call_args[0][1])

    def test_nothing_is_loaded_unless_asked_for(self):
        results = self.run_algorithm("scenario", **QUAKE, LOAD=False, OUTPUT="TEMPORARY_OUTPUT")
        self.assertEqual((tree(), Path(results["MAP"]).parents[1]), ([], Path(results["OUTPUT"])))

    def test_a_second_run_closes_the_first_and_takes_its_place(self):
        add(fixture("damage/districts.geojson"), "mine")
        self.assertTrue(self.in_background(QUAKE, Log())[0])
        add(str(self.out / "rasters/mmi.tif"), "added by hand", "gdal")
        before, count, log, held = strongest(), len(PROJECT.mapLayers()), Log(), []
        self.assertTrue(open_files(self.out))
        log.setProgressText = lambda _: held.append(open_files(self.out))
        self.assertTrue(self.in_background({**QUAKE, "MAGNITUDE": 7.2}, log)[0], log.errors)
        self.assertEqual((held[0], held[-1]), ([], []))
        self.assertEqual((len(tree()), len(PROJECT.mapLayers())), (2, count - 1))
        self.assertGreater(strongest(), 1.1 * before)

    def test_a_cancelled_run_leaves_the_earlier_maps(self):
        self.run_algorithm("scenario", **QUAKE)
        shown("pga.tif").renderer().setOpacity(0.25)
        before, layers, log = contents(self.out), tree(), Log()
        log.setProgressText = lambda _: log.cancel()
        _, results = self.in_background({**QUAKE, "CELL": "10 m"}, log)
        self.assertEqual((results, log.errors), ({}, []))
        self.assertIn("Cancelled", log.text)
        self.assertEqual((contents(self.out), tree()), (before, layers))
        self.assertEqual(shown("pga.tif").renderer().opacity(), 0.25)
        self.run_algorithm("scenario", **QUAKE | {"MAGNITUDE": 7})
        self.assertEqual(record(self.out)["job"]["scenario"]["magnitude"], 7)

    def test_bad_input_is_the_programs_message_and_loses_nothing(self):
        self.run_algorithm("scenario", **QUAKE)
        empty = add("Polygon?crs=EPSG:4326", "nothing drawn", "memory")
        before, layers = contents(self.out), tree()
        for change, words in [
            ({"MAGNITUDE": 64}, ["cannot be 64", "a moment magnitude", "In the dialog: Magnitude (Mw)"]),
            ({"MAGNITUDE": None}, ["`magnitude`", "In the dialog: Magnitude (Mw)"]),
            ({"MAGNITUDE": "6,4"}, ["a number, such as 6.4"]),
            ({"MAGNITUDE": float("nan")}, ["not a finite number"]),
            ({"EPICENTRE": "-7.96,110.46"}, ["swapped", "In the dialog: Epicentre"]),
            ({"EPICENTRE": "Bantul"}, ["“Bantul” is not a place"]),
            ({"EXTENT": "Java"}, ["“Java” is not an extent"]),
            ({"CELL": "250"}, ["for metres, write the unit", "In the dialog: Cell size"]),
            ({"CRS": "EPSG:999999"}, ["999999"]),
            ({"CRUST_MODELS": ["BooreEtAl2041"]}, ["did you mean `BooreEtAl2014`"]),
            ({"REGION": "mantle"}, ["the choices are crust, interface, slab"]),
            ({"CLIP": "nowhere.shp"}, ["“nowhere.shp”"]),
            ({"CLIP": empty}, ["nothing_drawn.gpkg", "In the dialog: Map only within"]),
            ({"KEYS": "just words"}, ["is not a key of a job"]),
            ({"KEYS": "grid.sell = 1"}, ["did you mean `cell`"]),
            ({"VS30_LAYER": shown("pga.tif").id()}, ["is an input, and this run would replace it"]),
        ]:
            with self.subTest(words[0]):
                change = {"VS30_LAYER": shown("pga.tif").id()} if "VS30_LAYER" in change else change
                self.refused("scenario", words, **QUAKE | change)
                self.assertEqual((contents(self.out), tree()), (before, layers))

    def test_every_algorithm_refuses_an_empty_form(self):
        for own in PLUGIN.provider.algorithms():
            with self.subTest(own.name()):
                self.assertRegex(self.refused(own.name(), []), "is needed|help: |Give ")

    def test_a_users_own_job_is_not_replaced(self):
        self.out.mkdir()
        (self.out / "job.toml").write_text("mine")
        self.refused("scenario", ["was not written by this plugin"], **QUAKE)
        self.assertEqual(list(contents(self.out).values()), [hash(b"mine")])
        self.refused("scenario", ["job.toml", "choose an output folder"], **QUAKE, OUTPUT=str(self.out / "job.toml"))

    def test_the_settings_of_qgiss_own_libraries_do_not_reach_the_program(self):
        with mock.patch.dict(os.environ, PROJ_LIB=str(self.desk), PROJ_DATA=str(self.desk), GDAL_SKIP="GTiff COG"):
            self.assertEqual(self.run_algorithm("scenario", **QUAKE, VS30=400)["WARNINGS"], 0)
