"""Probabilistic hazard, with Fa and Fv."""

from __future__ import annotations

from ..fields import Choice, Features, Field, Flag, Items, Layers, Number
from ..form import Form
from ..job import Job
from ..words import tr
from . import shared
from .maps import JobMaps

SOURCES = ["FAULTS", "BACKGROUND", "MORE_SOURCES"]


class Hazard(JobMaps):
    NAME = "hazard"

    def displayName(self) -> str:
        return tr("Hazard, Fa and Fv", "Bahaya gempa, Fa dan Fv")

    def shortHelpString(self) -> str:
        return tr(
            "Maps the shaking that is exceeded once in a return period, and how much the soil amplifies it.\n"
            "Lines are faults, polygons are area sources, and points are point sources. Each needs the attributes "
            "mmax, b, and one of rate, a and slip_rate; a fault also needs dip and bottom. “Source model from faults "
            "and a catalogue” makes such layers.\n"
            "Start with a coarse cell, and read the warnings. These maps do not replace a building code's legal map.",
            "Memetakan guncangan yang terlampaui sekali dalam suatu periode ulang, dan amplifikasinya oleh tanah.\n"
            "Garis adalah sesar, poligon adalah sumber area, dan titik adalah sumber titik. Masing-masing memerlukan "
            "atribut mmax, b, dan salah satu dari rate, a, dan slip_rate; sesar juga memerlukan dip dan bottom. “Model "
            "sumber dari sesar dan katalog” membuat layer seperti itu.\n"
            "Mulailah dengan sel kasar, dan baca peringatannya. Peta ini tidak menggantikan peta resmi dalam SNI.",
        )

    def fields(self) -> list[Field]:
        periods = tr("Return periods: years, or 2% in 50 years", "Periode ulang: tahun, atau 2% dalam 50 tahun")
        background = tr("Area or point sources", "Sumber area atau titik")
        rock = tr("Vs30 of rock (m/s)", "Vs30 batuan (m/s)")
        return [
            Features("FAULTS", tr("Faults", "Sesar"), like="hazard.sources", shapes=["Line"]),
            Features("BACKGROUND", background, like="hazard.sources", shapes=["Polygon", "Point"]),
            Layers("MORE_SOURCES", tr("More layers of sources", "Layer sumber lainnya"), like="hazard.sources"),
            Items("RETURN_PERIODS", periods, "hazard.return_periods"),
            shared.measures("PGA", "SA(0.2)", "SA(1.0)"),
            Flag(
                "AMPLIFICATION",
                tr("Also map Fa, Fv and design values", "Petakan juga Fa, Fv, dan nilai desain"),
                "",
                True,
            ),
            Choice("CODE", tr("Building code", "Peraturan bangunan"), "amplification.code", needs="AMPLIFICATION"),
            Number("ROCK_VS30", rock, "amplification.rock_vs30", advanced=True, needs="AMPLIFICATION", decimals=0),
            Number(
                "MAX_DISTANCE",
                tr("Greatest distance (km)", "Jarak terjauh (km)"),
                "hazard.max_distance",
                advanced=True,
                decimals=0,
            ),
            Number(
                "TRUNCATION",
                tr("Truncation (standard deviations)", "Pemotongan (simpangan baku)"),
                "hazard.truncation",
                advanced=True,
                decimals=1,
            ),
            Choice(
                "MAPS",
                tr("Maps of what causes the hazard", "Peta penyebab bahaya"),
                "hazard.maps",
                advanced=True,
                several=True,
            ),
            *shared.intensity(False),
            *shared.models(),
            *shared.soil(),
            shared.inarisk(),
            *shared.area_and_products(),
        ]

    def complete(self, job: Job, form: Form) -> None:
        shared.complete_soil(job)
        given = filter(None, (self.field(name).value(form) for name in SOURCES))
        if sources := [one for value in given for one in (value if isinstance(value, list) else [value])]:
            job.put("hazard.sources", sources)
