"""Fragility curves from a damage survey."""

from __future__ import annotations

import json
from typing import Any

from qgis import core

from ..fields import Choice, Column, Features, Field, Text
from ..form import Form
from ..schema import choices_of_flag
from ..words import tr
from .base import Algorithm, command_line, input_arguments
from .page import write_page

PAGE = "curves.html"


class Fit(Algorithm):
    NAME = "fit"
    RECORD = "fit-commands.txt"
    FILES = (PAGE,)
    LIST = "fit.json"

    def displayName(self) -> str:
        return tr("Fit fragility curves", "Buat kurva kerapuhan")

    def shortHelpString(self) -> str:
        return tr(
            "Fits fragility curves to a damage survey, for “Damage to buildings” to use.\n"
            "The survey has a row for each building, including the undamaged ones, with its damage state and the "
            "shaking there. Or it has a row for each place, with a column of counts for each state: then name those "
            "columns as the states.\n"
            "Write light=1+2 to merge two states. The charts open from the Results Viewer.",
            "Membuat kurva kerapuhan dari survei kerusakan, untuk dipakai dalam “Kerusakan bangunan”.\n"
            "Survei berisi satu baris per bangunan, termasuk yang tidak rusak, dengan tingkat kerusakan dan "
            "guncangannya. Atau satu baris per tempat, dengan satu kolom jumlah per tingkat: tulis nama kolom-kolom "
            "itu sebagai tingkat kerusakan.\n"
            "Tulis ringan=1+2 untuk menggabungkan dua tingkat. Grafiknya dibuka dari Penampil Hasil.",
        )

    def fields(self) -> list[Field]:
        def choice(name: str, label: str) -> Field:
            options = choices_of_flag("fit", name)
            return Choice(name.upper(), label, f"--{name}", next(iter(options), None), options=options)

        states = tr("States, mildest first, such as none,light,heavy", "Urutan tingkat, misalnya utuh,ringan,berat")
        count = tr("Attribute with the number of buildings", "Atribut jumlah bangunan")
        return [
            Features("SURVEY", tr("Damage survey", "Survei kerusakan"), required=True),
            Column(
                "SHAKING",
                tr("Attribute with the shaking", "Atribut guncangan"),
                "--intensity",
                required=True,
                needs="SURVEY",
            ),
            Choice("MEASURE", tr("What it is", "Jenis guncangan"), "--measure", like="measures"),
            Choice("UNIT", tr("Its unit", "Satuannya"), "--unit", like="damage.unit"),
            Column(
                "STATE", tr("Attribute with the damage state", "Atribut tingkat kerusakan"), "--state", needs="SURVEY"
            ),
            Text("STATES", states, "--states"),
            Column("BY", tr("Attribute with the building class", "Atribut kelas bangunan"), "--by", needs="SURVEY"),
            Column("COUNT", count, "--count", advanced=True, needs="SURVEY"),
            choice("form", tr("Form of the curves", "Bentuk kurva")),
            choice("method", tr("Method", "Metode")),
        ]

    def outputs(self) -> list[Any]:
        return [
            core.QgsProcessingOutputFile("CURVES", tr("Fragility curves", "Kurva kerapuhan")),
            core.QgsProcessingOutputHtml("REPORT", tr("Charts of the curves", "Grafik kurva")),
        ]

    def work(self, form: Form) -> dict[str, Any]:
        survey, *others = self.fields()
        folder = form.workspace.folder
        arguments = ["fit", *input_arguments(survey.value(form)), *self.command_flags(form, others), "-o", str(folder)]
        form.workspace.write_record([command_line(arguments)])
        table = self.start(form, arguments)
        charts = [name for name in json.loads((folder / self.LIST).read_bytes())["files"] if name.endswith(".png")]
        write_page(folder / PAGE, self.displayName(), form.warnings, charts, [table])
        return {"CURVES": str(folder / "curves.toml"), "REPORT": str(folder / PAGE)}
