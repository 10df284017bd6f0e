"""Damage to buildings, from a map of shaking."""

from __future__ import annotations

from ..fields import Choice, Features, Field, File, Items, Raster
from ..form import Form
from ..job import Job
from ..words import tr
from . import shared
from .imported import complete_rasters, shaking
from .maps import JobMaps


class Damage(JobMaps):
    NAME = "damage"
    SECTION = "import"

    def displayName(self) -> str:
        return tr("Damage to buildings", "Kerusakan bangunan")

    def shortHelpString(self) -> str:
        return tr(
            "Maps the chance of each damage state, and counts the damaged buildings.\n"
            "The shaking is a raster, such as the PGA that another of these algorithms has made.\n"
            "The curves are a file from “Fit fragility curves”, one of OpenQuake's, or a table of medians and "
            "dispersions.\n"
            "Buildings may be points, footprints, or counts for polygons or zones, with the attributes count and "
            "class.",
            "Memetakan peluang tiap tingkat kerusakan, dan menghitung bangunan yang rusak.\n"
            "Guncangan berupa raster, misalnya PGA hasil algoritma isoseis yang lain.\n"
            "Kurva berupa berkas dari “Buat kurva kerapuhan”, berkas OpenQuake, atau tabel median dan dispersi.\n"
            "Bangunan dapat berupa titik, tapak, atau jumlah per poligon atau wilayah, dengan atribut count dan class.",
        )

    def fields(self) -> list[Field]:
        curves, counts = tr("Fragility curves", "Kurva kerapuhan"), tr("Or a raster of counts", "Atau raster jumlah")
        sigma = tr("Raster of the shaking's sigma, to average over", "Raster sigma guncangan, untuk dirata-ratakan")
        classes = tr("Building classes to map", "Kelas bangunan yang dipetakan")
        return [
            *shaking(tr("Raster of shaking", "Raster guncangan"), required=True),
            Raster("SIGMA", sigma, advanced=True),
            File("CURVES", curves, "damage.curves", endings="*.toml *.xml *.csv *.xlsx"),
            Choice("PRESET", tr("Or built-in curves", "Atau kurva bawaan"), "damage.curves"),
            Items("CLASSES", classes, "damage.classes", advanced=True),
            Features("EXPOSURE", tr("Buildings to count", "Bangunan yang dihitung"), "damage.exposure"),
            Raster("EXPOSURE_RASTER", counts + tr(" of buildings", " bangunan"), "damage.exposure", advanced=True),
            *shared.area_and_products("RASTER"),
        ]

    def complete(self, job: Job, form: Form) -> None:
        self.only_one(form, "CURVES", "PRESET")
        self.only_one(form, "EXPOSURE", "EXPOSURE_RASTER")
        complete_rasters(self, job, form, {"RASTER": "", "SIGMA": "_sigma"})
        job.put("damage.sigma", form.given("SIGMA") is not None)
