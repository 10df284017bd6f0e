"""The strongest shaking of past earthquakes."""

from __future__ import annotations

from ..fields import Choice, Features, Field, Number, Text
from ..form import Form
from ..job import Job
from ..words import tr
from . import shared
from .maps import JobMaps


def events(key: str, required: bool) -> Field:
    return Features("CATALOGUE", tr("Catalogue of earthquakes", "Katalog gempa"), key, required=required)


def period(start: str) -> list[Field]:
    """`start` is that of the keys or of the flags."""
    return [
        Text("FROM", tr("From the year or day", "Dari tahun atau tanggal"), f"{start}from"),
        Text("TO", tr("To the year or day", "Sampai tahun atau tanggal"), f"{start}to"),
    ]


def conversion(key: str, of_type: str) -> list[Field]:
    untyped = tr("Type of magnitudes that name none", "Jenis magnitudo bila tidak disebutkan")
    return [
        Choice("CONVERSION", tr("Conversion to Mw", "Konversi ke Mw"), key, advanced=True, like="catalogue.conversion"),
        Choice("DEFAULT_TYPE", untyped, of_type, advanced=True, like="catalogue.default_type"),
    ]


class Catalogue(JobMaps):
    NAME = "catalogue"

    def displayName(self) -> str:
        return tr("Strongest shaking of a catalogue", "Guncangan terkuat dari katalog")

    def shortHelpString(self) -> str:
        return tr(
            "Maps the strongest shaking that the earthquakes of a catalogue caused at each place, and which earthquake "
            "that was.\n"
            "The catalogue is a layer or a table with a magnitude and a depth. With … you can also choose a file from "
            "BMKG, USGS or the ISC as it comes, even one that QGIS cannot open.\n"
            "This is the shaking of the past. For the shaking of a return period, use “Hazard, Fa and Fv”.",
            "Memetakan guncangan terkuat yang ditimbulkan gempa-gempa dalam katalog di tiap tempat, dan gempa "
            "penyebabnya.\n"
            "Katalog berupa layer atau tabel dengan magnitudo dan kedalaman. Dengan … Anda juga dapat memilih berkas "
            "dari BMKG, USGS, atau ISC apa adanya, termasuk yang tidak dapat dibuka QGIS.\n"
            "Ini adalah guncangan masa lalu. Untuk guncangan dengan periode ulang, pakai “Bahaya gempa, Fa dan Fv”.",
        )

    def fields(self) -> list[Field]:
        return [
            events("catalogue.file", required=True),
            *period("catalogue."),
            Number(
                "MIN_MAGNITUDE", tr("Smallest magnitude (Mw)", "Magnitudo terkecil (Mw)"), "catalogue.min_magnitude"
            ),
            Choice("SHALLOW", tr("Region of the shallow events", "Wilayah gempa dangkal"), "catalogue.shallow"),
            Number(
                "MAX_DEPTH",
                tr("Greatest depth (km)", "Kedalaman terbesar (km)"),
                "catalogue.max_depth",
                advanced=True,
                decimals=0,
            ),
            Number(
                "MAX_DISTANCE",
                tr("Greatest distance (km)", "Jarak terjauh (km)"),
                "catalogue.max_distance",
                advanced=True,
                decimals=0,
            ),
            *conversion("catalogue.conversion", "catalogue.default_type"),
            shared.measures("PGA"),
            *shared.intensity(True),
            *shared.models(),
            *shared.soil(),
            shared.inarisk(),
            *shared.area_and_products(),
        ]

    def complete(self, job: Job, form: Form) -> None:
        shared.complete_soil(job)
