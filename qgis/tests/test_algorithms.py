"""Every algorithm gives the command's values."""

import json
import shutil
from pathlib import Path

from support import FIXTURES, PROJECT, QUICK, ROOT, Case, add, core, csv_points, fixture, in_memory, record, selected

CONFIGS = ROOT / "configs"
YOGYAKARTA = {"MAGNITUDE": 6.4, "EPICENTRE": "110.46,-7.96", "DEPTH": 12, "RAKE": 177, "STRIKE": 48, "DIP": 87}
YOGYAKARTA |= {"LENGTH": 20, "WIDTH": 12, "TOP": 6, "VS30": 600, "CELL": "1 km"}
YOGYAKARTA |= {"VS30_LAYER": fixture("yogyakarta/vs30-sketch.tif"), "EXTENT": "109.9,111,-8.35,-7.45 [EPSG:4326]"}
BANTUL = YOGYAKARTA | {"CRUST_MODELS": ["BooreEtAl2014", "AkkarEtAlRjb2014"], "VS30": None, "EXTENT": None}
BANTUL |= {"CLIP": fixture("damage/districts.geojson"), "INTENSITY": False}
MICROTREMOR, SHAKEMAP = fixture("microzonation/microtremor.csv"), fixture("import/grid.xml")


class Algorithms(Case):
    def test_scenario(self):
        models = ["CampbellBozorgnia2008", "AkkarBommer2010", "AkkarEtAlRjb2014", "BooreEtAl2014"]
        layer = add(YOGYAKARTA["VS30_LAYER"], provider="gdal")
        given = {"VS30_LAYER": layer.id(), "CRUST_MODELS": models, "MEASURES": ["PGA", "PGV", "SA(0.2)", "SA(1.0)"]}
        results = self.run_algorithm("scenario", **YOGYAKARTA | given, KEYS="", SHEET="A4", MAKER='Dinas "PU" \\ é')
        self.assert_as_command(CONFIGS / "scenario.toml", "grid.cell=1 km")
        self.assertEqual(Path(results["MAP"]).name, "pga.tif")
        self.assertTrue(all(Path(results[name]).is_file() for name in ["REPORT", "PROJECT", "JOB"]))
        self.assertTrue((self.out / "sheets/mmi_sheet.pdf").is_file())
        self.assertEqual(self.log.progress_seen, sorted(self.log.progress_seen))
        self.assertGreater(len(set(self.log.progress_seen)), 2)
        self.assertRegex(self.log.text, r"vs30-sketch.tif.*\n +vs30 ")
        self.assertEqual(results["WARNINGS"], len(self.log.warnings))
        self.assertIn("600", "".join(self.log.warnings))

    def test_scenario_with_observations(self):
        given = {"OBSERVATIONS": csv_points("conditioned/observations.csv"), "UNIT": "g", "MEASURES": "PGA,PGV"}
        self.run_algorithm("scenario", **YOGYAKARTA, **given, CRUST_MODELS=["BooreEtAl2014", "AkkarEtAlRjb2014"])
        self.assert_as_command(CONFIGS / "conditioned.toml", "grid.cell=1 km")

    def test_scenario_of_a_selected_fault_in_a_filtered_province(self):
        fault = selected(add(fixture("province/faults.geojson")), "name = 'Lembang'")
        province = add(fixture("province/regencies.geojson"))
        province.setSubsetString("WADMPR = 'Jawa Barat'")
        given = {"RUPTURE": fault, "CLIP": province, "ZONES": province.id(), "ZONE_NAME": "WADMKK", "CELL": "2 km"}
        results = self.run_algorithm("scenario", MAGNITUDE=6.8, INTENSITY=False, **given, KEYS="")
        self.assert_as_command(CONFIGS / "province.toml", "grid.cell=2 km")
        self.assertEqual((self.out / "tables/zones.csv").read_text(), (self.desk / "own/zones.csv").read_text())
        self.assertEqual(core.QgsVectorLayer(results["ZONE_FIGURES"]).featureCount(), province.featureCount())

    def test_catalogue(self):
        given = {"FROM": "2010-01-01", "TO": "2018-12-31", "MIN_MAGNITUDE": 5, "SHALLOW": "interface", "VS30": 300}
        given |= {"INTERFACE_MODELS": ["YoungsEtAl1997SInter"], "SLAB_MODELS": ["YoungsEtAl1997SSlab"]}
        given |= {"CRUST_MODELS": [], "RELATION": "wald1999", "EXTENT": "105,106.8,-7.4,-5.8", "CELL": "2 km"}
        events = csv_points("catalogue/synthetic-events.csv", "longitude", "latitude")
        self.run_algorithm("catalogue", CATALOGUE=events, **given)
        self.assert_as_command(CONFIGS / "catalogue.toml", "grid.cell=2 km", "site.vs30=300")
        self.assertEqual((self.out / "tables/events.csv").exists(), (self.desk / "own/events.csv").exists())

    def test_points(self):
        points = in_memory(csv_points("points/stations.csv"), "Titik ukur: 1/2")
        self.run_algorithm("points", POINTS=points.id(), VALUE="PGA (g)", CELL="500 m")
        self.assert_as_command(CONFIGS / "points.toml", "grid.cell=500 m")

    def test_survey(self):
        stations = ["YOGI", 240, 0.262, 10, None, "", "BJI", "240", "0.028", "90", "", ""]
        given = {"CONVERSION": "calibrate", "MAGNITUDE": 6.4, "DEPTH": 12, "RAKE": 177, "STATIONS": stations}
        given |= {"CRUST_MODELS": ["CampbellBozorgnia2008", "AkkarBommer2010", "AkkarEtAlRjb2014"], "CELL": "1 km"}
        given |= {"EXTENT": "109.9,111,-8.25,-7.45", "KEYS": f"{QUICK}\n[survey]\ntop = 6 # km"}
        self.run_algorithm("survey", SURVEY=csv_points("survey/intensities.csv"), VALUE="mmi", **given)
        own = "[{ distance = 10, vs30 = 240, pga = 0.262 }, { distance = 90, vs30 = 240, pga = 0.028 }]"
        self.assert_as_command(CONFIGS / "survey.toml", "grid.cell=1 km", f"survey.stations={own}")

    def test_survey_with_its_defaults(self):
        self.run_algorithm("survey", SURVEY=fixture("survey/intensities.csv"), CELL="1 km")
        self.assert_as_command('grid.cell = "1 km"\nsurvey.file = "FIXTURES/survey/intensities.csv"')

    def test_import(self):
        self.run_algorithm("import", SHAKEMAP=shutil.copy(FIXTURES / "import/grid.xml", self.desk))
        self.assert_as_command(CONFIGS / "import.toml")

    def test_hazard(self):
        sources = add(fixture("bali-lombok/sources-sketch.geojson") + "|geometrytype=LineString")
        areas = add(fixture("bali-lombok/sources-sketch.geojson") + "|geometrytype=Polygon")
        given = {"CRUST_MODELS": ["SadighEtAl1997", "AbrahamsonSilva1997", "BooreAtkinson2008"], "CELL": "8 km"}
        given |= {"INTERFACE_MODELS": ["YoungsEtAl1997SInter", "AtkinsonBoore2003SInter"], "MAX_DISTANCE": 400}
        given |= {"SLAB_MODELS": ["YoungsEtAl1997SSlab", "AtkinsonBoore2003SSlab"], "RETURN_PERIODS": "2% in 50 years"}
        given |= {"CLIP": fixture("bali-lombok/islands.geojson"), "VS30_LAYER": fixture("bali-lombok/vs30-sketch.tif")}
        self.run_algorithm("hazard", FAULTS=sources, MORE_SOURCES=[areas], CODE="sni-1726-2012", ROCK_VS30=800, **given)
        self.assert_as_command(CONFIGS / "hazard.toml", "grid.cell=8 km", "locations=")
        self.assertIn("fv_code_2475y.tif", [Path(layer.source()).name for layer in PROJECT.mapLayers().values()])

    def test_fit_and_damage(self):
        given = {"SHAKING": "pga", "STATE": "damage", "STATES": "none,light,moderate,heavy", "BY": "class"}
        fitted = self.run_algorithm("fit", SURVEY=in_memory(add(fixture("damage/survey.csv")), "survey"), **given)
        flags = ["--intensity=pga", "--state=damage", "--states=none,light,moderate,heavy", "--by=class"]
        self.command("fit", FIXTURES / "damage/survey.csv", *flags, "-o", "fit")
        self.assertEqual(Path(fitted["CURVES"]).read_text(), (self.desk / "fit/curves.toml").read_text())
        self.assertIn('<img src="curves_masonry.png"', Path(fitted["REPORT"]).read_text())

        given = {"EXTENT": "110.2,110.6,-8.05,-7.75", "CRUST_MODELS": ["BooreEtAl2014", "AkkarEtAlRjb2014"]}
        shaking = self.run_algorithm("scenario", **YOGYAKARTA | given, OUTPUT=str(self.desk / "shaking"))
        self.out = self.desk / "damage"
        given = {"RASTER": shaking["MAP"], "SIGMA": shaking["MAP"].replace("pga.tif", "pga_sigma.tif")}
        given |= {"CURVES": fitted["CURVES"], "CLASSES": "masonry", "EXPOSURE": csv_points("damage/buildings.csv")}
        self.run_algorithm("damage", **given, ZONES=fixture("damage/districts.geojson"))
        self.assert_as_command("""
            import.rasters = { PGA = "shaking/rasters/pga.tif", PGA_sigma = "shaking/rasters/pga_sigma.tif" }
            zones.file = "FIXTURES/damage/districts.geojson"
            [damage]
            curves = "fit/curves.toml"
            classes = "masonry"
            sigma = true
            exposure = "FIXTURES/damage/buildings.csv"
        """)
        self.assertEqual((self.out / "tables/damage.csv").read_text(), (self.desk / "own/damage.csv").read_text())

    def test_source_model_and_its_hazard(self):
        self.command("init", "tutorial", ".")
        self.command("mmax", "traces.geojson", "-o", "faults.gpkg")
        flags = [
            "--decluster",
            "--mc=4.5",
            "--from=1985",
            "--to=2024",
            "--truncated",
            "--smooth=50",
            "-obackground.gpkg",
        ]
        table = self.command("recurrence", "catalogue.csv", "--zones", "zones.geojson", *flags)
        given = {"TRACES": in_memory(add(fixture("tutorial/traces.geojson")), "sesar"), "MC": 4.5, "TRUNCATED": True}
        given |= {"CATALOGUE": csv_points("tutorial/catalogue.csv", "longitude", "latitude"), "FROM": 1985, "TO": 2024}
        for _ in range(2):
            model = self.run_algorithm("sources", **given, ZONES=fixture("tutorial/zones.geojson"))
        self.assertEqual((self.out / "recurrence.csv").read_text(), table)
        (group,) = PROJECT.layerTreeRoot().findGroups()
        faults, points = (node.layer() for node in group.findLayers())
        self.assertEqual((faults.featureCount(), len(points.renderer().ranges())), (3, 5))

        given = {"FAULTS": faults, "BACKGROUND": model["BACKGROUND"], "AMPLIFICATION": False, "MEASURES": ["PGA"]}
        given |= {"CRUST_MODELS": "BooreEtAl2014", "INTERFACE_MODELS": "ZhaoEtAl2006SInter", "RETURN_PERIODS": 475}
        self.run_algorithm("hazard", **given, SLAB_MODELS="ZhaoEtAl2006SSlab", EXTENT="110,111,-8,-7.5", CELL=0.1)
        self.assert_as_command("""
            grid = { bounds = [110, -8, 111, -7.5], cell = 0.1 }
            models = { crust = "BooreEtAl2014", interface = "ZhaoEtAl2006SInter", slab = "ZhaoEtAl2006SSlab" }
            hazard = { sources = ["faults.gpkg", "background.gpkg"], return_periods = [475] }
        """)

    def layers(self):
        return [layer["name"] for layer in record(self.out)["layers"]]

    def test_kriging(self):
        self.run_algorithm("points", POINTS=MICROTREMOR, VALUE="f0", METHOD="kriging", CELL="200 m")
        self.assert_as_command(CONFIGS / "kriging.toml", "grid.cell=200 m")
        self.run_algorithm("survey", SURVEY=fixture("survey/intensities.csv"), METHOD="kriging", CELL="2 km")
        self.assertIn("mmi_error", self.layers())

    def test_microzonation(self):
        given = {"MICROTREMOR": csv_points("microzonation/microtremor.csv"), "THICKNESS": "vs30", "METHOD": "auto"}
        given |= {"BOREHOLES": add(fixture("microzonation/boreholes.csv")), "SPT": "ohta1978", "CELL": "200 m"}
        self.run_algorithm("microzonation", **given, MAGNITUDE=6.3, EPICENTRE="110.46,-7.96", DEPTH=12)
        self.assert_as_command(CONFIGS / "microzonation.toml", "grid.cell=200 m")

    def test_microzonation_of_the_ground_alone(self):
        given = {"MICROTREMOR": MICROTREMOR, "SEDIMENT_VS": 250, "CELL": "200 m"}
        self.run_algorithm("microzonation", **given)
        self.assert_as_command("""
            grid.cell = "200 m"
            site = { microtremor = "FIXTURES/microzonation/microtremor.csv", thickness = { vs = 250 } }
        """)
        self.refused("microzonation", ["Give only one of"], **given, THICKNESS="parolai2002")
        self.refused("microzonation", ["In the dialog: Magnitude"], **given, EPICENTRE="110.46,-7.96", DEPTH=12)
        self.run_algorithm("microzonation", BOREHOLES=fixture("microzonation/boreholes.csv"), CELL="200 m")
        self.assertEqual(self.layers(), ["vs30", "site_class"])

    def test_ground_failure_after_a_scenario(self):
        shaking = self.run_algorithm("scenario", **BANTUL, MEASURES="PGA,PGV", OUTPUT=str(self.desk / "shaking"))
        files = {"COAST": "coast.geojson", "RIVER": "rivers.geojson", "SLOPE": "slope.tif", "CTI": "cti.tif"}
        given = {f"{name}_LAYER": fixture(f"ground-failure/{file}") for name, file in files.items()}
        given |= {"WATER_TABLE_LAYER": csv_points("ground-failure/wells.csv"), "RAIN": 2500, "COVER": "30"}
        given |= {"ROCK_LAYER": add(fixture("ground-failure/geology.geojson")), "ROCK": "unit"}
        given |= {"KEYS": QUICK + '\nground_failure.rock.lookup = { Qa = "su", Tv = "py", Tl = "sc" }'}
        given |= {"PGA": shaking["RASTERS"][0], "PGV": shaking["RASTERS"][1], "VS30_LAYER": BANTUL["VS30_LAYER"]}
        given |= {"LIQUEFACTION": "zhu2017", "LANDSLIDE": "jessee2018", "PGV_UNIT": "cm/s"}
        self.refused("ground_failure", ["In the dialog: Magnitude"], **given)
        self.run_algorithm("ground_failure", **given, MAGNITUDE=6.4)
        rasters = f"import.rasters={{ PGA = {json.dumps(given['PGA'])}, PGV = {json.dumps(given['PGV'])} }}"
        without = ["scenario=", "models=", "grid=", "site.resample="]
        self.assert_as_command(CONFIGS / "ground-failure.toml", *without, rasters, "ground_failure.magnitude=6.4")

    def test_ground_failure_of_a_shakemap(self):
        given = {"SHAKEMAP": SHAKEMAP, "LANDSLIDE": "jibson2007", "SLOPE": 30}
        self.refused("ground_failure", ["In the dialog: Cohesion (kPa); Angle of friction (degrees)"], **given)
        given |= {"COHESION": "5", "FRICTION": 30, "SATURATION": 0}
        self.refused("ground_failure", ["In the dialog: Slope: one value"], **given | {"SLOPE": 120})
        self.refused("ground_failure", ["write “2,5” as in 2.5"], **given | {"COHESION": "2,5"})
        self.refused("ground_failure", ["with a layer"], **given, SLOPE_LAYER=fixture("ground-failure/slope.tif"))
        self.refused("ground_failure", ["Model of liquefaction; Model of landslides"], SHAKEMAP=SHAKEMAP)
        self.run_algorithm("ground_failure", **given)
        self.assert_as_command("""
            import.file = "FIXTURES/import/grid.xml"
            ground_failure = { landslide = "jibson2007", slope = 30, cohesion = 5, friction = 30, saturation = 0 }
        """)

    def test_the_hazard_index(self):
        self.run_algorithm("scenario", **BANTUL, INARISK="PGA")
        self.assert_as_command(CONFIGS / "inarisk.toml", "grid.cell=1 km", "site.resample=")
        rock = shutil.copy(self.out / "rasters/pga_rock.tif", self.desk)
        self.refused("import", ["In the dialog: ", "Vs30 or site classes"], RASTER=rock, INARISK="PGA")
        coarse = {"INARISK": "SA(1.0)", "MEASURES": "PGA", "EXTENT": "110,116,-9,-7.5", "CELL": "0.5"}
        for name, given in {
            "import": {"RASTER": rock, "INARISK": "PGA"},
            "catalogue": {"CATALOGUE": fixture("tutorial/catalogue.csv"), **coarse},
            "hazard": {"FAULTS": fixture("bali-lombok/sources-sketch.geojson"), "AMPLIFICATION": False, **coarse},
        }.items():
            with self.subTest(name):
                self.run_algorithm(name, **given, VS30=300)
                self.assertIn("hazard_index", " ".join(self.layers()))

    def test_any_job(self):
        self.run_algorithm("run", JOB=str(CONFIGS / "damage.toml"), KEYS=f'{QUICK}\ngrid.cell = "1 km"')
        self.assert_as_command(CONFIGS / "damage.toml", "grid.cell=1 km")
        self.assertIn("""'--set=grid.cell="1 km"'""", (self.out / "run-commands.txt").read_text())
        self.assertEqual(len(PROJECT.layerTreeRoot().findGroups()), 1)
