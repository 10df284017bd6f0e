"""Shaking that was mapped elsewhere."""

from __future__ import annotations

from ..fields import Choice, Field, File, Raster
from ..form import Form
from ..job import Job
from ..words import tr
from . import shared
from .maps import JobMaps


def shakemap() -> Field:
    return File("SHAKEMAP", "ShakeMap", "import.file", endings="*.xml *.zip")


def shaking(label: str, required: bool) -> list[Field]:
    return [
        Raster("RASTER", label, required=required, like="import.rasters"),
        Choice("MEASURE", tr("What the raster holds", "Isi raster"), default="PGA", like="measures"),
        Choice("UNIT", tr("Its unit", "Satuannya"), "import.unit", needs="RASTER"),
    ]


def complete_rasters(algorithm: JobMaps, job: Job, form: Form, endings: dict[str, str]) -> None:
    """`endings` has each field of a raster, with what its name adds to the measure's."""
    measure = algorithm.field("MEASURE").value(form)
    files = {f"{measure}{ending}": algorithm.field(name).value(form) for name, ending in endings.items()}
    if rasters := {name: file for name, file in files.items() if file is not None}:
        job.put("import.rasters", rasters)


class Import(JobMaps):
    NAME = "import"

    def displayName(self) -> str:
        return tr("Map from a ShakeMap or raster", "Peta dari ShakeMap atau raster")

    def shortHelpString(self) -> str:
        return tr(
            "Turns shaking that was mapped elsewhere into styled maps, with contours, figures by zone and the people "
            "exposed.\n"
            "Give either a ShakeMap from BMKG or USGS (grid.xml, which may be zipped), or a raster.\n"
            "InaRISK's hazard index needs Vs30, and a raster of the shaking on rock, such as the national map.",
            "Mengubah guncangan yang dipetakan pihak lain menjadi peta bergaya, lengkap dengan kontur, angka per "
            "wilayah, dan penduduk terpapar.\n"
            "Isi salah satu: ShakeMap dari BMKG atau USGS (grid.xml, boleh dalam zip), atau sebuah raster.\n"
            "Indeks bahaya InaRISK memerlukan Vs30 dan raster guncangan di batuan dasar, misalnya peta nasional.",
        )

    def fields(self) -> list[Field]:
        uncertainty = tr("The ShakeMap's uncertainty.xml", "uncertainty.xml dari ShakeMap")
        resample = tr("How a cell takes its value", "Cara sel mengambil nilai")
        return [
            shakemap(),
            File("UNCERTAINTY", uncertainty, "import.uncertainty", advanced=True, endings="*.xml *.zip"),
            *shaking(tr("Or a raster of shaking", "Atau raster guncangan"), required=False),
            Choice("RESAMPLE", resample, "import.resample", advanced=True),
            *shared.intensity(False),
            shared.inarisk(),
            *shared.soil(),
            *shared.area_and_products("RASTER"),
        ]

    def complete(self, job: Job, form: Form) -> None:
        complete_rasters(self, job, form, {"RASTER": ""})
        shared.complete_soil(job)
