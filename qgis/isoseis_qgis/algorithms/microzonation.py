"""The ground of a town, from microtremors and boreholes."""

from __future__ import annotations

from ..fields import Choice, Features, Field, Number
from ..form import Form
from ..job import Job
from ..words import tr
from . import shared
from .maps import JobMaps
from .scenario import earthquake, region


class Microzonation(JobMaps):
    NAME = "microzonation"
    SECTION = "site"

    def displayName(self) -> str:
        return tr("Microzonation", "Mikrozonasi")

    def shortHelpString(self) -> str:
        return tr(
            "Maps the ground from microtremors, boreholes, or both.\n"
            "Microtremor points need the attributes f0 (or T0) and A0. They give the period, the vulnerability index "
            "Kg, and the thickness of the sediment.\n"
            "Borehole logs have a row for each layer, with name, lon, lat, top, bottom, and vs or n. They give Vs30 "
            "and the site class.\n"
            "An earthquake adds PGA and the shear strain. Leave its magnitude, epicentre and depth empty to map the "
            "ground alone. Kanai1966 reads the ground's period; most other models read Vs30.",
            "Memetakan kondisi tanah dari mikrotremor, data bor, atau keduanya.\n"
            "Titik mikrotremor memerlukan atribut f0 (atau T0) dan A0. Hasilnya adalah periode dominan, indeks "
            "kerentanan Kg, dan ketebalan sedimen.\n"
            "Log bor berisi satu baris per lapisan, dengan name, lon, lat, top, bottom, serta vs atau n. Hasilnya "
            "adalah Vs30 dan kelas situs.\n"
            "Gempa menambahkan PGA dan regangan geser. Kosongkan magnitudo, episentrum, dan kedalaman untuk memetakan "
            "tanahnya saja. Kanai1966 membaca periode tanah; kebanyakan model lain membaca Vs30.",
        )

    def fields(self) -> list[Field]:
        thickness = tr("Thickness of the sediment, by", "Ketebalan sedimen, menurut")
        sediment = tr("Or by the sediment's Vs (m/s)", "Atau menurut Vs sedimen (m/s)")
        bedrock = tr("Vs of the bedrock, for the strain (m/s)", "Vs batuan dasar, untuk regangan (m/s)")
        return [
            Features("MICROTREMOR", tr("Microtremor points", "Titik mikrotremor"), "site.microtremor"),
            Choice("THICKNESS", thickness, "site.thickness", needs="MICROTREMOR"),
            Number(
                "SEDIMENT_VS", sediment, "site.thickness.vs", needs="MICROTREMOR", like="site.thickness", decimals=0
            ),
            Number("BEDROCK_VS", bedrock, "site.bedrock_vs", advanced=True, needs="MICROTREMOR", decimals=0),
            Features("BOREHOLES", tr("Borehole logs", "Log bor"), "site.boreholes"),
            Choice("SPT", tr("From N-SPT to Vs, by", "Dari N-SPT ke Vs, menurut"), "site.spt", needs="BOREHOLES"),
            *shared.interpolation(),
            *earthquake(),
            *shared.advanced([region(), *shared.intensity(False), *shared.soil()]),
            *shared.models(advanced=("interface", "slab"), crust=["Kanai1966"]),
            *shared.area_and_products(),
        ]

    def complete(self, job: Job, form: Form) -> None:
        self.at_least_one(form, "MICROTREMOR", "BOREHOLES")
        self.only_one(form, "THICKNESS", "SEDIMENT_VS")
        shared.keep_models_of(job, job.values["scenario"].get("region", "").lower())
        if set(job.values["scenario"]) <= {"region"}:
            for section in ["scenario", "models", "intensity"]:
                job.values.pop(section, None)
        elif job.values["models"] == {"crust": ["Kanai1966"]}:
            # It gives no scatter to map.
            job.put("scenario.sigma", False)
        shared.complete_soil(job)
