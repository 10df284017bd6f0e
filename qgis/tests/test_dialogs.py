"""A dialog fills in every field, where a script leaves most of them out. Both must ask for the same."""

from unittest import mock

from support import PLUGIN, QUAKE, QUICK, ROOT, Case, add, algorithm, csv_points, fixture, kept, window


class Dialogs(Case):
    def least(self):
        faults = add(fixture("bali-lombok/sources-sketch.geojson") + "|geometrytype=LineString").id()
        events = csv_points("tutorial/catalogue.csv", "longitude", "latitude").id()
        shaking = self.run_algorithm("scenario", **QUAKE, OUTPUT=str(self.desk / "shaking"))["MAP"]
        coarse = {"EXTENT": "115,116,-9,-8 [EPSG:4326]", "CELL": "0.5"}
        survey = {"SHAKING": "pga", "STATE": "damage", "STATES": "none,light,moderate,heavy"}
        return {
            "scenario": {**QUAKE, "MEASURES": ["PGA", "PGV"], "CRUST_MODELS": ["AkkarBommer2010", "BooreEtAl2014"]},
            "catalogue": {"CATALOGUE": events, "CELL": "20 km"},
            "points": {"POINTS": csv_points("points/stations.csv").id(), "VALUE": "PGA (g)", "CELL": "2 km"},
            "survey": {"SURVEY": csv_points("survey/intensities.csv").id(), "CELL": "2 km"},
            "import": {"SHAKEMAP": fixture("import/grid.xml")},
            "sources": {"CATALOGUE": events, "ZONES": add(fixture("tutorial/zones.geojson")).id()},
            "hazard": {"FAULTS": faults, "VS30": 300, **coarse},
            "microzonation": {"MICROTREMOR": csv_points("microzonation/microtremor.csv").id(), "CELL": "1 km"},
            "ground_failure": {"PGA": shaking, "MAGNITUDE": 6.4, "LIQUEFACTION": "zhu2015", "VS30": 250, "CTI": "9"},
            "fit": {"SURVEY": add(fixture("damage/survey.csv")).id(), **survey},
            "damage": {"RASTER": shaking, "PRESET": "khalfan-lognormal"},
            "run": {"JOB": str(ROOT / "configs/import.toml")},
        }

    def asked(self, name, parameters):
        self.run_algorithm(name, **parameters)
        return (self.out / algorithm(name).createInstance().RECORD).read_text(), self.log.warnings

    def test_fields_that_are_left_alone_change_nothing(self):
        from processing.gui.AlgorithmDialog import AlgorithmDialog

        least = self.least()
        self.assertEqual(set(least), {own.name() for own in PLUGIN.provider.algorithms()})
        for module in ["AlgorithmDialog", "ParametersPanel"]:
            patch = mock.patch(f"processing.gui.{module}.iface", window())
            self.addCleanup(patch.stop)
            patch.start()
        for name, given in least.items():
            with self.subTest(name):
                self.out = self.desk / name
                given = {**given, "KEYS": QUICK, "OUTPUT": str(self.out)}
                dialog = kept(AlgorithmDialog(algorithm(name).create()))
                dialog.setParameters(given)
                self.assertEqual(self.asked(name, dialog.createProcessingParameters()), self.asked(name, given))
