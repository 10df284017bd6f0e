"""The plugin in its hosts: the toolbox, batches, models, `qgis_process` and the plugin repository."""

import configparser
import json
import os
import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path
from unittest import mock

from support import (
    HOME,
    PLUGIN,
    PROGRAM,
    PROJECT,
    QUAKE,
    QUICK,
    ZIP,
    Case,
    Log,
    algorithm,
    context,
    core,
    fixture,
    kept,
    processing,
    record,
    window,
)

NAMES = {"scenario", "catalogue", "points", "survey", "import", "sources", "hazard", "fit", "damage", "run"}
NAMES |= {"microzonation", "ground_failure"}


class Hosts(Case):
    def set(self, key, value):
        self.addCleanup(PLUGIN.provider.refreshAlgorithms)
        self.addCleanup(core.QgsSettings().remove, key)
        core.QgsSettings().setValue(key, value)
        PLUGIN.provider.refreshAlgorithms()

    def test_the_choices_are_the_programs(self):
        self.assertEqual({own.name() for own in PLUGIN.provider.algorithms()}, NAMES)
        listed = [line.split()[:2] for line in self.command("models").splitlines()[1:]]
        for region in ["crust", "interface", "slab"]:
            options = algorithm("hazard").parameterDefinition(f"{region.upper()}_MODELS").options()
            self.assertEqual(options, [name for name, own in listed if own == region])
        for name in NAMES:
            for parameter in algorithm(name).parameterDefinitions():
                self.assertTrue(parameter.type() != "enum" or len(parameter.options()) > 1, (name, parameter.name()))

    def test_every_key_is_in_the_schema(self):
        schema = json.loads(self.command("schema"))
        fields = [field for kind in PLUGIN.provider.algorithms() for field in kind.createInstance().fields()]
        keys = {key for field in fields for key in field.feeds() if key and not key.startswith("--")}
        self.assertGreater(len(keys), 60)
        for key in keys:
            shape = schema
            for name in key.split("."):
                self.assertIn(name, shape["properties"], key)
                shape = shape["properties"][name]

    def test_in_indonesian(self):
        def labels():
            return {own.description() for name in NAMES for own in algorithm(name).parameterDefinitions()}

        english = labels()
        self.set("isoseis/language", "id")
        self.assertEqual(labels() & english, {"ShakeMap"})
        self.run_algorithm("scenario", **QUAKE)
        self.assertIsNotNone(PROJECT.layerTreeRoot().findGroup("Skenario gempa").findGroup("Peta"))
        self.refused("scenario", ["tidak", "Pada dialog: Magnitudo"], **QUAKE | {"MAGNITUDE": 64})
        self.assertNotIn("cannot be", "".join(self.log.errors))

    def test_without_the_program_it_says_how_to_get_it(self):
        other, old = shutil.which("true"), shutil.copy(shutil.which("true"), self.desk / "isoseis-old")
        for chosen, words in [(self.desk, "was not found"), (other, "was not found"), (old, "is not a release of")]:
            self.set("isoseis/program", str(chosen))
            self.assertEqual({own.name() for own in PLUGIN.provider.algorithms()}, NAMES)
            self.assertRegex(algorithm("hazard").canExecute()[1], f"{words}.*windows-x86_64.zip.*Settings")
            self.refused("scenario", [words], **QUAKE)

    def test_the_program_is_found_on_the_path_and_in_an_unpacked_zip(self):
        folder = self.desk / "isoseis-0.1.0-windows-x86_64/isoseis-0.1.0-windows-x86_64"
        folder.mkdir(parents=True)
        (folder / "isoseis").symlink_to(PROGRAM)
        with mock.patch.dict(os.environ, ISOSEIS_PROGRAM="", PATH=str(folder)):
            for chosen in ["", str(self.desk)]:
                self.set("isoseis/program", chosen)
                self.assertIn(str(folder), PLUGIN.provider.versionInfo())

    def test_in_a_batch(self):
        from processing.gui.BatchAlgorithmDialog import BatchAlgorithmDialog

        with mock.patch("processing.gui.BatchPanel.iface", window()):
            dialog = kept(BatchAlgorithmDialog(algorithm("scenario").create()))
            panel = dialog.mainWidget()
            panel.addRow()
            for row, magnitude in enumerate([6, 7]):
                values = {**QUAKE, "MAGNITUDE": magnitude, "KEYS": QUICK}
                for wrapper in filter(None, panel.wrappers[row]):
                    if (name := wrapper.parameterDefinition().name()) in values:
                        wrapper.setParameterValue(values[name], context())
                panel.tblParameters.cellWidget(row + 1, panel.parameter_to_column["OUTPUT"]).setValue(
                    f"{self.out}{row}"
                )
            dialog.runAlgorithm()
            while not dialog.runButton().isEnabled():
                core.QgsApplication.processEvents()
        for row, magnitude in enumerate([6, 7]):
            job = record(f"{self.out}{row}")["job"]
            self.assertEqual((job["scenario"]["magnitude"], len(job["models"]["crust"])), (magnitude, 3))
            self.assertEqual(set(job["scenario"]), {"magnitude", "lon", "lat", "depth", "region", "sigma", "rake"})
        self.assertEqual(len(PROJECT.layerTreeRoot().findGroups()), 2)

    def test_in_a_model(self):
        source, model = core.QgsProcessingModelChildParameterSource, core.QgsProcessingModelAlgorithm("chain")
        steps = {
            "scenario": {**QUAKE, "LOAD": False, "MAGNITUDE": source.fromExpression("6 + 0.5")},
            "damage": {"RASTER": source.fromChildOutput("scenario", "MAP"), "PRESET": "khalfan-lognormal"},
        }
        for name, values in steps.items():
            child = core.QgsProcessingModelChildAlgorithm(f"isoseis:{name}")
            child.setChildId(name)
            for key, value in {**values, "KEYS": QUICK}.items():
                child.addParameterSources(key, [value if isinstance(value, source) else source.fromStaticValue(value)])
            if name == "damage":
                output = core.QgsProcessingModelOutput("maps")
                output.setChildOutputName("OUTPUT")
                child.setModelOutputs({"maps": output})
            model.addChildAlgorithm(child)
        model.updateDestinationParameters()
        self.assertTrue(model.toFile(str(self.desk / "chain.model3")))
        saved = core.QgsProcessingModelAlgorithm()
        self.assertTrue(saved.fromFile(str(self.desk / "chain.model3")))
        (folder,) = saved.destinationParameterDefinitions()
        processing.run(saved, {folder.name(): str(self.out)}, feedback=Log(), context=context())
        shaking = Path(record(self.out)["job"]["import"]["rasters"]["PGA"]).parents[1]
        self.assertEqual(record(shaking)["job"]["scenario"]["magnitude"], 6.5)
        self.assertIn("exceed_collapse", [layer["name"] for layer in record(self.out)["layers"]])
        self.assertEqual([group.name() for group in PROJECT.layerTreeRoot().findGroups()], ["Damage to buildings"])

    def test_from_qgis_process(self):
        # Debian 12's wrapper adds flags that the program refuses.
        program = shutil.which("qgis_process.bin", path=str(Path(sys.executable).parent)) or "qgis_process"

        def process(*arguments):
            return subprocess.run([program, *arguments], capture_output=True, text=True, cwd=HOME)

        self.assertEqual(process("plugins", "enable", "isoseis_qgis").returncode, 0)
        given = {**QUAKE, "CRUST_MODELS": "BooreEtAl2014,AkkarEtAlRjb2014", "INTENSITY": "false", "KEYS": QUICK}
        given |= {"CLIP": fixture("damage/districts.geojson"), "OUTPUT": self.out}
        arguments = ["run", "isoseis:scenario", "--", *(f"{key}={value}" for key, value in given.items())]
        ran = process(*arguments)
        self.assertEqual(ran.returncode, 0, ran.stdout + ran.stderr)
        self.assert_as_command("""
            grid = { clip = "FIXTURES/damage/districts.geojson", cell = "2 km" }
            models.crust = ["BooreEtAl2014", "AkkarEtAlRjb2014"]
            scenario = { magnitude = 6.4, lon = 110.46, lat = -7.96, depth = 12 }
        """)
        ran = process(*arguments, "DIP=120")
        self.assertEqual((ran.returncode, "Traceback" in ran.stdout + ran.stderr), (1, False))
        self.assertIn("`scenario.dip` cannot be 120", ran.stderr)

    def test_the_zip_keeps_the_repositorys_rules(self):
        with zipfile.ZipFile(ZIP) as archive:
            files = {name.removeprefix("isoseis_qgis/"): archive.read(name).decode() for name in archive.namelist()}
        self.assertEqual({Path(name).suffix for name in files}, {".py", ".txt", ".md", ".svg", ""})
        self.assertIn("MIT", files["LICENSE"])
        metadata = configparser.ConfigParser()
        metadata.read_string(files["metadata.txt"])
        general = metadata["general"]
        needed = "name description version qgisMinimumVersion author email about tracker repository homepage"
        self.assertTrue(all(general[key] for key in needed.split()) and general["icon"] in files)
        self.assertEqual(self.command("--version").split(), [general["name"], general["version"]])
        for name, text in files.items():
            self.assertIsNone(re.search(r"PyQt[56]|shell=|(?<![.\w])(eval|exec)\(|os\.system", text), name)
