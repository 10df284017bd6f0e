"""The program reads what QGIS shows."""

import shutil

import numpy as np
from support import FIXTURES, PROJECT, QUAKE, Case, add, core, fixture, gdal, raster, record


def account(folder, role):
    return next(use for own in record(folder)["accounts"] for use in own["roles"] if use["role"] == role)


class Inputs(Case):
    def points(self):
        path = str(self.desk / "titik é.gpkg")
        for name, sql in [("first", "SELECT name FROM stations"), ("second", 'SELECT "PGA (g)" AS pga FROM stations')]:
            source = gdal.OpenEx(fixture("points/stations.csv"), open_options=CSV_AS_POINTS)
            mode = None if name == "first" else "update"
            gdal.VectorTranslate(
                path, source, SQLStatement=sql, layerName=name, accessMode=mode, dstSRS="EPSG:4326", reproject=False
            )
        return add(f"{path}|layername=second")

    def test_a_plain_layer_is_read_from_its_own_file(self):
        self.run_algorithm("points", POINTS=self.points(), VALUE="pga", CELL="1 km")
        self.assertEqual(record(self.out)["job"]["points"]["file"]["layer"], "second")
        self.assertFalse((self.out / "job-inputs").exists())

    def test_edits_that_are_not_saved(self):
        layer = self.points()
        layer.startEditing()
        layer.changeAttributeValue(1, layer.fields().indexOf("pga"), 1.25)
        self.run_algorithm("points", POINTS=layer, VALUE="pga", CELL="1 km")
        self.assertEqual(account(self.out, "pga")["max"], 1.25)
        layer.rollBack()

    def test_a_virtual_field(self):
        layer = self.points()
        layer.addExpressionField("pga * 0 + fid", core.QgsField("height", layer.fields().field("pga").type()))
        self.run_algorithm("points", POINTS=layer, VALUE="height", CELL="1 km")
        self.assertEqual(account(self.out, "height")["max"], layer.featureCount())

    def test_a_crs_that_was_set_in_qgis(self):
        layer = self.points()
        self.run_algorithm("points", POINTS=layer, VALUE="pga", CELL="1 km")
        west = account(self.out, "lon")["min"]
        layer.setCrs(core.QgsCoordinateReferenceSystem.fromProj("+proj=longlat +datum=WGS84 +pm=5"))
        self.run_algorithm("points", POINTS=layer, VALUE="pga", CELL="1 km")
        self.assertAlmostEqual(account(self.out, "lon")["min"], west + 5, 4)

    def test_nodata_that_was_set_in_qgis(self):
        layer = add(shutil.copy(FIXTURES / "yogyakarta/vs30-sketch.tif", self.desk), provider="gdal")
        self.run_algorithm("scenario", **QUAKE, VS30_LAYER=layer)
        whole = raster(self.out / "rasters/pga.tif")[1]
        layer.dataProvider().setUserNoDataValue(1, [core.QgsRasterRange(0, 400)])
        self.run_algorithm("scenario", **QUAKE, VS30_LAYER=layer)
        part = raster(self.out / "rasters/pga.tif")[1]
        self.assertGreater(account(self.out, "vs30")["min"], 400)
        self.assertLess((part > 0).sum(), (whole > 0).sum())
        np.testing.assert_array_equal(part[part > 0], whole[part > 0])

    def test_times_stay_as_they_are_shown(self):
        table = self.desk / "events.csv"
        table.write_text("time,x,y,depth,mag\n2020-01-01T01:00:00,110,-8,10,6\n2020-03-01T23:00:00Z,110.5,-8,10,6\n")
        layer = add(f"{table.as_uri()}?type=csv&xField=x&yField=y&crs=EPSG:4326", provider="delimitedtext")
        self.assertTrue(layer.fields().field("time").isDateOrTime())
        self.run_algorithm("catalogue", CATALOGUE=layer, CELL="5 km")
        times = account(self.out, "date")
        self.assertEqual((times["min"][:10], times["max"][:10]), ("2020-01-01", "2020-03-01"))

    def test_a_file_that_qgis_cannot_open(self):
        (events,) = (FIXTURES / "pitfalls/gcmt-ndk").glob("*.ndk")
        self.run_algorithm("catalogue", CATALOGUE=str(events), CELL="20 km")
        self.assertEqual(record(self.out)["accounts"][0]["file"], events.name)

    def test_a_click_and_an_extent_in_the_projects_crs(self):
        PROJECT.setCrs(core.QgsCoordinateReferenceSystem("EPSG:32749"))
        given = {"EPICENTRE": "440000,9120000 [EPSG:32749]", "EXTENT": "400000,480000,9100000,9160000 [EPSG:32749]"}
        self.run_algorithm("scenario", **QUAKE | given)
        job = record(self.out)["job"]
        np.testing.assert_allclose([job["scenario"]["lon"], job["scenario"]["lat"]], [110.455591, -7.960766], atol=1e-6)
        np.testing.assert_allclose(job["grid"]["bounds"], [110.092, -8.142, 110.819, -7.598], atol=2e-3)
        self.run_algorithm("scenario", **QUAKE | given, CRS="ProjectCrs")
        self.assertEqual(record(self.out)["grid"]["bounds"], [400000, 9100000, 480000, 9160000])

    def test_an_extent_across_180_degrees(self):
        given = {"EPICENTRE": "179.9,-17", "EXTENT": "770000,900000,8050000,8200000 [EPSG:32760]"}
        self.run_algorithm("scenario", **QUAKE | given)
        np.testing.assert_allclose(record(self.out)["grid"]["bounds"][::2], [179.53, 180.77], atol=0.03)


CSV_AS_POINTS = ["X_POSSIBLE_NAMES=lon", "Y_POSSIBLE_NAMES=lat", "AUTODETECT_TYPE=YES"]
