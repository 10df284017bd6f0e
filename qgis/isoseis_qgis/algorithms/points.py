"""A map from values at scattered points."""

from __future__ import annotations

from ..fields import Choice, Column, Features, Field, Text
from ..words import tr
from . import shared
from .maps import JobMaps


class Points(JobMaps):
    NAME = "points"

    def displayName(self) -> str:
        return tr("Map from values at points", "Peta dari nilai titik")

    def shortHelpString(self) -> str:
        return tr(
            "Interpolates values at scattered points by inverse distance (IDW) or by kriging, which also maps its "
            "error. The report says how well each point is predicted by the others, and “auto” takes the method that "
            "does so better.\n"
            "The values may be PGA, another measure of shaking, or any other quantity. If the attribute's name does "
            "not tell, say what they are and give their unit. Accelerations are mapped in g.",
            "Menginterpolasi nilai pada titik-titik tersebar dengan pembobotan jarak terbalik (IDW) atau "
            "kriging, yang juga memetakan galatnya. Laporan menunjukkan seberapa baik tiap titik diprediksi oleh titik "
            "lainnya, dan “auto” memilih metode yang lebih baik.\n"
            "Nilainya dapat berupa PGA, besaran guncangan lain, atau besaran apa saja. Bila nama atribut tidak "
            "menyebutkannya, isi jenis dan satuannya. Percepatan dipetakan dalam g.",
        )

    def fields(self) -> list[Field]:
        return [
            Features("POINTS", tr("Points", "Titik"), "points.file", required=True),
            Column("VALUE", tr("Attribute to map", "Atribut yang dipetakan"), "points.value", needs="POINTS"),
            Text("MEASURE", tr("What it is, such as PGA", "Jenis nilai, misalnya PGA"), "points.measure"),
            Choice("UNIT", tr("Its unit", "Satuannya"), "points.unit"),
            *shared.interpolation(),
            *shared.intensity(False),
            *shared.area_and_products(),
        ]
