"""The shaking of one earthquake."""

from __future__ import annotations

from ..fields import Choice, Features, Field, Items, Number, Place, Text
from ..form import Form
from ..job import Job
from ..words import tr
from . import shared
from .maps import JobMaps


def earthquake() -> list[Field]:
    return [
        Number("MAGNITUDE", tr("Magnitude (Mw)", "Magnitudo (Mw)"), "scenario.magnitude"),
        Place("EPICENTRE", tr("Epicentre", "Episentrum"), "scenario"),
        Number("DEPTH", tr("Depth (km)", "Kedalaman (km)"), "scenario.depth", decimals=1),
    ]


def region() -> Field:
    return Choice("REGION", tr("Tectonic region", "Wilayah tektonik"), "scenario.region")


class Scenario(JobMaps):
    NAME = "scenario"

    def displayName(self) -> str:
        return tr("Earthquake scenario", "Skenario gempa")

    def shortHelpString(self) -> str:
        return tr(
            "Maps the shaking of one earthquake.\n"
            "Give its magnitude, its depth and its epicentre: press … beside that field, and click on the map. Or "
            "choose a layer of faults as the rupture, and tick “Selected features only” for the one that breaks.\n"
            "With a strike and a dip, under the advanced parameters, the earthquake is a plane and not a point. That "
            "matters from about magnitude 6.\n"
            "Recordings and felt intensities correct the map around them.",
            "Memetakan guncangan satu gempa.\n"
            "Isi magnitudo, kedalaman, dan episentrum: tekan … di samping isian itu, lalu klik pada peta. Atau pilih "
            "layer sesar sebagai bidang gempa, dan centang “Hanya fitur terpilih” untuk sesar yang pecah.\n"
            "Dengan strike dan dip, pada parameter lanjutan, sumber gempa berupa bidang, bukan titik. Ini berpengaruh "
            "mulai sekitar magnitudo 6.\n"
            "Rekaman dan intensitas yang dirasakan mengoreksi peta di sekitarnya.",
        )

    def fields(self) -> list[Field]:
        def more(key: str, label: str) -> Field:
            return Number(key.upper(), label, f"scenario.{key}", advanced=True, decimals=1)

        observations = tr("Recordings and felt intensities", "Rekaman dan intensitas yang dirasakan")
        return [
            *earthquake(),
            Features(
                "RUPTURE",
                tr("Rupture: a fault's trace or plane", "Bidang gempa: jalur atau bidang sesar"),
                "scenario.rupture",
                shapes=["Line", "Polygon"],
            ),
            region(),
            more("rake", tr("Rake (0 strike slip, 90 reverse, -90 normal)", "Rake (0 geser, 90 naik, -90 turun)")),
            more("strike", tr("Strike (degrees)", "Strike (derajat)")),
            more("dip", tr("Dip (degrees)", "Dip (derajat)")),
            Text(
                "DIP_DIR",
                tr("Side to which the trace dips, such as SE", "Arah kemiringan jalur sesar, misalnya SE"),
                "scenario.dip_dir",
                advanced=True,
            ),
            more("length", tr("Length (km)", "Panjang (km)")),
            more("width", tr("Width (km)", "Lebar (km)")),
            more("top", tr("Depth of the upper edge (km)", "Kedalaman tepi atas (km)")),
            more("bottom", tr("Depth of the lower edge (km)", "Kedalaman tepi bawah (km)")),
            Features("OBSERVATIONS", observations, "scenario.observations", advanced=True),
            Choice(
                "UNIT",
                tr("Unit of the recorded accelerations", "Satuan percepatan pada rekaman"),
                "scenario.unit",
                advanced=True,
                needs="OBSERVATIONS",
            ),
            Items(
                "PERCENTILES",
                tr("Percentiles to map too, such as 84", "Persentil tambahan, misalnya 84"),
                "scenario.percentiles",
                advanced=True,
            ),
            shared.measures("PGA"),
            *shared.intensity(True),
            *shared.models(advanced=("interface", "slab")),
            *shared.soil(),
            shared.inarisk(),
            *shared.area_and_products(),
        ]

    def complete(self, job: Job, form: Form) -> None:
        shared.complete_soil(job)
        shared.keep_models_of(job, job.values["scenario"].get("region", "").lower())
